import { extname, relative, sep } from 'node:path'
import type { Environment } from '../engine/environment.js'
import { installGettext } from '../gettext/render/functions.js'
import { hreflangOf } from '../gettext/render/locale-name.js'
import { loadTranslators } from '../gettext/render/locales.js'
import type { Translator } from '../gettext/render/translator.js'
import { ready } from '../runtime/async/promises.js'
import type { I18nOptions } from './options.js'
import { pathUnder } from './output-paths.js'
import type { Edition, Output } from './stages.js'
import { callOption } from './user-options.js'

/** The locales of one stream. It is loaded only for a build that has some. */
export class Locales {
  readonly translators: Translator[]

  constructor(
    private readonly options: I18nOptions,
    env: Environment,
  ) {
    this.translators = loadTranslators(options.catalogs, options.sourceLocale ?? 'en', options.locales)
    installGettext(env)
  }

  /** Where a page goes in one locale. */
  editionOf(translator: Translator, page: string, base: string): Edition {
    const path = relative(base, page).replaceAll(sep, '/')
    const source = this.translators[0].locale
    const scheme = this.options.path ?? ((locale: string) => (locale === source ? path : `${locale}/${path}`))
    const { locale } = translator
    const given = ready(callOption('i18n.path', () => scheme(locale, path)))
    const item = `the locale ${locale} from i18n.path`
    return {
      translator,
      locale,
      hreflang: hreflangOf(locale),
      path: pathUnder(base, given, `index${extname(path)}`, item),
    }
  }

  /** A page in each locale. */
  outputsOf(page: Output, base: string): Output[] {
    const editions = this.translators.map((translator) => this.editionOf(translator, page.path, base))
    return editions.map((edition) => {
      const labels = [...(page.labels ?? []), edition.locale]
      return { ...page, path: edition.path, labels, edition, editions }
    })
  }

  report(): void {
    const counts = this.translators.flatMap((translator) => translator.report() ?? [])
    const { catalogs, locales } = this.options
    if (counts.length === 0 && !locales)
      console.warn(`gulp-njk: ${catalogs} has no catalog such as pl.po or pl/LC_MESSAGES/messages.po`)
    if (counts.length > 0) console.log(`gulp-njk: ${counts.join('; ')}`)
  }
}
