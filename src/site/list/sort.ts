import { byKnownPosition } from '../../builtins/arguments.js'
import { sort } from '../../builtins/ordering.js'
import { valueAt } from '../../data/context/origins.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { compareIn, languageIn } from '../filters/language.js'
import { readDate } from '../filters/read-date.js'
import { listedAs } from './entry.js'

const isText = (key: unknown): boolean => typeof key === 'string' || isSafe(key)

/** Among titles, 1984 is one too. Among numbers, "9" is one too. */
const areWords = (keys: unknown[]): boolean =>
  keys.every((key) => isText(key) || typeof key === 'number') &&
  keys.some((key) => isText(key) && Number.isNaN(Number(String(key))))

/** `sort`, which orders entries of `pages` by time or as the page's language does, and puts those that lack the key last. */
export function sortPages(this: unknown, list: unknown, ...args: unknown[]): unknown[] {
  const [reverse, caseSensitive, attribute] = byKnownPosition(
    ['reverse', 'case_sensitive', 'attribute'],
    args,
  )
  const sorted = sort.call(this, list, ...args)
  if (typeof attribute !== 'string' || !Array.isArray(list) || !list.every(listedAs)) return sorted
  const direction = reverse ? -1 : 1
  const keys = new Map(list.map((page) => [page, valueAt(page, attribute.split('.')) ?? undefined]))
  // Among dates, empty text is no date: an editor's form or a computed key leaves that.
  const dated = list.filter((page) => (keys.get(page) ?? '') !== '')
  const times = new Map(dated.map((page) => [page, readDate(keys.get(page))?.moment.getTime() ?? NaN]))
  if (dated.length > 0 && ![...times.values()].includes(NaN)) {
    dated.sort((a, b) => (times.get(a)! - times.get(b)!) * direction)
    return [...dated, ...list.filter((page) => !times.has(page))]
  }
  const lacking = list.filter((page) => keys.get(page) === undefined)
  const having = list.filter((page) => keys.get(page) !== undefined)
  if (!caseSensitive && areWords(having.map((page) => keys.get(page)))) {
    const language = languageIn(this)
    having.sort((a, b) => compareIn(language, String(keys.get(a)), String(keys.get(b))) * direction)
    return [...having, ...lacking]
  }
  return lacking.length === 0 ? sorted : [...sort.call(this, having, ...args), ...lacking]
}
