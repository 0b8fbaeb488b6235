import { isPlainObject } from '../../../runtime/values/members.js'
import { isSafe } from '../../../runtime/values/safe-string.js'

/** The first of each set of equal items. As in Java, lists, maps and dates are equal by their contents. */
export function distinct(items: readonly unknown[]): unknown[] {
  const byValue = new Map<unknown, number>()
  const byContents = new Map<string, number>()

  function contentsOf(value: unknown): string | undefined {
    if (value instanceof Date) return `date ${value.getTime()}`
    if (Array.isArray(value)) return `list ${value.map(idOf)}`
    if (!isPlainObject(value)) return undefined
    const pairs = Object.entries(value).map((pair) => pair.map(idOf).join(':'))
    return `map ${pairs.sort()}`
  }

  /** Equal values get one number. Each object is read once, so shared and circular parts cost nothing. */
  function idOf(item: unknown): number {
    const value = isSafe(item) ? item.val : item
    if (byValue.has(value)) return byValue.get(value)!
    const id = byValue.size
    byValue.set(value, id)
    const contents = contentsOf(value)
    if (contents === undefined) return id
    if (byContents.has(contents)) byValue.set(value, byContents.get(contents)!)
    else byContents.set(contents, id)
    return byValue.get(value)!
  }

  const seen = new Set<number>()
  return items.filter((item) => seen.size < seen.add(idOf(item)).size)
}
