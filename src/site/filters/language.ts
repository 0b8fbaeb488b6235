// The language that a filter works in, which is never the machine's.
import { intlLocaleOf } from '../../gettext/render/locale-name.js'
import type { Context } from '../../runtime/templates/context.js'
import { jobIn } from '../render/render.js'

/** An imported macro does not see the page's variables, but its language is the page's too. */
export function languageIn(self: unknown): string {
  const context = self as Context | undefined
  const locale = context?.resolve?.('locale') ?? jobIn(context)?.variables.get('locale')
  return (typeof locale === 'string' && intlLocaleOf(locale)) || 'en'
}

/** Without the second locale, one that Intl lacks would become the machine's. */
export const orEnglish = (language: string): string[] => [language, 'en']

const collators = new Map<string, Intl.Collator>()

/** The order of two texts in a language, without regard to case. */
export function compareIn(language: string, a: string, b: string): number {
  if (!collators.has(language))
    collators.set(language, new Intl.Collator(orEnglish(language), { sensitivity: 'accent' }))
  return collators.get(language)!.compare(a, b)
}
