// Makes each escaped value literal text, by pinning all in it but letters and digits.
import type { Token } from '../../html/tokens.js'
import type { Parser } from '../../text/markdown-it.js'
import { rangeAt, type Range } from '../../text/ranges.js'
import { Origin, type Manuscript } from './manuscript.js'
import { EDGE, pin } from './pins.js'
import { HtmlFinder } from './stretches.js'

const SIGNS = /[^\p{L}\p{N}]+/gu
/** Markdown must see these to know `<{{ url }}>` for a link, and `<input{{ " hidden" }}>` for a tag. */
const SIGNS_OF_AUTOLINK = /[^\p{L}\p{N}:@.+-]+/gu
const SIGNS_OF_TAG = /[^\p{L}\p{N} :=.-]+/gu

/** Emphasis that ends or starts like this needs punctuation or a space beside it. */
const PICKY_END = /(_|[^\p{L}\p{N}*~][*~]+)$/u
const PICKY_START = /^(_|[*~]+[^\p{L}\p{N}*~])/u

const ESCAPES = /&(?:amp|lt|gt|quot|#39|#92);/g
const CHARACTERS = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'", '&#92;': '\\' }
const unescaped = (html: string): string =>
  html.replace(ESCAPES, (entity) => CHARACTERS[entity as keyof typeof CHARACTERS])

export function pinLiterals(script: Manuscript, parser: Parser): void {
  const { text } = script
  let tokens: Token[] | undefined

  function isAmongAttributes(at: number): boolean {
    // Spares most pages the parser.
    if (!/<[^<>]*$/.test(text.slice(Math.max(at - 500, 0), at))) return false
    tokens ??= new HtmlFinder(script, parser)
      .stretchesIn({ start: 0, end: text.length }, false)
      .flatMap((stretch) => stretch.tokens)
    const tag = rangeAt(tokens, at)
    if (tag?.kind !== 'start') return false
    return !text.slice(rangeAt(tag.attributes, at)?.start ?? at, at).includes('=')
  }

  function pinned({ start, end }: Range): string {
    const value = unescaped(text.slice(start, end))
    if (text[start - 1] === '<' && /^[^\s:@]+[:@]\S/.test(value)) return value.replace(SIGNS_OF_AUTOLINK, pin)
    if (isAmongAttributes(start)) return value.replace(SIGNS_OF_TAG, pin)
    return value.replace(SIGNS, (signs, at: number) => {
      const left = at === 0 && PICKY_END.test(script.before(start).slice(-8))
      const right = at + signs.length === value.length && PICKY_START.test(script.after(end))
      return (left ? EDGE : '') + pin(signs) + (right ? EDGE : '')
    })
  }

  script.edit(script.runsOf(Origin.literal).map((run) => ({ ...run, text: pinned(run) })))
}
