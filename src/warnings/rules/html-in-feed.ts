import { ancestorsOf, attributeOf, type Token } from '../../html/tokens.js'
import { indexFrom, type Range } from '../../text/ranges.js'
import type { Finding, RuleDefinition } from '../rule.js'

const FEED_TEXTS = ['description', 'content', 'summary', 'content:encoded']

export const isFeed = ({ name }: Token): boolean => name === 'rss' || name === 'feed'

/** The element of a feed that takes text, if a print has put an element into it. */
function textAround(tokens: Token[], { start, end }: Range): Token | undefined {
  let at = indexFrom(tokens, start - 1) + 1
  while (tokens[at]?.start < end && tokens[at].kind !== 'start') at++
  const parent = tokens[at]?.start < end ? tokens[at].parent : undefined
  if (!parent || !FEED_TEXTS.includes(parent.name) || !ancestorsOf(parent).some(isFeed)) return undefined
  return /xml|xhtml/.test(attributeOf(parent, 'type')?.value ?? '') ? undefined : parent
}

export const htmlInFeed: RuleDefinition = {
  about: 'A feed takes HTML as escaped text, and readers drop or refuse it as elements.',
  markup({ spot, value }) {
    if (spot.quote !== '' || !String(value).includes('<')) return undefined
    const showsIn: Finding['showsIn'] = (page, prints) => {
      const text = prints.map((print) => textAround(page.tokens, print)).find(Boolean)
      return !!text && { message: `this prints HTML as elements of the feed's <${text.name}>` }
    }
    return { at: spot, message: '', remedy: 'Add "| forceescape"', showsIn }
  },
}
