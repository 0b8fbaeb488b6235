import * as extraHelpers from '../../runtime/extra-helpers.js'
import { installInto } from '../../runtime/values/jinja-compat.js'
import { jinja } from '../../runtime/values/jinja-switch.js'
import type { Runtime } from './runtime.js'

/** Adds the rarer helpers and `installJinjaCompat` to a runtime that was bundled without them. */
export function addExtras(runtime: Runtime | undefined): void {
  if (!runtime?._) throw new Error('load runtime.min.js of gulp-njk before runtime-extras.min.js')
  // This bundle has its own copy of the switch, which its helpers read.
  const installs = [runtime._.jinja, jinja]
  Object.assign(runtime._.helpers, extraHelpers)
  Object.assign(runtime, { installJinjaCompat: () => installInto(...installs) })
}
