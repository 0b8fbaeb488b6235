import { isKeywords } from '../runtime/calls/keywords.js'
import { checkTextSize } from '../runtime/limits.js'
import { IS_FULL } from '../runtime/target.js'
import { escaperOf } from '../runtime/values/escaper.js'
import { getMember } from '../runtime/values/members.js'
import { checkPrintable } from '../runtime/values/nested.js'
import { isSafe, Markup, SafeString } from '../runtime/values/safe-string.js'
import { byPosition, limitsOf } from './arguments.js'
import type { Text } from './values.js'

/** The `default` filter: a fallback for undefined, or with `boolean` for any falsy value. */
export function withDefault(value: unknown, fallback?: unknown, boolean?: unknown): unknown {
  if (value) return value
  if (isKeywords(fallback) || isKeywords(boolean)) {
    ;[fallback, boolean] = byPosition(['default_value', 'boolean'], [fallback, boolean])
  }
  return boolean || value === undefined ? fallback : value
}

/** The member of that name. A method stays tied to its object. */
export function attr(value: unknown, ...args: unknown[]): unknown {
  const member = getMember(value, byPosition(['name'], args)[0])
  return typeof member === 'function' ? member.bind(value) : member
}

/** Counts as it goes, because indentation, keys and `toJSON` add to the size. */
function toJson(
  self: unknown,
  value: unknown,
  args: unknown[],
  convert: (part: unknown) => unknown,
): string | undefined {
  const limits = limitsOf(self)
  checkPrintable(limits, value, true)
  const indent = byPosition(['indent'], args)[0] as string | number
  const step = Math.min(10, typeof indent === 'string' ? indent.length : indent > 0 ? indent : 0)
  const depths = new Map<unknown, number>()
  let size = 0
  function count(this: unknown, key: string, original: unknown): unknown {
    const part = convert(original)
    if (part === undefined && !Array.isArray(this)) return part
    const depth = depths.get(this) ?? 0
    if (typeof part === 'object') depths.set(part, depth + 1)
    size +=
      depth * step + (Array.isArray(this) ? 0 : key.length) + (typeof part === 'string' ? part.length : 0)
    checkTextSize(limits, ++size)
    return part
  }
  const json = JSON.stringify(value, count, indent) as string | undefined
  checkTextSize(limits, json?.length ?? 0)
  return json
}

/** The value as JSON, which cannot end a script element. The result is safe only in JSON and JavaScript. */
export function dump(this: unknown, value: unknown, ...args: unknown[]): Text | undefined {
  const json = toJson(this, value, args, (part) => part)?.replace(/<(?=\/?script)/gi, '\\u003c')
  return IS_FULL && json !== undefined && escaperOf(this)?.takesJson ? new Markup(json) : json
}

function toJsonValue(part: unknown): unknown {
  if (isSafe(part)) return part.val
  if (part instanceof Map) return Object.fromEntries(part)
  return part instanceof Set ? [...part] : part
}

/** The value as JSON that is safe in a script element and in a single-quoted attribute. */
export function tojson(this: unknown, value: unknown, ...args: unknown[]): Text {
  const json = toJson(this, value, args, toJsonValue) ?? 'null'
  const toEscape = (character: string): string =>
    '\\u' + character.charCodeAt(0).toString(16).padStart(4, '0')
  const text = json.replace(/[<>&'\u2028\u2029]/g, toEscape)
  const escaper = IS_FULL && escaperOf(this)
  return escaper && !escaper.takesJson ? text : new SafeString(text)
}
