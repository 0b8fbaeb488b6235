import { SafeString } from '../../runtime/values/safe-string.js'
import type { Rule } from '../rule.js'
import { aroundTag } from '../surroundings.js'

const TEMPLATE_CODE = /\{\{[^]*?\}\}|\{%[^]*?%\}/g
const OPEN_ATTRIBUTE = /<[a-z][\w-]*(?:[^<>"']|"[^"]*"|'[^']*')*?\s([\w:-]+)\s*=\s*(?:(")[^"]*|(')[^']*)$/i

export const translationQuote: Rule = {
  name: 'translation-quote',
  about: 'A translation is not escaped, so a quote in it ends the attribute that holds it.',
  sights: {
    // Translations are the one kind of safe text that the engine reports.
    print({ value, spot, template }) {
      if (!(value instanceof SafeString) || !/["']/.test(value.val)) return undefined
      const [, name, double, quote = double] =
        OPEN_ATTRIBUTE.exec(aroundTag(template, spot).before.replace(TEMPLATE_CODE, '')) ?? []
      if (quote === undefined || !value.val.includes(quote)) return undefined
      const entity = quote === '"' ? '&quot;' : '&#39;'
      const message = `a quote in the translation ${JSON.stringify(value.val.slice(0, 60))} ends the attribute ${name}. Write it as ${entity} in the catalog, or add "| forceescape"`
      return { at: spot, message }
    },
  },
}
