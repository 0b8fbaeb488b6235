import { Fault } from '../errors/fault.js'
import type { Caller } from '../runtime/calls/caller.js'
import { isKeywords } from '../runtime/calls/keywords.js'
import { checkTextSize } from '../runtime/limits.js'
import { getMember } from '../runtime/values/members.js'
import { attributeOf, indexedItems, isText, itemsOf } from './values.js'

/** A filter that calls other filters or tests by name. */
export type HigherFilter = (caller: Caller, value: unknown, ...args: unknown[]) => unknown

/** Calls `finish` with the result for each item: at once, unless one of the results is a promise. */
function withResults(
  items: readonly unknown[],
  compute: (item: unknown) => unknown,
  finish: (results: unknown[]) => unknown[],
): unknown {
  const results: unknown[] = []
  try {
    for (const item of items) results.push(compute(item))
  } catch (error) {
    // A promise that is left behind must not end the process as an unhandled rejection.
    void Promise.allSettled(results)
    throw error
  }
  const pending = results.some((result) => typeof getMember(result, 'then') === 'function')
  return pending ? Promise.all(results).then(finish) : finish(results)
}

function byTest(wanted: boolean): HigherFilter {
  return (caller, value, name = 'truthy', ...args) => {
    const test = caller.test(String(name))
    // Holes are skipped.
    const items = indexedItems(caller, value).filter(() => true)
    return withResults(
      items,
      (item) => test.call(caller, item, ...args),
      // In Nunjucks, a result that is no boolean passes neither `select` nor `reject`.
      (results) => items.filter((_, index) => results[index] === wanted),
    )
  }
}

function byAttribute(wanted: boolean): HigherFilter {
  return (caller, value, attribute, name, ...args) => {
    const test = name === undefined ? Boolean : caller.test(String(name))
    const items = itemsOf(caller, value)
    return withResults(
      items,
      (item) => test.call(caller, attributeOf(item, String(attribute)), ...args),
      (results) => items.filter((_, index) => Boolean(results[index]) === wanted),
    )
  }
}

/** The items that pass a test. */
export const select = byTest(true)

/** The items that fail a test. */
export const reject = byTest(false)

/** The items whose attribute passes a test, or is truthy. */
export const selectattr = byAttribute(true)

/** The items whose attribute fails a test, or is falsy. */
export const rejectattr = byAttribute(false)

/** One attribute of each item, or each item put through a filter. */
export const map: HigherFilter = (caller, value, how, ...args) => {
  const items = itemsOf(caller, value)
  if (isKeywords(how) && 'attribute' in how) {
    return items.map((item) => {
      const found = attributeOf(item, how.attribute)
      return found === undefined ? how.default : found
    })
  }
  if (!isText(how)) throw new Fault('map needs the name of a filter, or attribute=')
  const filter = caller.filter(String(how))
  let size = 0
  const apply = (item: unknown): unknown => {
    const result = filter.call(caller, item, ...args)
    if (isText(result)) checkTextSize(caller.limits, (size += result.length))
    return result
  }
  return withResults(items, apply, (results) => results)
}
