import { filters } from '../../src/builtins/index.js'
import { isSafe, SafeString } from '../../src/runtime/values/safe-string.js'

export const safe = (text: string): SafeString => new SafeString(text)

export const keywords = (values: object): object => ({ ...values, __keywords: true })

/** Calls a filter as a user's code does, without a `this`. */
export const run = (name: string, ...args: unknown[]): unknown => filters[name].apply(undefined, args)

/** A form in which equal values compare equal, whichever package made their safe strings. */
export function comparable(value: unknown): unknown {
  if (isSafe(value)) return { safe: value.val }
  if (Array.isArray(value)) return Array.from(value, comparable)
  if (value instanceof Map) return { map: comparable([...value]) }
  if (value instanceof Set) return { set: comparable([...value]) }
  if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof RegExp)
    return value
  return { entries: comparable(Object.entries(value)) }
}
