import { Fault } from '../errors/fault.js'
import { getMember, setMember } from '../runtime/values/members.js'
import { memberMisspelling } from '../runtime/templates/misspelling.js'
import type { RuntimeOptions } from '../runtime/program.js'
import { isSafe } from '../runtime/values/safe-string.js'
import { IS_FULL } from '../runtime/target.js'
import { byKnownPosition, byPosition } from './arguments.js'
import { attributeOf, entriesOf, indexedItems, isMissing, isRecord, itemsOf } from './values.js'

type Configured = { env?: { opts?: RuntimeOptions } } | undefined

/** In `sort` and `groupby`, Nunjucks follows a dotted path through own keys only. */
function ownPathReader(self: unknown, attribute: unknown): (item: unknown) => unknown {
  if (!attribute) return (item) => item
  const path = typeof attribute === 'string' ? attribute.split('.') : [attribute]
  const opts = (self as Configured)?.env?.opts
  const required = opts?.throwOnUndefined || opts?.strict
  return (item) => {
    for (const key of path) {
      const holder = item
      item =
        !isMissing(item) && Object.hasOwn(item as object, key as string) ? getMember(item, key) : undefined
      if (required && item === undefined) {
        throw new Fault(
          `an item has no attribute "${attribute}"`,
          IS_FULL && memberMisspelling(holder, String(key)),
        )
      }
    }
    return item
  }
}

function isLess(a: unknown, b: unknown): boolean {
  return (a as number) < (b as number)
}

/** A sorted copy. Case is ignored unless `case_sensitive`. */
export function sort(this: unknown, value: unknown, ...args: unknown[]): unknown[] {
  const [reverse, caseSensitive, attribute] = byKnownPosition(
    ['reverse', 'case_sensitive', 'attribute'],
    args,
  )
  const read = ownPathReader(this, attribute)
  const direction = reverse ? -1 : 1
  return indexedItems(this, value).sort((left, right) => {
    let a = read(left)
    let b = read(right)
    if (!caseSensitive && typeof a === 'string' && typeof b === 'string') {
      a = a.toLowerCase()
      b = b.toLowerCase()
    }
    return isLess(a, b) ? -direction : isLess(b, a) ? direction : 0
  })
}

/** An object's `[key, value]` pairs, sorted by key or by value. */
export function dictsort(value: unknown, ...args: unknown[]): unknown[][] {
  const [caseSensitive, by = 'key', reverse] = byPosition(['case_sensitive', 'by', 'reverse'], args)
  if (by !== 'key' && by !== 'value') throw new Fault('dictsort sorts by "key" or by "value"')
  const pairs = isRecord(value) ? [] : entriesOf(value)
  // Nunjucks lists inherited keys too.
  if (isRecord(value)) for (const key in value) pairs.push([key, getMember(value, key)])
  const read = (pair: unknown[]): unknown => {
    const part = pair[by === 'key' ? 0 : 1]
    return !caseSensitive && typeof part === 'string' ? part.toUpperCase() : part
  }
  const direction = reverse ? -1 : 1
  return pairs.sort((left, right) => {
    const a = read(left)
    const b = read(right)
    return isLess(b, a) ? direction : a === b ? 0 : -direction
  })
}

/** An object that holds a list of items for each value of `attribute`. */
export function groupby(this: unknown, value: unknown, ...args: unknown[]): Record<string, unknown[]> {
  const [attribute, fallback] = byPosition(['attribute', 'default'], args)
  const read =
    typeof attribute === 'function' ? attribute : ownPathReader(fallback === undefined && this, attribute)
  const groups: Record<string, unknown[]> = {}
  for (const [index, item] of indexedItems(this, value).entries()) {
    const found: unknown = read(item, index)
    const key = String(found === undefined ? fallback : found)
    if (Object.hasOwn(groups, key)) groups[key].push(item)
    else setMember(groups, key, [item])
  }
  return groups
}

/** What `min`, `max` and `unique` compare. */
function keyReader(args: unknown[]): (item: unknown) => unknown {
  const [caseSensitive, attribute] = byKnownPosition(['case_sensitive', 'attribute'], args)
  return (item) => {
    const found = attributeOf(item, attribute)
    const key = isSafe(found) ? found.val : found
    return !caseSensitive && typeof key === 'string' ? key.toLowerCase() : key
  }
}

function extreme(beats: typeof isLess): (this: unknown, value: unknown, ...args: unknown[]) => unknown {
  return function (value, ...args) {
    const read = keyReader(args)
    const items = itemsOf(this, value).filter((item) => !isMissing(read(item)))
    return items.reduce((best, item) => (beats(read(item), read(best)) ? item : best), items[0])
  }
}

/** The smallest item, or undefined if there is none. */
export const min = extreme(isLess)

/** The largest item, or undefined if there is none. */
export const max = extreme((a, b) => isLess(b, a))

/** The first of each set of equal items, in their order. */
export function unique(this: unknown, value: unknown, ...args: unknown[]): unknown[] {
  const read = keyReader(args)
  const seen = new Set<unknown>()
  return itemsOf(this, value).filter((item) => seen.size < seen.add(read(item)).size)
}
