// A gulp build's code calls twins of the busiest functions, which V8 does not inline. scripts/out-of-line.js makes them.
import { filters } from '../builtins/index.js'
import * as helpers from '../runtime/helpers.js'

const TWIN = Symbol.for('gulp-njk.outOfLine')

function twinsOf(table: object): Record<string, unknown> {
  const twins: Record<string, unknown> = { ...table }
  for (const name in twins) twins[name] = (twins[name] as { [TWIN]?: unknown })[TWIN] ?? twins[name]
  return twins
}

export const BUILD_HELPERS = twinsOf(helpers)
export const BUILD_FILTERS = twinsOf(filters)
