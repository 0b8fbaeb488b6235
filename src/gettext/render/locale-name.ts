interface LocaleName {
  language: string
  /** Only if the name states it, as `zh_Hant` and `sr@latin` do. */
  script?: string
  /** The region, and whatever follows it. */
  subtags: string[]
  /** What `@` adds besides a script, such as `valencia` or `euro`. */
  modifier?: string
}

/** The modifiers of gettext that name a script. */
const SCRIPTS = new Map([
  ['arabic', 'Arab'],
  ['cyrillic', 'Cyrl'],
  ['devanagari', 'Deva'],
  ['hebrew', 'Hebr'],
  ['iqtelif', 'Latn'],
  ['latin', 'Latn'],
  ['shaw', 'Shaw'],
])

/** The modifiers that a language tag has a variant for. */
const VARIANTS = new Map([
  ['ijekavian', 'ijekavsk'],
  ['valencia', 'valencia'],
])

let scriptNames: Intl.DisplayNames | undefined

/** Not every word of four letters is a script: `de_kids` is German. */
function scriptCalled(word = ''): string | undefined {
  if (!/^[a-z]{4}$/i.test(word)) return undefined
  const code = word[0].toUpperCase() + word.slice(1).toLowerCase()
  scriptNames ??= new Intl.DisplayNames('en', { type: 'script', fallback: 'none' })
  return scriptNames.of(code) && code
}

/** Reads `sr_RS.UTF-8@latin` and `sr-Latn-RS` alike. */
function parse(locale: string): LocaleName {
  const [language, ...subtags] = locale.replace(/[.@].*/, '').split(/[_-]/)
  const modifier = /@(.+)/.exec(locale)?.[1].toLowerCase() ?? ''
  const stated = scriptCalled(subtags[0])
  if (stated) subtags.shift()
  // A dialect may stand before the script, as in `sr@ijekavianlatin`.
  const word = [...SCRIPTS.keys()].find((word) => modifier.endsWith(word))
  const script = word ? SCRIPTS.get(word) : scriptCalled(modifier)
  const rest = script ? modifier.slice(0, -(word ?? modifier).length) : modifier
  return { language, script: stated ?? script, subtags, modifier: rest || undefined }
}

function subtagsOf(locale: string): string[] {
  const { language, script, subtags, modifier = '' } = parse(locale)
  return [language, script, ...subtags, VARIANTS.get(modifier)].filter((subtag) => !!subtag) as string[]
}

function longestTagOf(subtags: string[]): string | undefined {
  if (subtags.length === 0) return undefined
  try {
    Intl.getCanonicalLocales(subtags.join('-'))
    return subtags.join('-')
  } catch {
    return longestTagOf(subtags.slice(0, -1))
  }
}

const intlLocales = new Map<string, string | undefined>()

/** As much of the locale as Intl takes, if any: `pt-PT` for `pt_PT_ao90`. */
export function intlLocaleOf(locale: string): string | undefined {
  if (!intlLocales.has(locale)) intlLocales.set(locale, longestTagOf(subtagsOf(locale)))
  return intlLocales.get(locale)
}

/** The locale as HTML spells it: `pt-BR` for `pt_BR`, and `sr-Latn-RS` for `sr_RS@latin`. HTML also takes `x-pirate`. */
export const hreflangOf = (locale: string): string => intlLocaleOf(locale) ?? subtagsOf(locale).join('-')

/** The stated script, or else the usual one: `zh` is simplified, and `zh_TW` traditional. */
function scriptOf({ language, script, subtags }: LocaleName): string | undefined {
  if (script || !/^[a-z]{2,3}$/.test(language)) return script
  const region = /^([a-z]{2}|\d{3})$/.test(subtags[0] ?? '') ? subtags[0] : undefined
  return new Intl.Locale(language, { region }).maximize().script
}

/** The same for all spellings of a name. */
export const comparable = (locale: string): string => locale.replaceAll('-', '_').toLowerCase()

/** The two have one language, and write it differently. */
export function isInOtherScript(locale: string, other: string): boolean {
  const [first, second] = [locale, other].map((name) => parse(comparable(name)))
  return first.language === second.language && scriptOf(first) !== scriptOf(second)
}

/**
 * Those of the `known` locales that serve `locale`, as comparable names and the best first. They have its language and
 * script, and say nothing that it does not. As in GNU gettext, a modifier counts for more than a region.
 */
export function fallbacksOf(locale: string, known: readonly string[]): string[] {
  const own = comparable(locale)
  const wanted = parse(own)
  const detailsOf = ({ modifier, subtags }: LocaleName): string[] =>
    modifier ? [`@${modifier}`, ...subtags] : subtags
  const details = detailsOf(wanted)
  const serves = (other: LocaleName): boolean =>
    other.language === wanted.language &&
    detailsOf(other).every((detail) => details.includes(detail)) &&
    scriptOf(other) === scriptOf(wanted)
  const rankOf = (name: string): number => {
    const other = parse(name)
    const merits = [name === own, ...details.map((detail) => detailsOf(other).includes(detail)), other.script]
    return merits.reduce<number>((rank, merit) => rank * 2 + (merit ? 1 : 0), 0)
  }
  return [...new Set(known.map(comparable))]
    .filter((name) => name === own || serves(parse(name)))
    .sort((a, b) => rankOf(b) - rankOf(a))
}
