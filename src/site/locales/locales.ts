import { readFileSync } from 'node:fs'
import { basename, dirname, extname, join, relative, sep } from 'node:path'
import { searchData } from '../../data/context/origins.js'
import { areSame, type Kept } from '../../dependencies/kept.js'
import type { Question } from '../../dependencies/reads.js'
import { decodeFile } from '../../engine/decode-file.js'
import type { Environment } from '../../engine/environment.js'
import { isFile } from '../../engine/file-loaders.js'
import { Catalog } from '../../gettext/catalog/catalog.js'
import { findCatalogs } from '../../gettext/catalog/find-catalogs.js'
import { installGettext } from '../../gettext/render/functions.js'
import { comparable, hreflangOf } from '../../gettext/render/locale-name.js'
import { loadTranslators } from '../../gettext/render/locales.js'
import type { Translator } from '../../gettext/render/translator.js'
import { ready } from '../../runtime/async/promises.js'
import { counterpartsIn } from './counterparts.js'
import { offerFilters } from '../filters/offer.js'
import { localeUrl, LocaleUrls } from './locale-urls.js'
import type { I18nOptions } from '../options.js'
import { pathUnder, withExtension } from '../outputs/output-paths.js'
import type { Document, Edition, PlaceInSite, Planned, Source } from '../stages.js'
import { isTopFile } from './top-files.js'
import { callOption } from '../user-options.js'

/** about.md and about.de.njk are one page in two languages. */
const pageOf = ({ source }: Pick<Document, 'source'>): string => withExtension(source.path, '')

/** The locales of one stream. It is loaded only for a build that has some. */
export class Locales {
  readonly translators: Translator[]
  /** With `localeFiles`: what a source's name may hold. That includes the locales that are not built this time. */
  private readonly names: Set<string>
  private readonly commonFiles = new Map<string, Source>()
  private readonly byLocale: Map<string, Translator>
  readonly urls: LocaleUrls

  constructor(
    private readonly options: I18nOptions,
    env: Environment,
    prefix: string,
    kept: Kept,
  ) {
    const { catalogs, sourceLocale = 'en', locales, localeFiles } = options
    this.translators = loadTranslators(catalogs, sourceLocale, locales, localeFiles, (path) => {
      const bytes = readFileSync(path)
      return kept.ofFile(path, bytes, () => Catalog.parse(bytes, path))
    })
    const named = localeFiles ? [...this.translators, ...(catalogs ? findCatalogs(catalogs) : [])] : []
    this.names = new Set(named.map(({ locale }) => comparable(locale)))
    this.byLocale = new Map(this.translators.map((one) => [one.locale, one]))
    this.urls = new LocaleUrls(
      [...this.byLocale.keys()],
      prefix,
      (locale, page, base) => this.editionOf(locale, page, base).path,
    )
    installGettext(env)
    offerFilters(env, { localeUrl })
  }

  /** What every page depends on, besides the messages that it asks for. */
  get signature(): unknown {
    return [[...this.names], this.translators.map(({ locale, paths }) => [locale, paths])]
  }

  translatorOf(locale: string): Translator {
    return this.byLocale.get(locale)!
  }

  /** about.de.md as about.md, and its locale. */
  withoutLocale(source: Source): [source: Source, locale?: string] {
    const parts = basename(source.path).split('.')
    const at = parts.findLastIndex(
      (part, index) => index > 0 && index < parts.length - 1 && this.names.has(comparable(part)),
    )
    if (at < 0) return [source]
    return [
      { ...source, path: join(dirname(source.path), parts.toSpliced(at, 1).join('.')) },
      comparable(parts[at]),
    ]
  }

  noteCommonFiles(sources: Source[]): void {
    for (const source of sources)
      if (this.options.localeFiles && this.withoutLocale(source).length === 1)
        this.commonFiles.set(pageOf({ source }), source)
  }

  /** The about.md of about.de.md. One that the glob has left out counts too, since it may be a draft. */
  commonFileOf(source: Source): Source | undefined {
    const known = this.commonFiles.get(pageOf({ source }))
    if (known) return known
    const [{ path }, locale] = this.withoutLocale({ ...source, path: source.origin })
    if (locale === undefined || !isFile(path)) return undefined
    return { ...source, origin: path, text: decodeFile(readFileSync(path), path), data: undefined }
  }

  textsIn(frontMatter: object = {}): string[] {
    const texts: string[] = []
    searchData(frontMatter, (value) => void (typeof value === 'string' && texts.push(value)))
    return texts
  }

  /** The front matter of about.de.md is German already, so `_(title)` lacks no translation there. */
  noteOwnTexts({ locale, ownTexts }: Document): void {
    const translator = ownTexts && this.translators.find((one) => comparable(one.locale) === locale)
    if (translator) for (const text of ownTexts) translator.ownTexts.add(text)
  }

  /** Gives the locales that each of some documents is rendered in. */
  localesAmong(documents: Document[]): (document: Document) => string[] {
    const taken = new Set(documents.flatMap((one) => (one.locale ? `${one.locale} ${pageOf(one)}` : [])))
    const all = [...this.byLocale.keys()]
    const serves = (one: Document, locale: string): boolean =>
      one.locale ? one.locale === locale : !taken.has(`${locale} ${pageOf(one)}`)
    return (one) => (taken.size === 0 ? all : all.filter((locale) => serves(one, comparable(locale))))
  }

  /** Where a page goes in one locale. */
  editionOf(locale: string, page: string, base: string): Edition {
    const path = relative(base, page).replaceAll(sep, '/')
    const source = this.translators[0].locale
    const scheme = this.options.path ?? ((locale: string) => (locale === source ? path : `${locale}/${path}`))
    const given = isTopFile(base, page) ? path : ready(callOption('i18n.path', () => scheme(locale, path)))
    const item = `the locale ${locale} from i18n.path`
    return {
      locale,
      hreflang: hreflangOf(locale),
      path: pathUnder(base, given, `index${extname(path)}`, item),
    }
  }

  /** Tells each output of the same page in the other locales. One that has the same as before keeps its list. */
  linkEditions(placed: Planned[]): void {
    const { localeFiles } = this.options
    const rankOf = ({ locale }: Edition): number => this.translators.indexOf(this.translatorOf(locale))
    for (const { base, outputs } of counterpartsIn(placed, localeFiles ? pageOf : (document) => document)) {
      const editions = outputs.map(({ edition }) => edition!).sort((a, b) => rankOf(a) - rankOf(b))
      for (const output of outputs) if (!areSame(output.editions ?? [], editions)) output.editions = editions
      if (localeFiles || outputs[0].listing) this.urls.add(base, editions)
    }
  }

  /** Answers what a page has asked at its last render, which also counts a missing message for the report. */
  answer(question: Question, locale: string, place: PlaceInSite): string | undefined {
    if ('url' in question) return this.urls.find(place, question.url, question.locale)
    if ('page' in question) return this.editionOf(locale, question.page, place.base).path
    return this.translatorOf(locale).translate(question.message)
  }

  report(): void {
    const counts = this.translators.flatMap((translator) => translator.report() ?? [])
    const { catalogs, locales } = this.options
    if (counts.length === 0 && !locales)
      console.warn(`gulp-njk: ${catalogs} has no catalog such as pl.po or pl/LC_MESSAGES/messages.po`)
    if (counts.length > 0) console.log(`gulp-njk: ${counts.join('; ')}`)
  }
}
