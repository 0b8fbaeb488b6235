import { readGlobalData } from '../data/context/global-data.js'
import type { Layer } from '../data/context/page-data.js'
import { Sidecars } from '../data/context/sidecars.js'
import { Isolation } from '../data/isolation/isolation.js'
import type { PageCache } from '../dependencies/cache.js'
import type { Environment } from '../engine/environment.js'
import type { Locales } from './locales.js'
import { Memory } from './memory.js'
import type { SiteOptions } from './options.js'
import { OutputPaths } from './output-paths.js'

/** What the pages of one build share. */
export interface Site {
  options: SiteOptions<unknown>
  env: Environment
  /** The data of all pages, weakest first. */
  globalData: Layer[]
  isolation: Isolation
  sidecars: Sidecars
  outputPaths: OutputPaths
  locales: Locales | undefined
  memory: Memory | undefined
}

/** Reads all that must be there before the first page. */
export async function openSite<File>(options: SiteOptions<File>, env: Environment): Promise<Site> {
  const { i18n, dataDir, data, cache } = options
  const locales = i18n ? new (await import('./locales.js')).Locales(i18n, env) : undefined
  const isolation = new Isolation()
  return {
    options: options as SiteOptions<unknown>,
    env,
    globalData: readGlobalData(dataDir, [data ?? []].flat(), isolation),
    isolation,
    sidecars: new Sidecars(),
    outputPaths: new OutputPaths(),
    locales,
    memory: cache ? new Memory(cache as PageCache, env) : undefined,
  }
}
