// What a watched template tells its observer. The engine only sorts out the usual, and knows nothing of what is made of the rest.
import type { Loaded, Spot, Use } from './program.js'
import type { Context } from './templates/context.js'
import type { Frame } from './templates/frame.js'
import { print } from './values/output.js'
import { SafeString } from './values/safe-string.js'

type Watch<Result> = (
  context: Context,
  spot: number,
  value: unknown,
  outer?: Frame | null,
  root?: unknown,
) => Result

/** `W` and `M` give their value back, and `V` gives it as printed text. */
export type Watchers = [W: Watch<unknown>, V: Watch<string>, M: Watch<unknown>]

/** Text, a number, a boolean or null. */
function isSimple(value: unknown): boolean {
  if (typeof value === 'object')
    return value === null || Object.getPrototypeOf(value) === SafeString.prototype
  return typeof value === 'string' || (typeof value !== 'function' && value !== undefined && value === value)
}

function isUsual(use: Use, value: unknown): boolean {
  switch (use) {
    case 'print':
    case 'join':
    case 'text':
      return isSimple(value)
    case 'filter':
      return typeof value !== 'object' || isSimple(value)
    case 'set':
      return value !== undefined
    case 'loop':
      return typeof value === 'object' ? Array.isArray(value) : typeof value !== 'string'
    case 'outer':
      return value === undefined
    default:
      return false
  }
}

export function watchersFor(template: Loaded, spots: Spot[]): Watchers {
  const report: Watch<void> = (context, index, value, outer = null, root) =>
    context.render.settings.observer?.inspector?.see({
      spot: spots[index],
      value,
      root,
      template,
      context,
      outer,
    })
  const W: Watch<unknown> = (context, index, value, outer, root) => {
    if (!isUsual(spots[index].use, value)) report(context, index, value, outer, root)
    return value
  }
  const V: Watch<string> = (context, index, value, outer, root) => {
    const { render } = context
    const text = print(render, render.opts.autoescape, value)
    // Text is unusual if escaping has changed it.
    if (text !== value && (typeof value === 'string' || !isSimple(value)))
      report(context, index, value, outer, root)
    return text
  }
  const M: Watch<unknown> = ({ render }, index, value) => {
    render.settings.observer?.inspector?.mark(spots[index], value, template, render.depth)
    return value
  }
  return [W, V, M]
}
