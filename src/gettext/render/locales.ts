import { relative, resolve, sep } from 'node:path'
import { Fault } from '../../errors/fault.js'
import { didYouMean } from '../../errors/suggest.js'
import { Catalog } from '../catalog/catalog.js'
import { findCatalogs, type CatalogFile } from '../catalog/find-catalogs.js'
import { comparable, fallbacksOf, isInOtherScript } from './locale-name.js'
import { Translator, type Domain } from './translator.js'

function noCatalogFor(locale: string, folder: string, found: CatalogFile[]): Fault {
  const reason = `i18n.locales: ${folder} has no catalog for "${locale}".`
  const other = found.find((file) => isInOtherScript(locale, file.locale))
  if (!other)
    return new Fault(
      reason +
        didYouMean(
          locale,
          found.map((file) => file.locale),
        ),
    )
  const name = relative(folder, other.path).split(sep)[0]
  return new Fault(
    `${reason} By its name, ${name} is in another script. Start a catalog with "msginit -i messages.pot -l ${locale} -o ${locale}.po", ` +
      `or rename ${name} to ${name.replace(other.locale, locale)} if it is written for ${locale}`,
  )
}

/** A translator for the source language, and then one for each other locale. */
export function loadTranslators(
  folder: string | undefined,
  sourceLocale: string,
  wanted: readonly string[] | undefined,
  mayLackCatalogs = false,
  read = Catalog.load,
): Translator[] {
  const found = folder === undefined ? [] : findCatalogs(resolve(folder))
  const known = found.map(({ locale }) => locale)
  const loaded = new Map<string, Catalog>()
  const load = ({ path, domain }: CatalogFile): Domain => {
    if (!loaded.has(path)) loaded.set(path, read(path))
    return { name: domain, catalog: loaded.get(path)! }
  }
  const others = [...new Set(wanted ?? known)].filter(
    (locale) => comparable(locale) !== comparable(sourceLocale),
  )
  const levelsOf = (names: string[]): Domain[][] =>
    names
      .map((name) => found.filter((file) => comparable(file.locale) === name).map(load))
      .filter((domains) => domains.length > 0)
  return [sourceLocale, ...others].map((locale) => {
    // A text in pt_BR needs no translation from pt.
    if (locale === sourceLocale) return new Translator(locale, levelsOf([comparable(locale)]), true)
    const levels = levelsOf(fallbacksOf(locale, known))
    if (levels.length === 0 && !mayLackCatalogs) throw noCatalogFor(locale, folder!, found)
    return new Translator(locale, levels)
  })
}
