// `*list` and `**object` among arguments. As in a loop, a missing value has nothing in it.
import { Fault } from '../../errors/fault.js'
import { ready } from '../async/promises.js'
import { isSafe } from '../values/safe-string.js'

/** Arguments lie on the call stack, once for each function that passes them on. */
const MOST_ITEMS = 10_000

const isObject = (value: unknown): value is object => typeof ready(value) === 'object' && !isSafe(value)

export function spreadItems(value: unknown, label: string): unknown[] {
  const items: unknown[] = []
  if (value === undefined || value === null) return items
  if (!isObject(value) || !(Symbol.iterator in value)) {
    throw new Fault(`"*" takes a list, which "${label}" is not. The keys of an object are spread with "**"`)
  }
  for (const item of value as Iterable<unknown>) {
    if (items.push(item) > MOST_ITEMS)
      throw new Fault(`"*" takes at most ${MOST_ITEMS} items, and "${label}" has more`)
  }
  return items
}

export function spreadMembers(value: unknown, label: string): object {
  if (value === undefined || value === null) return {}
  if (value instanceof Map) return Object.fromEntries(value)
  if (isObject(value) && !(Symbol.iterator in value)) return value
  throw new Fault(`"**" takes an object, which "${label}" is not. The items of a list are spread with "*"`)
}

/** A function could take keywords that hold nothing but their mark for one more argument. */
export function keywordsIfAny(keywords: object): object[] {
  return Object.keys(keywords).length > 1 ? [keywords] : []
}
