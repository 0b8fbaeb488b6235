import { readFileSync } from 'node:fs'
import { basename, dirname, extname, join, relative, sep } from 'node:path'
import { searchData } from '../data/context/origins.js'
import type { Question } from '../dependencies/reads.js'
import { decodeFile } from '../engine/decode-file.js'
import type { Environment } from '../engine/environment.js'
import { isFile } from '../engine/file-loaders.js'
import { findCatalogs } from '../gettext/catalog/find-catalogs.js'
import { installGettext } from '../gettext/render/functions.js'
import { comparable, hreflangOf } from '../gettext/render/locale-name.js'
import { loadTranslators } from '../gettext/render/locales.js'
import type { Translator } from '../gettext/render/translator.js'
import { ready } from '../runtime/async/promises.js'
import { counterpartsIn } from './counterparts.js'
import { offerFilters } from './filters/offer.js'
import { localeUrl, LocaleUrls } from './locale-urls.js'
import type { I18nOptions } from './options.js'
import { pathUnder, withExtension } from './output-paths.js'
import type { Document, Job, Edition, Planned, Output, Source } from './stages.js'
import { isTopFile, withTopFilesOnce } from './top-files.js'
import { callOption } from './user-options.js'

/** about.md and about.de.njk are one page in two languages. */
const pageOf = ({ source }: Pick<Document, 'source'>): string => withExtension(source.path, '')

/** The locales of one stream. It is loaded only for a build that has some. */
export class Locales {
  readonly translators: Translator[]
  /** With `localeFiles`: what a source's name may hold. That includes the locales that are not built this time. */
  private readonly names: Set<string>
  private readonly commonFiles = new Map<string, Source>()
  readonly urls: LocaleUrls

  constructor(
    private readonly options: I18nOptions,
    env: Environment,
    prefix: string,
  ) {
    const { catalogs, sourceLocale = 'en', locales, localeFiles } = options
    this.translators = loadTranslators(catalogs, sourceLocale, locales, localeFiles)
    const named = localeFiles ? [...this.translators, ...findCatalogs(catalogs)] : []
    this.names = new Set(named.map(({ locale }) => comparable(locale)))
    const byLocale = new Map(this.translators.map((one) => [one.locale, one]))
    this.urls = new LocaleUrls(
      [...byLocale.keys()],
      prefix,
      (locale, page, base) => this.editionOf(byLocale.get(locale)!, page, base).path,
    )
    installGettext(env)
    offerFilters(env, { localeUrl })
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
      if (this.withoutLocale(source).length === 1) this.commonFiles.set(pageOf({ source }), source)
  }

  /** The about.md of about.de.md. One that the glob has left out counts too, since it may be a draft. */
  commonFileOf(source: Source): Source | undefined {
    const known = this.commonFiles.get(pageOf({ source }))
    if (known) return known
    const [{ path }, locale] = this.withoutLocale({ ...source, path: source.origin })
    if (locale === undefined || !isFile(path)) return undefined
    return { ...source, origin: path, text: decodeFile(readFileSync(path), path), data: undefined }
  }

  /** The front matter of about.de.md is German already, so `_(title)` lacks no translation there. */
  noteOwnTexts({ locale, frontMatter = {} }: Document): void {
    const texts = this.translators.find((one) => comparable(one.locale) === locale)?.ownTexts
    if (texts) searchData(frontMatter, (value) => void (typeof value === 'string' && texts.add(value)))
  }

  /** The locales that each of some documents is rendered in. */
  translatorsOf(documents: Document[]): Map<Document, Translator[]> {
    const taken = new Set(documents.flatMap((one) => (one.locale ? `${one.locale} ${pageOf(one)}` : [])))
    const serves = (one: Document, locale: string): boolean =>
      one.locale ? one.locale === locale : !taken.has(`${locale} ${pageOf(one)}`)
    return new Map(
      documents.map((one) => [one, this.translators.filter(({ locale }) => serves(one, comparable(locale)))]),
    )
  }

  /** Where a page goes in one locale. */
  editionOf(translator: Translator, page: string, base: string): Edition {
    const path = relative(base, page).replaceAll(sep, '/')
    const source = this.translators[0].locale
    const scheme = this.options.path ?? ((locale: string) => (locale === source ? path : `${locale}/${path}`))
    const { locale } = translator
    const given = isTopFile(base, page) ? path : ready(callOption('i18n.path', () => scheme(locale, path)))
    const item = `the locale ${locale} from i18n.path`
    return {
      translator,
      locale,
      hreflang: hreflangOf(locale),
      path: pathUnder(base, given, `index${extname(path)}`, item),
    }
  }

  /** The outputs of some sources in each of their locales. */
  inEachLocale(held: Planned[]): Planned[] {
    const translators = this.translatorsOf(held.map(({ document }) => document))
    const inLocale = (page: Output, translator: Translator, base: string): Output => {
      const edition = this.editionOf(translator, page.path, base)
      return { ...page, path: edition.path, labels: [...(page.labels ?? []), edition.locale], edition }
    }
    const placed = held.map(({ document, outputs }) => ({
      document,
      outputs: withTopFilesOnce(
        document.source.base,
        outputs.flatMap((page) =>
          translators.get(document)!.map((one) => inLocale(page, one, document.source.base)),
        ),
      ),
    }))
    this.linkEditions(placed)
    return placed
  }

  /** Tells each output of the same page in the other locales. */
  linkEditions(placed: Planned[]): void {
    const { localeFiles } = this.options
    const rankOf = ({ translator }: Edition): number => this.translators.indexOf(translator as Translator)
    for (const { base, outputs } of counterpartsIn(placed, localeFiles ? pageOf : (document) => document)) {
      const editions = outputs.map(({ edition }) => edition!).sort((a, b) => rankOf(a) - rankOf(b))
      for (const output of outputs) output.editions = editions
      if (localeFiles || outputs[0].listing) this.urls.add(base, editions)
    }
  }

  /** Asks again what a page asked at its last render, which also counts its missing messages for the report. */
  givesAgain(job: Job, answers: Map<string, string | undefined>): boolean {
    const translator = job.output.edition!.translator as Translator
    const answerTo = (question: Question): string | undefined =>
      'url' in question
        ? this.urls.find(job, question.url, question.locale)
        : translator.translate(question.message)
    try {
      return [...answers].every(([question, answer]) => answerTo(JSON.parse(question) as Question) === answer)
    } catch {
      // Rendering the page reports the failure at its place.
      return false
    }
  }

  report(): void {
    const counts = this.translators.flatMap((translator) => translator.report() ?? [])
    const { catalogs, locales } = this.options
    if (counts.length === 0 && !locales)
      console.warn(`gulp-njk: ${catalogs} has no catalog such as pl.po or pl/LC_MESSAGES/messages.po`)
    if (counts.length > 0) console.log(`gulp-njk: ${counts.join('; ')}`)
  }
}
