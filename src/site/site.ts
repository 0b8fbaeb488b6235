import type { FolderData } from '../data/context/folder-data.js'
import { readGlobalData } from '../data/context/global-data.js'
import { Sidecars } from '../data/context/sidecars.js'
import { Isolation } from '../data/isolation/isolation.js'
import type { PageCache } from '../dependencies/cache.js'
import type { Kept } from '../dependencies/kept.js'
import type { Environment } from '../engine/environment.js'
import { Build } from '../warnings/build/build.js'
import type { Reporter } from '../warnings/reporter.js'
import type { Addresses } from './addresses/addresses.js'
import { prefixOf } from './addresses/base.js'
import { addDebugTag } from './debug.js'
import { absoluteUrl } from './filters/absolute-url.js'
import { date } from './filters/date.js'
import { offerFilters } from './filters/offer.js'
import { excerpt, headings } from './filters/outline.js'
import { slugify } from './filters/slugify.js'
import { addStriptags } from './filters/striptags.js'
import type { Locales } from './locales.js'
import type { Markdown } from './markdown/markdown.js'
import { Memory } from './memory.js'
import type { DataOption, SiteOptions } from './options.js'
import { OutputPaths } from './output-paths.js'
import { Snippets } from './snippets.js'
import type { Source, Surroundings } from './stages.js'
import { Unpublished } from './unpublished.js'
import { callOption, checkData } from './user-options.js'
import { actingKeysOf } from './warn.js'

/** What the pages of one build share. */
export interface Site extends Surroundings {
  options: SiteOptions<unknown>
  /** The keys of a page's data that mean something with those options. */
  actingKeys: string[]
  sidecars: Sidecars
  outputPaths: OutputPaths
  locales: Locales | undefined
  addresses: Addresses | undefined
  folderData: FolderData | undefined
  markdown: Markdown | undefined
  snippets: Snippets
  /** With `pages` or `localeFiles`: the sources that have come so far. */
  held: Source[] | undefined
  /** Undefined if no page can be a draft, because no option reads a page's own data. */
  unpublished: Unpublished | undefined
  memory: Memory | undefined
  kept: Kept | undefined
  reporter: Reporter | undefined
  build: Build | undefined
}

async function fetchData(given: DataOption): Promise<object | string> {
  return typeof given === 'function'
    ? (checkData('the result of data', await callOption('data', given as () => object)) ?? {})
    : given
}

/** Some options turn others on. */
function withImplied(options: SiteOptions<unknown>): SiteOptions<unknown> {
  const { markdown, pages, computed } = options
  const layout = options.layout ?? !!markdown
  return {
    ...options,
    layout,
    frontMatter: options.frontMatter ?? !!(layout || markdown || pages || computed),
  }
}

/** Reads all that must be there before the first page, and loads the code of the options that are set. */
export async function openSite<File>(
  given: SiteOptions<File>,
  env: Environment,
  reporter: Reporter | undefined,
): Promise<Site> {
  const options = withImplied(given as SiteOptions<unknown>)
  const actingKeys = actingKeysOf(options)
  const { i18n, dataDir, data, cache, layout, pages } = options
  const prefix = prefixOf((typeof pages === 'object' && pages.base) || '')
  const kept = (cache as PageCache | undefined)?.kept
  const fetched = await Promise.all([data ?? []].flat().map(fetchData))
  const locales = i18n ? new (await import('./locales.js')).Locales(i18n, env, prefix) : undefined
  const folderData = options.folderData
    ? new (await import('../data/context/folder-data.js')).FolderData(kept)
    : undefined
  const markdown = options.markdown
    ? new (await import('./markdown/markdown.js')).Markdown(options.markdown, env, !!pages, kept)
    : undefined
  const frame = layout || markdown ? (await import('./layout.js')).frameFor(layout, markdown) : undefined
  offerFilters(env, { date, slugify, headings, excerpt, absoluteUrl })
  addStriptags(env)
  addDebugTag(env)
  if (pages) (await import('./pages/filters.js')).addListFilters(env)
  reporter?.watch(env)
  const isolation = new Isolation()
  const globalData = readGlobalData(dataDir, fetched, isolation, kept)
  const outputPaths = new OutputPaths()
  const addresses = pages
    ? new (await import('./addresses/addresses.js')).Addresses(prefix, outputPaths)
    : undefined
  const surroundings = { env, globalData, isolation, frame, prefix, locales, addresses }
  return {
    ...surroundings,
    options,
    actingKeys,
    snippets: new Snippets(surroundings),
    sidecars: new Sidecars(),
    outputPaths,
    folderData,
    markdown,
    kept,
    reporter,
    build: reporter && new Build(reporter, actingKeys, globalData),
    held: pages || i18n?.localeFiles ? [] : undefined,
    unpublished: actingKeys.includes('draft')
      ? new Unpublished(typeof pages === 'object' && !!pages.drafts)
      : undefined,
    memory: cache
      ? new Memory(cache as PageCache, env, [
          layout,
          JSON.stringify(options.markdown, (_, value) => (typeof value === 'function' ? 'function' : value)),
          !!pages,
          prefix,
          `${[...(globalData[0]?.skipped ?? [])]}`,
          `${reporter?.rules.map(({ name }) => name)}`,
        ])
      : undefined,
  }
}
