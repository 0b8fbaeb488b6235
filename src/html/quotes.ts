// A quote that is never closed takes the next one for its end, and so swallows tags.
import { edited } from '../text/edits.js'
import { readTags, type Markup } from './reader.js'
import type { Token } from './token.js'
import { typedValueOf } from './typed-text.js'

/** One open quote may hide the next, so the page is read again. */
const MOST_READINGS = 5

/** The value runs into another attribute or out of its tag, and leaves the rest of the tag with a quote too many. */
function openQuoteIn(html: string, tag: Token): number | undefined {
  for (const attribute of tag.attributes) {
    const { value, end } = attribute
    if (!value.endsWith('=') && !(value.includes('>') && /\S/.test(html[end]))) continue
    const at = typedValueOf(html, attribute).start - 1
    if (/["']/.test(html[at]) && html.slice(end, tag.end).split(html[at]).length % 2 === 0) return at
  }
  return undefined
}

/** The tags of a page as they were meant, and the offset of each quote that is never closed. */
export function readPastOpenQuotes(html: string): { markup: Markup; quotes: number[] } {
  const quotes: number[] = []
  let markup = readTags(html)
  for (let readings = 1; readings < MOST_READINGS; readings++) {
    const found: number[] = []
    for (const tag of markup.tokens) {
      const at = openQuoteIn(markup.html, tag)
      if (at !== undefined) found.push(at)
    }
    if (found.length === 0 && markup.openQuote !== undefined) found.push(markup.openQuote)
    if (found.length === 0) break
    for (const at of found) quotes.push(at)
    // Without its quote, the value ends at the next space or with its tag.
    const spaces = found.map((start) => ({ start, end: start + 1, text: ' ' }))
    markup = readTags(edited(markup.html, spaces))
  }
  return { markup, quotes }
}
