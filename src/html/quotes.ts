// A quote that is never closed takes the next one for its end, and so swallows tags.
import { edited } from '../text/edits.js'
import { readTags, type Markup } from './reader.js'
import type { Token } from './token.js'
import { typedValueOf } from './typed-text.js'

/** One open quote may hide the next, so the page is read again. */
const MOST_READINGS = 5

const NEXT_ATTRIBUTE = /\s[\w:@.-]+=$/

/** A value that runs into another attribute or out of its tag, and leaves the rest of the tag with a quote too many. */
function openQuotesIn(html: string, tag: Token): number[] {
  for (const attribute of tag.attributes) {
    const { value, end } = attribute
    if (!value.endsWith('=') && !(value.includes('>') && /\S/.test(html[end]))) continue
    const at = typedValueOf(html, attribute).start - 1
    if (!/["']/.test(html[at])) continue
    const rest = html.slice(end, tag.end)
    if (rest.split(html[at]).length % 2 === 0) return [at]
    // The quote that has ended it is open too, as in a loop.
    if (NEXT_ATTRIBUTE.test(value) && !/^(\s|\/?>)/.test(rest)) return [at, end - 1]
  }
  return []
}

/** The tags of a page as they were meant, and the offset of each quote that is never closed. */
export function readPastOpenQuotes(html: string): { markup: Markup; quotes: number[] } {
  const quotes: number[] = []
  let markup = readTags(html)
  for (let readings = 1; readings < MOST_READINGS; readings++) {
    const found: number[] = []
    for (const tag of markup.tokens) found.push(...openQuotesIn(markup.html, tag))
    if (found.length === 0 && markup.openQuote !== undefined) found.push(markup.openQuote)
    if (found.length === 0) break
    for (const at of found) quotes.push(at)
    // Without its quote, the value ends at the next space or with its tag.
    const spaces = found.map((start) => ({ start, end: start + 1, text: ' ' }))
    markup = readTags(edited(markup.html, spaces))
  }
  return { markup, quotes }
}
