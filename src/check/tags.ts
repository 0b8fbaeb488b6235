// A page's tags as they were meant, and what is wrong with them.
import { isPlaceholder } from '../html/placeholders.js'
import { readPastOpenQuotes } from '../html/quotes.js'
import type { Markup } from '../html/reader.js'
import { serverTagsIn } from '../html/server-tags.js'
import { rangeAt, type Range } from '../text/ranges.js'
import type { TextMap } from '../text/text-map.js'
import { mistakeAt, type Mistake } from './mistake.js'
import { nestingMistakesIn } from './nesting.js'

export interface Tags {
  page: string
  markup: Markup
  /** The offsets of the quotes that are never closed. */
  quotes: Set<number>
  /** The stretches that a mail service or a server may leave out. */
  branches: Range[]
}

export function tagsOf(page: string): Tags {
  const { html, branches } = serverTagsIn(page)
  const { markup, quotes } = readPastOpenQuotes(html)
  return { page, markup, quotes: new Set(quotes), branches }
}

/** Nobody here knows which branches are taken, so an element that one of them only opens or only closes is not judged. */
function withoutBranching({ markup, branches }: Tags): Markup {
  if (branches.length === 0) return markup
  const unsure = new Set<string>()
  for (const { name, start, partner, isComplete } of markup.tokens) {
    const branch = rangeAt(branches, start)
    if (branch && !isComplete && (!partner || rangeAt(branches, partner.start) !== branch)) unsure.add(name)
  }
  return { ...markup, tokens: markup.tokens.filter(({ name }) => !unsure.has(name)) }
}

export function tagMistakesIn(tags: Tags, map: TextMap | undefined): Mistake[] {
  const { page, markup } = tags
  const quotes = [...tags.quotes]
  const open = quotes.map((at) =>
    mistakeAt('unclosed-quote', `this quote is never closed. Add ${page[at]} at the end of the value`, at),
  )
  const repeats = markup.repeats.flatMap(({ tag, name, start }) => {
    const isUnclear = tag.attributes.some(
      (one) => isPlaceholder(one.name) || tags.quotes.has(one.start + one.name.length + 1),
    )
    const message = `<${tag.name}> has the attribute "${name}" twice, and a browser drops the second`
    return isUnclear ? [] : mistakeAt('duplicate-attribute', message, start, name)
  })
  return [...open, ...repeats, ...nestingMistakesIn(withoutBranching(tags), map)]
}
