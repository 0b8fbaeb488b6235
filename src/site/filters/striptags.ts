import { squeeze, striptags as ofNunjucks } from '../../builtins/html.js'
import type { Text } from '../../builtins/values.js'
import type { Environment } from '../../engine/environment.js'
import { seenTextOf } from '../../html/seen-text.js'
import { tokensOf } from '../../html/tokens.js'
import { trust } from '../../runtime/calls/trust.js'
import { Html } from '../../runtime/values/safe-string.js'

/** A no-break space is not among them. */
const SPACES = /[ \t\n\f\r]+/g

/** Finished HTML, such as `content`, becomes the plain text that a reader sees. */
const striptags = trust((value: unknown, ...args: unknown[]): Text => {
  if (!(value instanceof Html)) return ofNunjucks(value, ...args)
  return squeeze(seenTextOf(tokensOf(value.val)), args, SPACES)
})

export function addStriptags(env: Environment): void {
  if (env.filters.striptags === ofNunjucks) env.filters.striptags = striptags
}
