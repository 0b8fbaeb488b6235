// Plural-Forms is a rule for whole numbers. Unicode's rules, which Intl has, also know fractions: 1.5 is plural in
// German and singular in French.
import type { PluralRule } from './plural-rule.js'

/** They show every class of a language. Catalogs and Unicode disagree most about 0 and 1, so those come last. */
const WHOLE_NUMBERS = [...Array.from({ length: 199 }, (_, index) => index + 2), 0, 1]

const languages = new Map<string, { rules: Intl.PluralRules; classes: string[] }>()

function wholeNumberLike(fraction: number, locale: string): number | undefined {
  const language = /^[a-z]{2,3}(?![a-z])/i.exec(locale)?.[0] ?? 'en'
  if (!languages.has(language)) {
    // Without the second, an unknown language would get the rules of the machine's.
    const rules = new Intl.PluralRules([language, 'en'], { maximumFractionDigits: 20 })
    languages.set(language, { rules, classes: WHOLE_NUMBERS.map((number) => rules.select(number)) })
  }
  const { rules, classes } = languages.get(language)!
  return WHOLE_NUMBERS[classes.indexOf(rules.select(fraction))]
}

/** Which of a catalog's forms a count takes that is no whole number. */
export function formOfFraction(
  fraction: number,
  locale: string,
  rule: PluralRule,
  formCount: number,
): number {
  const like = wholeNumberLike(fraction, locale)
  if (like !== undefined) return rule(like)
  // Polish, Russian and Czech have a class for fractions alone. Where the catalog lacks it, the form of 2 is nearest.
  const taken = new Set(WHOLE_NUMBERS.map(rule))
  return Array.from({ length: formCount }, (_, form) => form).find((form) => !taken.has(form)) ?? rule(2)
}
