import { isKeywords } from '../runtime/calls/keywords.js'
import { checkListSize, checkTextSize } from '../runtime/limits.js'
import { getMember } from '../runtime/values/members.js'
import { checkPrintable } from '../runtime/values/nested.js'
import { isSafe } from '../runtime/values/safe-string.js'
import { byPosition, limitsOf, varies } from './arguments.js'
import { attributeOf, indexedItems, isMissing, isRecord, isText, itemsOf, orEmpty } from './values.js'
import { IS_FULL } from '../runtime/target.js'

/** The number of characters, items or keys. */
export function length(value: unknown): unknown {
  if (typeof value === 'string' || Array.isArray(value) || isSafe(value)) return value.length
  if (value instanceof Map || value instanceof Set) return value.size
  return isRecord(value) ? Object.keys(value).length : (orEmpty(value) as string).length
}

/** The first item or character. */
export function first(value: unknown): unknown {
  return getMember(value, 0)
}

/** The last item or character. */
export function last(value: unknown): unknown {
  return getMember(value, ((value as unknown[] | undefined)?.length as number) - 1)
}

/** Any one item or character. */
export function random(this: unknown, value: unknown): unknown {
  varies(this)
  return getMember(value, Math.floor(Math.random() * (getMember(value, 'length') as number)))
}

/** A text's characters, an object's `{ key, value }` pairs, or the items of anything else. */
export function list(this: unknown, value: unknown): readonly unknown[] {
  if (typeof value === 'string') return indexedItems(this, value)
  return isRecord(value)
    ? Object.entries(value).map(([key, value]) => ({ key, value }))
    : itemsOf(this, value)
}

/** The items or characters, last first. */
export function reverse(this: unknown, value: unknown): unknown {
  const items = indexedItems(this, value).reverse()
  return typeof value === 'string' ? items.join('') : items
}

/**
 * The items, or one attribute of each. Unless it is `named` by a keyword, the attribute has Nunjucks' ways:
 * 0 means none, and the items are taken by index.
 */
export function pluck(self: unknown, value: unknown, attribute: unknown, named: boolean): readonly unknown[] {
  if (!named && !attribute) return itemsOf(self, value)
  return (named ? itemsOf : indexedItems)(self, value).map((item) => attributeOf(item, attribute))
}

/** Adding up a few strings is several times faster than `Array.prototype.join`. */
const FEW_ITEMS = 16

/** Joins the items, or one attribute of each. The result is never safe. */
export function join(this: unknown, value: unknown, separator?: unknown, attribute?: unknown): string {
  const named = isKeywords(separator) || isKeywords(attribute)
  if (named) [separator, attribute] = byPosition(['d', 'attribute'], [separator, attribute])
  const items = pluck(this, value, attribute, named)
  const glue = String(separator || '')
  let size = glue.length * (items.length - 1)
  let isNested = false
  for (const item of items) {
    if (isText(item)) size += item.length
    else if (typeof item === 'object') isNested = true
  }
  if (isNested) checkPrintable(limitsOf(this), items, false)
  checkTextSize(limitsOf(this), size)
  if (!IS_FULL || items.length > FEW_ITEMS || !items.every((item) => typeof item === 'string'))
    return items.join(glue)
  let joined = ''
  for (let i = 0; i < items.length; i++) joined += i > 0 ? glue + (items[i] ?? '') : (items[i] ?? '')
  return joined
}

/** A positional filler counts only if it is truthy, as in Nunjucks; `fill_with=0` counts too. */
function countAndFiller(countName: string, args: unknown[]): [count: number, filler: unknown] {
  const [count, filler] = byPosition([countName, 'fill_with'], args)
  return [count as number, args.some(isKeywords) ? filler : filler || undefined]
}

/** Rows of `linecount` items. `fill_with` fills up the last. */
export function batch(this: unknown, value: unknown, ...args: unknown[]): unknown[][] {
  const [size, filler] = countAndFiller('linecount', args)
  const rows: unknown[][] = []
  let row: unknown[] = []
  for (const [index, item] of indexedItems(this, value).entries()) {
    if (index === 0 || index % size === 0) rows.push((row = []))
    row.push(item)
  }
  if (row.length > 0 && row.length < size && !isMissing(filler)) {
    checkListSize(limitsOf(this), size)
    while (row.length < size) row.push(filler)
  }
  return rows
}

/** Splits into `slices` columns. `fill_with` is added to each column that got no extra item. */
export function slice(this: unknown, value: unknown, ...args: unknown[]): unknown[] {
  const [count, filler] = countAndFiller('slices', args)
  if (!(count > 0)) return []
  checkListSize(limitsOf(this), count)
  const items = isText(value) ? String(value) : itemsOf(this, value)
  const size = Math.floor(items.length / count)
  const longer = items.length % count
  const columns: unknown[] = []
  for (let index = 0, start = 0; index < count; index++) {
    const column = items.slice(start, (start += index < longer ? size + 1 : size))
    columns.push(index < longer || isMissing(filler) ? column : [...column, filler])
  }
  return columns
}
