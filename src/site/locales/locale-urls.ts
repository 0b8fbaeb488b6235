// The filter `localeUrl`: an address of this site in another locale.
import { extname, join } from 'node:path'
import { unescape } from 'node:querystring'
import { byKnownPosition } from '../../builtins/arguments.js'
import { placeOf } from '../../data/context/file-metadata.js'
import { Fault } from '../../errors/fault.js'
import { didYouMean } from '../../errors/suggest.js'
import { comparable } from '../../gettext/render/locale-name.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { addressOf } from '../filters/absolute-url.js'
import { shown } from '../key-error.js'
import { jobIn } from '../render/render.js'
import type { Edition, PlaceInSite } from '../stages.js'

export const localeUrl = trust(function (this: unknown, value: unknown, ...args: unknown[]) {
  const url = addressOf('localeUrl', value)
  const job = jobIn(this as Context)
  if (!job?.site?.locales) return url
  const [named] = byKnownPosition(['locale'], args)
  const locale = String(named ?? job.output.edition!.locale)
  const found = job.site.locales.urls.find(
    { base: job.document.source.base, editions: job.output.editions },
    url,
    locale,
  )
  job.reads.answered({ url, locale }, found)
  return found
})

/** The same for all spellings of one address: `/caf%C3%A9/index.html`, `/café/` and `/café`. */
const keyOf = (url: string): string =>
  unescape(url)
    .normalize('NFC')
    .replace(/\/(index\.html?)?$/, '')

/** A page's address in each of its locales, by the key of any of them. */
type Pages = Map<string, Map<string, string>>

function pageOf(base: string, editions: Edition[]): Pages {
  const urls = new Map(editions.map(({ locale, path }) => [locale, placeOf(base, path).url]))
  return new Map(Array.from(urls.values(), (url) => [keyOf(url), urls]))
}

export class LocaleUrls {
  private readonly pages: Pages = new Map()
  private readonly ownPages = new WeakMap<Edition[], Pages>()
  /** By base: the folder of each locale. */
  private readonly folders = new Map<string, string[]>()

  constructor(
    private readonly locales: string[],
    private readonly prefix: string,
    /** Where `i18n.path` puts a page in a locale. */
    private readonly pathIn: (locale: string, page: string, base: string) => string,
  ) {}

  /** Notes a page. Only a build that waits for all its sources does so, since no result may depend on their order. */
  add(base: string, editions: Edition[]): void {
    pageOf(base, editions).forEach((urls, key) => this.pages.set(key, urls))
  }

  /** The page that asks knows its own editions in any build. */
  private ownPage(base: string, editions: Edition[]): Pages {
    if (!this.ownPages.has(editions)) this.ownPages.set(editions, pageOf(base, editions))
    return this.ownPages.get(editions)!
  }

  /** What is no page, or lies elsewhere, stays as it is. */
  find({ base, editions }: PlaceInSite, url: string, named: string): string {
    const locale = this.locales.includes(named)
      ? named
      : this.locales.find((one) => comparable(one) === comparable(named))
    if (!locale)
      throw new Fault(
        `localeUrl takes a locale of this build, not ${shown(named)}.${didYouMean(named, this.locales)}`,
      )
    const inSite = url.startsWith(`${this.prefix}/`) ? url.slice(this.prefix.length) : url
    const [, path, rest] = /^(\/(?!\/)[^?#]*)([^]*)$/.exec(inSite) ?? []
    if (!path) return url
    const key = keyOf(path)
    const urls = this.pages.get(key) ?? (editions && this.ownPage(base, editions).get(key))
    const isPage = /^(\.html?)?$/.test(extname(path))
    const found = urls ? urls.get(locale) : isPage && this.byScheme(locale, path, base)
    return this.prefix + (found || path) + rest
  }

  /** For a page that is not known: takes off the folder of any locale, and asks `i18n.path`. */
  private byScheme(locale: string, url: string, base: string): string {
    const urlIn = (one: string, path: string): string => {
      const file = this.pathIn(one, join(base, path.replace(/\/$/, '/index.html')), base)
      return `/${placeOf(base, file).output}`.replace(/index\.html$/, path.endsWith('/') ? '' : '$&')
    }
    if (!this.folders.has(base))
      this.folders.set(
        base,
        this.locales.map((one) => urlIn(one, '/')),
      )
    const folder = this.folders.get(base)!.find((top) => top !== '/' && url.startsWith(top))
    return urlIn(locale, folder ? url.slice(folder.length - 1) : url)
  }
}
