// Which outputs are one page in several locales.
import { fingerprint } from '../../data/context/fingerprint.js'
import { getMember } from '../../runtime/values/members.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { tagKeyOf } from '../../text/tag-key.js'
import { listedAs } from '../list/entry.js'
import type { Document, Planned, Output } from '../stages.js'

function entryIn<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make())
  return map.get(key)!
}

const isScalar = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'number' || isSafe(value)

/** Text is its own id. It may be a tag, which each locale spells in its own way. */
function idOf(item: unknown): string | undefined {
  if (isScalar(item)) return tagKeyOf(String(item))
  const id = getMember(listedAs(item) ? getMember(item, 'data') : item, 'id')
  return isScalar(id) && String(id) !== '' ? String(id) : undefined
}

/** Gives each item of some outputs a key, which the same item has in the other locales. */
function keysOfItems(
  outputs: Output[],
  numberOfEntry: (part: object) => number | undefined,
): Map<unknown, unknown> {
  const localesOf = new Map<unknown, Set<string>>()
  for (const { item, edition } of outputs)
    if (item) entryIn(localesOf, item.value, () => new Set()).add(edition!.locale)
  const localesById = new Map<string | undefined, string[]>()
  for (const [item, locales] of localesOf) entryIn(localesById, idOf(item), () => []).push(...locales)
  // An id that one locale alone has pairs nothing, and one that two of its items have tells nothing.
  for (const [id, locales] of localesById)
    if (id === undefined || locales.length < 2 || new Set(locales).size < locales.length)
      localesById.delete(id)
  const { size } = new Set(outputs.map(({ edition }) => edition!.locale))
  const keyOf = (item: unknown, locales: Set<string>): unknown => {
    if (localesById.has(idOf(item))) return `id ${idOf(item)}`
    // An item may hold much of the site's data, so it is gone through only if it must be.
    if (locales.size === size && Object(item) === item) return item
    return fingerprint(item, numberOfEntry) ?? item
  }
  return new Map(Array.from(localesOf, ([item, locales]) => [item, keyOf(item, locales)]))
}

/** The pages of one item go together, and its slices by their numbers. */
function pair(outputs: Output[], keys: Map<unknown, unknown>): Output[][] {
  const byItem = new Map<unknown, { counts: Map<string, number>; pages: Output[][] }>()
  for (const output of outputs) {
    const key = output.item && keys.get(output.item.value)
    const { counts, pages } = entryIn(byItem, key, () => ({ counts: new Map(), pages: [] }))
    const index = counts.get(output.edition!.locale) ?? 0
    counts.set(output.edition!.locale, index + 1)
    ;(pages[index] ??= []).push(output)
  }
  return [...byItem.values()].flatMap(({ pages }) => pages)
}

/** Each page's outputs, one for each locale that has it. `sourceOf` is the same for the documents of one page. */
export function counterpartsIn(
  placed: Planned[],
  sourceOf: (document: Document) => unknown,
): { base: string; outputs: Output[] }[] {
  const numbers = new Map<unknown, number>()
  const numberOf = (key: unknown): number => entryIn(numbers, key, () => numbers.size)
  // The last label is the locale, and `paginate` gives the one before it.
  const pageOf = (document: Document, { labels, paging }: Output): number =>
    numberOf(`${numberOf(sourceOf(document))} ${labels!.slice(0, paging ? -2 : -1)}`)
  const numberOfEntry = (part: object): number | undefined => {
    const page = listedAs(part)
    return page && pageOf(page.document, page.output)
  }
  const pages = new Map<number, { base: string; outputs: Output[] }>()
  for (const { document, outputs } of placed) {
    const { base } = document.source
    for (const output of outputs)
      entryIn(pages, pageOf(document, output), () => ({ base, outputs: [] })).outputs.push(output)
  }
  return [...pages.values()].flatMap(({ base, outputs }) =>
    pair(outputs, keysOfItems(outputs, numberOfEntry)).map((paired) => ({ base, outputs: paired })),
  )
}
