import { SafeString } from '../../runtime/values/safe-string.js'
import type { Finding, Rule, Sight, Story } from '../rule.js'
import { aroundBlock, aroundTag, withoutTemplateCode } from '../surroundings.js'

const OPEN_ATTRIBUTE = /<[a-z][\w-]*(?:[^<>"']|"[^"]*"|'[^']*')*?\s([\w:-]+)\s*=\s*(?:(")[^"]*|(')[^']*)$/i
/** A block that has had only text so far. */
const OPEN_BLOCK = /\{%[-+]?\s*block\s+([\w-]+)[^%]*%\}(?:(?!\{%)[^<>])*$/
/** Any filter but those that leave safe text safe, and its quotes as they are. */
const MAY_ESCAPE = /\|\s*(?!(?:capitalize|center|indent|safe|title|trim|truncate)\b)\w/

/** Translations are the one kind of safe text that the engine reports. */
function check({ value, spot, template }: Sight, story: Story): Finding | undefined {
  if (!(value instanceof SafeString) || !/["']/.test(value.val)) return undefined
  const { before, code } = aroundTag(template, spot)
  if (spot.use === 'text' && (!code.startsWith('{{') || MAY_ESCAPE.test(code))) return undefined
  const block = OPEN_BLOCK.exec(before)?.[1]
  const places = block === undefined ? [] : aroundBlock(block, template, story).map((around) => around.before)
  const [, name, double, quote = double] =
    [before, ...places].map((text) => OPEN_ATTRIBUTE.exec(withoutTemplateCode(text))).find(Boolean) ?? []
  if (quote === undefined || !value.val.includes(quote)) return undefined
  const entity = quote === '"' ? '&quot;' : '&#39;'
  const message = `a quote in the translation ${JSON.stringify(value.val.slice(0, 60))} ends the attribute ${name}. Write it as ${entity} in the catalog, or add "| forceescape"`
  return { at: spot, message }
}

export const translationQuote: Rule = {
  name: 'translation-quote',
  about: 'A translation is not escaped, so a quote in it ends the attribute that holds it.',
  sights: { print: check, text: check },
}
