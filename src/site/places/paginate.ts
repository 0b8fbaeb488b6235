import { basename, dirname, extname, join } from 'node:path'
import { didYouMean } from '../../errors/suggest.js'
import { getMember, isPlainObject } from '../../runtime/values/members.js'
import type { Steps } from '../../runtime/program.js'
import { slugOf } from '../filters/slugify.js'
import { keyError, shown } from '../key-error.js'
import { withExtension } from '../outputs/output-paths.js'
import type { Document, Output } from '../stages.js'
import type { Snippets } from '../render/snippets.js'

/** A page's `paginate`. It has `size`, or `as`, or both with `items`. */
export interface Paginate {
  over: string | unknown[]
  size?: number
  as?: string
  /** Gives the list that each item has in slices. */
  items?: string
}

/** What a template knows as `pagination`. */
export interface Pagination {
  items: unknown[]
  number: number
  count: number
  urls?: string[]
  previous?: string
  next?: string
}

/** One of the pages that `paginate` makes. */
export interface Sheet {
  pagination: Pagination
  /** What tells it from the others in an error. */
  label: string
  /** With `as`. */
  item?: { value: unknown; name: string; number: number }
}

const KEYS = ['over', 'size', 'as', 'items']

const isExpression = (value: unknown): boolean => typeof value === 'string' && value.trim() !== ''

export function checkPaginate(document: Document, given: unknown): Paginate | undefined {
  if (given === undefined || given === null || given === false) return undefined
  const refuse = (key: string, wanted: string, value: unknown): Error =>
    keyError(document, key, `"${key}" must be ${wanted}, not ${shown(value)}`)
  if (!isPlainObject(given)) throw refuse('paginate', 'an object such as { over: pages, size: 10 }', given)
  const unknown = Object.keys(given).find((key) => !KEYS.includes(key))
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, KEYS) || ' It takes "over", "size", "as" and "items"'
    throw keyError(document, `paginate.${unknown}`, `"paginate" has no key "${unknown}".${hint}`)
  }
  const { over, size, as, items } = given
  if (!Array.isArray(over) && !isExpression(over))
    throw refuse('paginate.over', `an expression such as "pages | tagged('news')"`, over)
  if (items !== undefined && (size === undefined || as === undefined))
    throw keyError(
      document,
      'paginate.items',
      '"paginate.items" needs "as" to name the item, and "size" for its slices',
    )
  if (items !== undefined && !isExpression(items))
    throw refuse('paginate.items', 'an expression such as "pages | tagged(tag)"', items)
  if (items === undefined && (size === undefined) === (as === undefined))
    throw keyError(
      document,
      'paginate',
      '"paginate" takes either "size", for slices, or "as", for single items. To give each item slices of its own, write both, and its list as "items"',
    )
  if (size !== undefined && !(Number.isInteger(size) && (size as number) > 0))
    throw refuse('paginate.size', 'a whole number above 0', size)
  if (
    as !== undefined &&
    (typeof as !== 'string' || !/^[\p{L}_$][\p{L}\d_$]*$/u.test(as) || as === 'pagination')
  )
    throw refuse('paginate.as', 'a name for the item, such as "tag"', as)
  return { over, size, as, items } as Paginate
}

function slicesOf(list: unknown[], size: number): Pagination[] {
  const count = Math.max(Math.ceil(list.length / size), 1)
  return Array.from({ length: count }, (_, index) => ({
    items: list.slice(index * size, (index + 1) * size),
    number: index + 1,
    count,
  }))
}

/** What an item is called, in its path and in errors. */
function nameOf(item: unknown, number: number): string {
  const names = [item, getMember(item, 'data')].flatMap((holder) =>
    ['slug', 'name', 'title', 'id'].map((key) => getMember(holder, key)),
  )
  return String(
    [item, ...names].find((name) => typeof name === 'string' || typeof name === 'number') ?? number,
  )
}

/** The output for a sheet, as yet without its path. */
export function outputFor(start: Output, { pagination, label, item }: Sheet, { as }: Paginate): Output {
  const paging = { pagination, ...(as && { [as]: item!.value }) }
  return { ...start, paging, item, labels: [...(start.labels ?? []), label] }
}

/** The pages, as yet without addresses, in the series that `previous` and `next` lead through. */
export function* seriesOf(
  snippets: Snippets,
  document: Document,
  start: Output,
  paginate: Paginate,
): Steps<Sheet[][]> {
  function* listAt(key: string, given: string | unknown[], output: Output): Steps<unknown[]> {
    const list = Array.isArray(given) ? given : yield* snippets.value(document, output, key, given)
    if (Array.isArray(list)) return list
    const subject = output.item ? ` for ${output.labels!.at(-1)}` : ''
    throw keyError(document, key, `"${key}" must give a list, but gives ${shown(list)}${subject}`)
  }
  const { over, size, as, items } = paginate
  const list = yield* listAt('paginate.over', over, start)
  if (!as)
    return [slicesOf(list, size!).map((pagination) => ({ pagination, label: `page ${pagination.number}` }))]
  const sheets = Array.from(list, (value, index): Sheet => {
    const number = index + 1
    const name = nameOf(value, number)
    const pagination = { items: [value], number, count: list.length }
    return { pagination, label: `the ${as} ${shown(name)}`, item: { value, name, number } }
  })
  if (!items) return [sheets]
  const series: Sheet[][] = []
  for (const sheet of sheets) {
    const own = yield* listAt('paginate.items', items, outputFor(start, sheet, paginate))
    const labelOf = (number: number): string =>
      number > 1 ? `page ${number} of ${sheet.label}` : sheet.label
    series.push(
      slicesOf(own, size!).map((pagination) => ({ ...sheet, pagination, label: labelOf(pagination.number) })),
    )
  }
  return series
}

export function linkSheets(sheets: Sheet[], urls: string[]): void {
  sheets.forEach(({ pagination: slice }, index) => {
    slice.urls = urls
    if (index > 0) slice.previous = urls[index - 1]
    if (index + 1 < urls.length) slice.next = urls[index + 1]
  })
}

function pathBeside(path: string, folder: string, name: string): string {
  const [stem, extension] = [withExtension(path, ''), extname(path)]
  if (!/^\.html?$/.test(extension)) return `${stem}-${name}${extension}`
  return join(basename(stem) === 'index' ? dirname(stem) : stem, folder, name, `index${extension}`)
}

/** The path of a page without a `permalink`: its source's, or for an item `tags/ink/`. */
export const defaultPathOf = (source: string, { item }: Sheet): string =>
  item ? pathBeside(source, '', slugOf(item.name) || String(item.number)) : source

/** The path of a slice that would have that of the `first`: `news/page/2/`, `sitemap-2.xml`. */
export const numberedPathOf = (first: string, { pagination: { number } }: Sheet): string =>
  number === 1 ? first : pathBeside(first, 'page', String(number))
