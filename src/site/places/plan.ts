// What the keys `paginate`, `computed` and `permalink` make of one output.
import { placeOf } from '../../data/context/file-metadata.js'
import type { Steps } from '../../runtime/program.js'
import { withComputed } from './computed.js'
import { variablesOf } from '../render/job.js'
import type { Site } from '../site.js'
import type { Document, Output } from '../stages.js'
import {
  checkPaginate,
  defaultPathOf,
  linkSheets,
  numberedPathOf,
  outputFor,
  seriesOf,
  type Paginate,
  type Sheet,
} from './paginate.js'
import { permalinkOf, prettyPathOf, refuseDoubledFolder } from './permalink.js'

/** A source's own page, or one from `expand`, with the keys that decide its paths. */
export interface Plan {
  document: Document
  output: Output
  permalink?: unknown
  paginate?: Paginate | undefined
}

/** A page that has its data, and not yet its path. */
export interface Expanded {
  output: Output
  sheet?: Sheet
}

export function planOf(site: Site, document: Document, output: Output): Plan {
  const { options, kept, memory } = site
  return kept.get(output, 'plan', [], () => {
    if (!options.pages) return { document, output }
    const variables = variablesOf(site, document, output)
    const paginate = checkPaginate(document, variables.get('paginate'))
    const permalink = variables.get('permalink')
    memory?.noteVariables(variables)
    const isPretty = typeof options.pages === 'object' && options.pages.prettyUrls && !output.labels
    const path = isPretty && (permalink ?? false) === false ? prettyPathOf(output.path) : output.path
    return {
      document,
      output: { ...output, path },
      permalink,
      paginate: permalink === false ? undefined : paginate,
    }
  })
}

/** An output at a path, which its locale may move. */
export function inLocale(
  site: Site,
  { source }: Document,
  output: Output,
  path: string,
  locale?: string,
): Output {
  if (locale === undefined) return { ...output, path }
  const edition = site.locales!.editionOf(locale, path, source.base)
  if (site.options.i18n!.path) site.memory?.noteEdition(locale, path, source.base, edition.path)
  return { ...output, path: edition.path, edition, labels: [...(output.labels ?? []), locale] }
}

/** An output with a list of its own for the files that its templates read. */
const forSnippets = (output: Output): Output => ({
  ...output,
  used: { files: [], declared: [], ...output.used },
})

const withoutLocale = ({ output: { path, labels } }: Plan, output: Output): Output => ({
  ...output,
  path,
  labels,
})

/** Where some series are kept, and what tells whether one has changed. */
interface Shelf<Item> {
  start: Output
  step: string
  outputOf(item: Item): Output
  madeFrom(index: number): unknown[]
}

/**
 * The templates in a page's data run again if they call the user's code or the list has changed. A series whose outputs
 * then are as before stays the old one, and with it its pages.
 */
function* unlessAsBefore<Item>(
  { kept, memory }: Site,
  making: Steps<Item[][]>,
  { start, step, outputOf, madeFrom }: Shelf<Item>,
): Steps<Item[][]> {
  const all = yield* making
  if (!memory || (kept.inputCount === 0 && all.length === 1)) return all
  return all.map((series, index) => {
    const outlines = series.map(outputOf).map(({ path, labels, computed, keyResults, used, paging }) => [
      [path, labels, computed, keyResults, used && [memory.printsOfFiles(used.files), used.declared]],
      // All have the same list of addresses, which follows from their paths.
      paging && { ...paging, pagination: { ...paging.pagination, urls: [] } },
    ])
    return kept.get(start, `${step} ${index}`, [...madeFrom(index), memory.printOf(outlines)], () => series)
  })
}

function* expandedAnew(site: Site, plan: Plan, start: Output): Steps<Expanded[][]> {
  const { document, paginate } = plan
  const first = paginate
    ? withoutLocale(plan, forSnippets(start))
    : site.options.computed
      ? forSnippets(start)
      : start
  const all = paginate ? yield* seriesOf(site.snippets, document, first, paginate) : [[undefined]]
  const series: Expanded[][] = all.map(() => [])
  for (const [index, sheets] of all.entries()) {
    for (const sheet of sheets) {
      // The file's shared copies must not be made while `pagination` still lacks its addresses.
      const output = sheet
        ? outputFor(first, { ...sheet, pagination: { ...sheet.pagination } }, paginate!)
        : first
      series[index].push({ output: yield* withComputed(site, document, output), sheet })
    }
  }
  return series
}

/** The pages of a plan with their computed keys, in the series that `previous` and `next` lead through. */
export function expanded(site: Site, plan: Plan, start: Output): Steps<Expanded[][]> {
  const step = 'expanded'
  const from = site.options.computed && !start.listing ? [start.editions] : []
  const shelf: Shelf<Expanded> = { start, step, outputOf: ({ output }) => output, madeFrom: () => from }
  return site.kept.of(start, step, from, () => unlessAsBefore(site, expandedAnew(site, plan, start), shelf))
}

/** The outputs of one series, at their paths. */
function* addressedSeries(
  site: Site,
  plan: Plan,
  series: Expanded[],
  locale: string | undefined,
): Steps<Output[]> {
  const { document, permalink, paginate } = plan
  const outputs: Output[] = []
  const sheets: Sheet[] = []
  let first: string | undefined
  for (const { output: given, sheet } of series) {
    const output = forSnippets(sheet ? given : withoutLocale(plan, given))
    const linked = yield* permalinkOf(site, document, output, permalink)
    let path = linked?.path ?? (sheet ? defaultPathOf(output.path, sheet) : output.path)
    Object.assign(output, linked)
    if (sheet) {
      const { size } = paginate!
      if (size && path === (first ??= path)) path = numberedPathOf(first, sheet)
      const own = { ...sheet, pagination: { ...sheet.pagination } }
      sheets.push(own)
      output.paging = { ...output.paging, pagination: own.pagination }
      // A permalink for a slice of one is another way to give each item a page.
      output.item = sheet.item ?? (linked && size === 1 ? { value: sheet.pagination.items[0] } : undefined)
    }
    outputs.push(inLocale(site, document, output, path, locale))
    if (linked) refuseDoubledFolder(document, path, outputs.at(-1)!)
  }
  if (paginate)
    linkSheets(
      sheets,
      outputs.map(({ path }) => placeOf(document.source.base, path, site.prefix).url),
    )
  return outputs
}

function* addressedAnew(site: Site, plan: Plan, start: Output, all: Expanded[][]): Steps<Output[][]> {
  const outputs: Output[][] = []
  for (const series of all) outputs.push(yield* addressedSeries(site, plan, series, start.edition?.locale))
  return outputs
}

export function* addressed(site: Site, plan: Plan, start: Output, all: Expanded[][]): Steps<Output[]> {
  const step = 'addressed'
  const shelf: Shelf<Output> = {
    start,
    step,
    outputOf: (output) => output,
    madeFrom: (index) => [all[index]],
  }
  const outputs = yield* site.kept.of(start, step, [all], () =>
    unlessAsBefore(site, addressedAnew(site, plan, start, all), shelf),
  )
  return outputs.length === 1 ? outputs[0] : outputs.flat()
}
