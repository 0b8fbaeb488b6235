import { Fault } from '../errors/fault.js'
import { checkListSize, DEFAULT_LIMITS } from '../runtime/limits.js'
import { getMember } from '../runtime/values/members.js'
import { isSafe, SafeString } from '../runtime/values/safe-string.js'
import { IS_FULL } from '../runtime/target.js'
import { limitsOf } from './arguments.js'

export type Text = string | SafeString

export function isMissing(value: unknown): value is null | undefined {
  return value === undefined || value === null
}

export function isText(value: unknown): value is Text {
  return typeof value === 'string' || isSafe(value)
}

/** What Nunjucks takes for an object: class instances and safe strings too, but no Map, Set or Date. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return Boolean((value as Iterable<unknown> | undefined)?.[Symbol.iterator])
}

/** The text filters of Nunjucks take `false` as empty too. */
export function orEmpty(value: unknown): unknown {
  return value === false ? '' : (value ?? '')
}

function textOfOther(value: unknown): string {
  // `String` takes several times as long to find the method.
  return IS_FULL && value instanceof SafeString ? `${value.toString()}` : String(orEmpty(value))
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : textOfOther(value)
}

/** A text or a made-up `length` can ask for a huge list. A lowered limit is not meant for ordinary texts. */
function checkLength(self: unknown, value: unknown): void {
  const length = getMember(value, 'length') as number
  if (length > DEFAULT_LIMITS.range && !Array.isArray(value)) checkListSize(limitsOf(self), length)
}

/** A copy made by index, as Nunjucks makes it: a Set gives nothing, and a safe string gives holes. */
export function indexedItems(self: unknown, value: unknown): unknown[] {
  checkLength(self, value)
  return Array.prototype.slice.call(value ?? [])
}

/** The items as Jinja sees them: an object gives its keys. An array is not copied. */
export function itemsOf(self: unknown, value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value
  if (isMissing(value)) return []
  checkLength(self, value)
  if (isIterable(value)) return [...value]
  if (isRecord(value)) return Object.keys(value)
  throw new Fault(`expected a list, not this ${typeof value}`)
}

/** The pairs of an object or a Map. */
export function entriesOf(value: unknown): [unknown, unknown][] {
  if (value instanceof Map) return [...value]
  if (isMissing(value)) return []
  if (isRecord(value) && !isSafe(value)) return Object.entries(value)
  throw new Fault('expected an object or a Map')
}

/** Reads `a.b` as a path, unless the item has a key of that very name. No attribute gives the item itself. */
export function attributeOf(item: unknown, attribute: unknown): unknown {
  if (isMissing(attribute)) return item
  const direct = getMember(item, attribute)
  if (direct !== undefined || typeof attribute !== 'string' || !attribute.includes('.')) return direct
  return attribute.split('.').reduce(getMember, item)
}
