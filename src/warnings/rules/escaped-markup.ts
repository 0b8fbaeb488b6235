import type { NotedPrint } from '../../text/text-map.js'
import type { Finding, RenderFacts, RuleDefinition, ShownPage } from '../rule.js'
import { subjectOf } from '../values.js'
import { isFeed } from './html-in-feed.js'

const MARKUP = /<\/?[a-z][^]*>|&#?\w+;/i
/** In a string, a lone `<name>` may be prose. */
const ELEMENT = /<\/[a-z]\w*>|<(?:br|hr|img)\b[^>]*>/i
const ATTRIBUTE = /[\w-]\s*=\s*["']/
const SAMPLES = ['pre', 'code', 'textarea', 'samp', 'kbd', 'script']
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

/** Markup is escaped on purpose in a sample of code and in a feed, and so are tags in an attribute. */
function isMistakeAt(page: ShownPage, { start, end, isLoose }: NotedPrint, markup: string): boolean {
  const at = isLoose ? page.text.indexOf('&', start) : start
  if (at < 0 || at >= end || SAMPLES.includes(page.containerAt(at)?.name ?? '')) return false
  const kind = page.around(0, Math.min(at, 300)).tokens.some(isFeed) ? 'feed' : page.at(at).token?.kind
  return kind === 'text' || (kind === 'start' && !/<\/?[a-z]/i.test(markup))
}

function isAmongAttributes(page: ShownPage, { start, isLoose }: NotedPrint): boolean {
  const { token, attribute } = isLoose ? {} : page.at(start)
  return token?.kind === 'start' && !attribute
}

/** The set block or the string of the user's whose markup a value holds. */
function markupIn(value: string, facts: RenderFacts): { text: string; cause: string } | undefined {
  const isInValue = (one: string): boolean =>
    one.length <= 2 * value.length + 200 && holdsMarkupOf(value, one)
  const capture = facts.captures.find(isInValue)
  if (capture) return { text: capture, cause: 'a set block, which is escaped again' }
  const strings = facts.files().flatMap(({ outline }) => outline.vocabulary.markup.map((node) => node.value))
  const text = strings.find((one) => ELEMENT.test(one) && isInValue(one))
  return text ? { text, cause: 'a string, which is escaped' } : undefined
}

export const escapedMarkup: RuleDefinition = {
  about: 'A set block and a string give plain text, so their markup is escaped when it is printed.',
  followsValues: true,
  values: {
    print({ value, spot, template }, facts) {
      if (typeof value !== 'string') return undefined
      const markup = MARKUP.test(value) ? markupIn(value, facts) : undefined
      const mayBeAttributes = spot.quote === '' && ATTRIBUTE.test(value) && facts.files().includes(template)
      if (!markup && !mayBeAttributes) return undefined
      const showsIn: Finding['showsIn'] = (page, prints) => {
        if (mayBeAttributes && prints.some((print) => isAmongAttributes(page, print)))
          return {
            message: `${subjectOf(spot.label)} stands among the attributes of a tag, and its quotes are escaped`,
          }
        const isMistake = markup && prints.some((print) => isMistakeAt(page, print, markup.text))
        return !!isMistake && { message: `${subjectOf(spot.label)} holds the markup of ${markup.cause} here` }
      }
      return { at: spot, message: '', remedy: 'Add "| safe"', showsIn }
    },
  },
}
