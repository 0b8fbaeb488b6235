import { existsSync } from 'node:fs'
import type { FolderData } from '../data/context/folder-data.js'
import { readGlobalData } from '../data/context/global-data.js'
import { Sidecars } from '../data/context/sidecars.js'
import { UnreadFiles } from '../data/context/unread-files.js'
import { Isolation } from '../data/isolation/isolation.js'
import type { PageCache } from '../dependencies/cache.js'
import { CustomTags } from '../dependencies/custom-tags.js'
import { Kept, NOTHING_KEPT } from '../dependencies/kept.js'
import type { Environment } from '../engine/environment.js'
import { searchPathsOf } from '../engine/not-found.js'
import { isTrusted } from '../runtime/calls/trust.js'
import { jinja } from '../runtime/values/jinja-switch.js'
import { Build } from '../warnings/build/build.js'
import type { Reporter } from '../warnings/reporter.js'
import type { Addresses } from './addresses/addresses.js'
import { prefixOf } from './addresses/base.js'
import { addDebugTag } from './render/debug.js'
import { absoluteUrl } from './filters/absolute-url.js'
import { date } from './filters/date.js'
import { offerFilters } from './filters/offer.js'
import { excerpt, headings } from './filters/outline.js'
import { slugify } from './filters/slugify.js'
import { addStriptags } from './filters/striptags.js'
import type { Locales } from './locales/locales.js'
import type { Markdown } from './markdown/markdown.js'
import { Memory } from './kept/memory.js'
import type { DataOption, SiteOptions } from './options.js'
import { OutputPaths } from './outputs/output-paths.js'
import { PageRecords } from './kept/page-records.js'
import type { PageList } from './list/list.js'
import { Snippets } from './render/snippets.js'
import type { Source, Surroundings } from './stages.js'
import { Unpublished } from './documents/unpublished.js'
import { callOption, checkData } from './user-options.js'
import { actingKeysOf } from './warn/warn.js'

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
  /** With `pages`. */
  PageList: typeof PageList | undefined
  snippets: Snippets
  /** With `pages` or `localeFiles`: the sources that have come so far. */
  held: Source[] | undefined
  /** Undefined if no page can be a draft, because no option reads a page's own data. */
  unpublished: Unpublished | undefined
  memory: Memory | undefined
  records: PageRecords | undefined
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

/** All that shapes every page without the user's code being called. A function counts only as being there. */
function settingsOf({ options, env, reporter, locales, globalData }: Site): unknown[] {
  const { opts, filters, tests, asyncFilters, extensionsList } = env
  const { data, ext, inheritExtension, frontMatter, sidecar, folderData, layout, markdown, pages, computed } =
    options
  const plain = [
    [
      ext,
      inheritExtension,
      frontMatter,
      sidecar,
      folderData,
      layout,
      markdown,
      pages,
      computed,
      options.i18n,
    ],
    [options.fileData, options.expand, [data ?? []].flat().map((one) => typeof one === 'string' && one)],
    [
      { ...opts, express: undefined },
      asyncFilters,
      jinja.length,
      extensionsList.length,
      new CustomTags(env).signature,
    ],
    [reporter?.rules.map(({ name }) => name), [...(globalData[0]?.skipped ?? [])], locales?.signature],
  ]
  const named = [filters, tests].flatMap(Object.entries).flatMap(([name, fn]) => [name, isTrusted(fn) && fn])
  return [JSON.stringify(plain, (_, value) => (typeof value === 'function' ? 'function' : value)), ...named]
}

/** Reads all that must be there before the first page, and loads the code of the options that are set. */
export async function openSite<File>(
  given: SiteOptions<File>,
  env: Environment,
  reporter: Reporter | undefined,
  kept: Kept = NOTHING_KEPT,
): Promise<Site> {
  const options = withImplied(given as SiteOptions<unknown>)
  const actingKeys = actingKeysOf(options)
  const { i18n, dataDir, data, layout, pages } = options
  const cache = options.cache as PageCache | undefined
  const prefix = prefixOf((typeof pages === 'object' && pages.base) || '')
  const once = cache ? kept : new Kept()
  const fetched = await Promise.all([data ?? []].flat().map(fetchData))
  const locales = i18n
    ? new (await import('./locales/locales.js')).Locales(i18n, env, prefix, kept)
    : undefined
  const folderData = options.folderData
    ? new (await import('../data/context/folder-data.js')).FolderData(kept)
    : undefined
  // With `pages`, a page's text comes twice: for itself, and as its `content`.
  const markdown = options.markdown
    ? new (await import('./markdown/markdown.js')).Markdown(options.markdown, env, pages ? once : kept)
    : undefined
  const frame =
    layout || markdown ? (await import('./render/layout.js')).frameFor(layout, markdown) : undefined
  offerFilters(env, { date, slugify, headings, excerpt, absoluteUrl })
  addStriptags(env)
  addDebugTag(env)
  if (pages) (await import('./list/filters.js')).addListFilters(env)
  reporter?.watch(env)
  const isolation = new Isolation(cache && kept)
  const globalData = readGlobalData(dataDir, fetched, isolation, kept)
  const outputPaths = new OutputPaths()
  const site: Site = {
    options,
    actingKeys,
    env,
    globalData,
    isolation,
    frame,
    prefix,
    locales,
    addresses: pages
      ? new (await import('./addresses/addresses.js')).Addresses(prefix, outputPaths)
      : undefined,
    PageList: pages ? (await import('./list/list.js')).PageList : undefined,
    snippets: new Snippets(() => site),
    sidecars: new Sidecars(),
    outputPaths,
    folderData,
    markdown,
    reporter,
    build: reporter && new Build(reporter, actingKeys, globalData),
    held: pages || i18n?.localeFiles ? [] : undefined,
    unpublished: actingKeys.includes('draft')
      ? new Unpublished(typeof pages === 'object' && !!pages.drafts)
      : undefined,
    unreadFiles: reporter && actingKeys.includes('draft') ? new UnreadFiles() : undefined,
    kept,
    once,
    memory: undefined,
    records: cache && new PageRecords(cache),
  }
  if (!cache) return site
  cache.searchPaths = env.loaders.flatMap(searchPathsOf)
  site.memory = kept.get(cache, 'memory', settingsOf(site), () => new Memory(kept))
  await site.memory.open(site)
  return site
}

/** No more sources will come. */
export function closeSite({ memory, records }: Site): void {
  memory?.close(existsSync)
  records?.close()
}
