// What a watched template tells its observer. The engine only sorts out the usual, and knows nothing of what is made of the rest.
import type { Loaded, Spot, Use } from './program.js'
import type { Render } from './render.js'
import type { Context } from './templates/context.js'
import type { Frame } from './templates/frame.js'
import { SafeString } from './values/safe-string.js'

export type Watch = (
  context: Context,
  spot: number,
  value: unknown,
  outer?: Frame | null,
  root?: unknown,
) => unknown

/** Text, a number, a boolean or null. */
function isSimple(value: unknown): boolean {
  if (typeof value === 'object')
    return value === null || Object.getPrototypeOf(value) === SafeString.prototype
  return typeof value === 'string' || (typeof value !== 'function' && value !== undefined && value === value)
}

function isUsual({ settings }: Render, use: Use, value: unknown): boolean {
  switch (use) {
    case 'print':
      return typeof value === 'string'
        ? !settings.observer?.inspector?.wantsMarkup || !/[<&]/.test(value)
        : isSimple(value)
    case 'join':
    case 'filter':
      return isSimple(value)
    case 'set':
      return value !== undefined
    case 'loop':
      return typeof value !== 'object' || Array.isArray(value)
    case 'outer':
      return value === undefined
    default:
      return false
  }
}

/** The `W` of a template's code. It gives the value back. */
export function watcherFor(template: Loaded, spots: Spot[]): Watch {
  return (context, index, value, outer = null, root) => {
    const { render } = context
    const spot = spots[index]
    if (!isUsual(render, spot.use, value))
      render.settings.observer?.inspector?.see({ spot, value, root, template, context, outer })
    return value
  }
}
