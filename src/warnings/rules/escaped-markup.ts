import { escapeHtml } from '../../runtime/values/escape.js'
import type { Rule } from '../rule.js'
import { isWithin } from '../surroundings.js'
import { subjectOf } from '../values.js'

const MARKUP = /<\/?[a-z][^]*>|&#?\w+;/i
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
  const before = page.slice(0, at)
  const isInTag = before.lastIndexOf('<') > before.lastIndexOf('>') && /<\/?[a-z]/i.test(text)
  return at >= 0 && !isInTag && !isWithin(before, 'pre|code|textarea|samp|kbd')
}

export const escapedMarkup: Rule = {
  name: 'escaped-markup',
  about: 'A set block gives plain text, so its markup is escaped again when it is printed.',
  followsValues: true,
  sights: {
    print({ value, spot }, { captures }) {
      if (typeof value !== 'string' || !MARKUP.test(value)) return undefined
      const capture = captures.find(
        (one) => one.length <= 2 * value.length + 200 && holdsMarkupOf(value, one),
      )
      if (capture === undefined) return undefined
      const message = `${subjectOf(spot)} holds the markup of a set block, which is escaped again here. Add "| safe"`
      return { at: spot, message, showsIn: (page) => isMistakeIn(page, capture) }
    },
  },
}
