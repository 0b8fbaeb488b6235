import { escapeHtml } from '../../runtime/values/escape.js'
import type { Rule } from '../rule.js'
import { subjectOf } from '../values.js'

const MARKUP = /<\/?[a-z][^]*>|&#?\w+;/i
/** In a string, a lone `<name>` may be prose. */
const ELEMENT = /<\/[a-z]\w*>|<(?:br|hr|img)\b[^>]*>/i
const SAMPLE_TAG = /<\/?(?:pre|code|textarea|samp|kbd|script)(?=[\s>])/gi
const FIRST_WORD = /\S{1,20}/

const squeezed = (text: string): string => text.replace(/\s+/g, '')

/** Filters such as `trim` and `indent` may have changed its spaces on the way. */
function holdsMarkupOf(value: string, capture: string): boolean {
  const first = FIRST_WORD.exec(capture)?.[0]
  return (
    first !== undefined &&
    value.includes(first) &&
    MARKUP.test(capture) &&
    squeezed(value).includes(squeezed(capture))
  )
}

/** Markup is escaped on purpose in a sample of code, in an attribute and in a feed. */
function isMistakeIn(page: string, text: string): boolean {
  if (/<(rss|feed)[\s>]/.test(page.slice(0, 500))) return false
  const sample = escapeHtml(text.slice(text.search(MARKUP)).split('\n')[0].trim().slice(0, 80))
  const at = page.indexOf(sample)
  // To parse each page that has a suspect would double the time of a build.
  const before = page.slice(0, at)
  const isInTag = before.lastIndexOf('<') > before.lastIndexOf('>') && /<\/?[a-z]/i.test(text)
  return at >= 0 && !isInTag && (before.match(SAMPLE_TAG)?.at(-1)?.[1] ?? '/') === '/'
}

export const escapedMarkup: Rule = {
  name: 'escaped-markup',
  about: 'A set block and a string give plain text, so their markup is escaped when it is printed.',
  followsValues: true,
  values: {
    print({ value, spot }, facts) {
      if (typeof value !== 'string' || !MARKUP.test(value)) return undefined
      const isInValue = (one: string): boolean =>
        one.length <= 2 * value.length + 200 && holdsMarkupOf(value, one)
      const strings = (): string[] =>
        facts
          .files()
          .flatMap(({ outline }) => outline.vocabulary.markup.map((node) => node.value))
          .filter((text) => ELEMENT.test(text))
      const capture = facts.captures.find(isInValue)
      const text = capture ?? strings().find(isInValue)
      if (text === undefined) return undefined
      const message = `${subjectOf(spot)} holds the markup of ${capture ? 'a set block, which is escaped again' : 'a string, which is escaped'} here. Add "| safe"`
      return { at: spot, message, showsIn: (page) => isMistakeIn(page, text) }
    },
  },
}
