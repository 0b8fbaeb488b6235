// What ordinary templates call. Precompiled templates hold these names, so they are kept for good.
export { callee, checkDepth, given, held, method } from './calls/calls.js'
export { filter, test } from './calls/registered.js'
export { trust, TRUSTED } from './calls/trust.js'
export { find } from './templates/context.js'
export { fail } from './failure.js'
export { calleeFrames, Frame, joinFrames, writeOuter } from './templates/frame.js'
export { jinjaConstant } from './values/jinja-switch.js'
export { takeKeywords } from './calls/keywords.js'
export { Loop, toItems, toPairs, unpack } from './values/loops.js'
export { getMember } from './values/members.js'
export { contains } from './values/operators.js'
export { leave, out, print, sized, spill } from './values/output.js'
export { pending, ready } from './async/promises.js'
export { SafeString } from './values/safe-string.js'
export {
  block,
  extend,
  importContext,
  imported,
  include,
  load,
  moduleOf,
  parentBlock,
  superText,
} from './templates/templates.js'
