// What a watched template tells its observer. The engine only sorts out the usual, and knows nothing of what is made of the rest.
import type { Loaded, Spot, Use } from './program.js'
import type { Context } from './templates/context.js'
import type { Frame } from './templates/frame.js'
import type { Sheet } from './tracing/sheet.js'
import { markedValue } from './values/marks.js'
import { print } from './values/output.js'
import { SafeString } from './values/safe-string.js'

type Watch<Result> = (
  context: Context,
  spot: number,
  value: unknown,
  root?: unknown,
  outer?: Frame | null,
) => Result

/** `before` is the output so far of the function that `sheet` is the map of. */
type Print = (
  context: Context,
  sheet: Sheet,
  before: string,
  spot: number,
  value: unknown,
  root?: unknown,
  outer?: Frame | null,
) => string

/** `V` gives its value as printed text, and the others give it back. */
export type Watchers = [V: Print, J: Watch<unknown>, W: Watch<unknown>, M: Watch<unknown>]

/** Text, a number, a boolean or null. */
function isSimple(value: unknown): boolean {
  if (typeof value === 'object') return value === null || value instanceof SafeString
  return typeof value !== 'function' && value !== undefined && value === value
}

/** The ways to write false that YAML and spreadsheets leave as text, each with its opposite. */
export const DENIALS = new Map(
  'no:yes No:Yes NO:YES off:on Off:On OFF:ON false:true False:True FALSE:TRUE FALSCH:WAHR FAUX:VRAI FALSO:VERDADERO ONWAAR:WAAR'
    .split(' ')
    .map((pair) => pair.split(':') as [string, string]),
)

export const isDenial = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= 6 && DENIALS.has(value)

function isUsual(use: Use, value: unknown): boolean {
  switch (use) {
    case 'condition':
      return !isDenial(value)
    case 'set':
      return value !== undefined
    case 'input':
      return value !== undefined && value === value
    case 'loop':
      return typeof value === 'object' ? Array.isArray(value) : typeof value !== 'string'
    case 'outer':
      return value === undefined
    case 'filter':
      return typeof value !== 'object' || isSimple(value)
    default:
      return false
  }
}

export function watchersFor(template: Loaded, spots: Spot[]): Watchers {
  const report: Watch<void> = (context, index, value, root, outer = null) =>
    context.render.settings.observer?.inspector?.see({
      spot: spots[index],
      value,
      root,
      template,
      context,
      outer,
    })
  const V: Print = (context, sheet, before, index, value, root, outer) => {
    const { render } = context
    const { autoescape } = render.opts
    const text = print(render, autoescape, value)
    const spot = spots[index]
    // Text is unusual if it is an empty default, or if escaping has changed it.
    if (value === '' ? spot.mayBeDefault : typeof value === 'string' ? text !== value : !isSimple(value))
      report(context, index, value, root, outer)
    if (typeof value === 'string' ? !autoescape : value instanceof SafeString) {
      const inspector = render.settings.observer?.inspector
      if (spot.quote === '' ? inspector?.wantsAllMarkup : text.includes(spot.quote))
        inspector?.seeMarkup?.({ spot, value, root, template, context, outer: null })
    }
    return sheet.print(before, spot, value, markedValue(render, value, text, autoescape))
  }
  const J: Watch<unknown> = (context, index, value, root, outer) => {
    if (typeof value !== 'string' && !isSimple(value)) report(context, index, value, root, outer)
    return value
  }
  const W: Watch<unknown> = (context, index, value, root, outer) => {
    if (!isUsual(spots[index].use, value)) report(context, index, value, root, outer)
    return value
  }
  const M: Watch<unknown> = ({ render }, index, value) => {
    render.settings.observer?.inspector?.mark(spots[index], value, template, render.depth)
    return value
  }
  return [V, J, W, M]
}
