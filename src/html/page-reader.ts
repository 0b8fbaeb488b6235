// Reads only the part of a page that one question needs.
import { lastFrom, rangeAt, type Range } from '../text/ranges.js'
import { tokensOf, type Token } from './tokens.js'
import { typedValueOf } from './typed-text.js'

/** To an HTML parser, CDATA ends at the first `>`. */
const CDATA = /<!\[CDATA\[[^]*?\]\]>/g
/** What changes how all up to its end is read or meant. A conditional comment is none: mail programs show what it holds. */
const CONTAINER = /<!--(?!\[if)|<(script|style|textarea|svg|symbol|pre|code|samp|kbd)[\s>]/gi
const endPatterns = new Map<string, RegExp>()

function endOf(name: string): RegExp {
  if (!endPatterns.has(name)) endPatterns.set(name, new RegExp(name ? `</${name}` : '-->', 'gi'))
  return endPatterns.get(name)!
}

/** The last tag up to an offset that follows another or starts a line. Any other may be a part of an attribute's value. */
function tagStartAt(html: string, offset: number): number {
  for (let at = html.lastIndexOf('<', offset), tries = 20; at > 0; at = html.lastIndexOf('<', at - 1)) {
    const isClear = /[a-z]/i.test(html[at + 1]) && /[>\n][ \t]*$/.test(html.slice(Math.max(at - 80, 0), at))
    if (isClear || --tries === 0) return at
  }
  return 0
}

const MOST_KEPT = 200
/** In place of a longer stretch the whole page is read, since that is done only once. */
const LONGEST = 4000
/** The pages of one layout have the same stretches. */
const kept = new Map<string, Token[]>()

/** Gives the tokens of a stretch from somewhere else, or by `read`. */
export type Recall = (html: string, read: (html: string) => Token[]) => Token[]

function tokensIn(html: string, recall: Recall | undefined): Token[] {
  if (kept.has(html)) return kept.get(html)!
  if (kept.size === MOST_KEPT) kept.clear()
  // A slice would keep its whole page in memory.
  const copy = ` ${html}`.slice(1)
  return kept.set(copy, recall ? recall(copy, tokensOf) : tokensOf(copy)).get(copy)!
}

export interface Stretch {
  /** Their offsets count from the stretch's own start. */
  tokens: Token[]
  /** Where it starts in the page. */
  start: number
}

interface Container extends Range {
  name: string
  reader?: PageReader
}

export class PageReader {
  private readonly containers: Container[] = []
  /** They are known up to here. */
  private known = 0
  private whole: Token[] | undefined

  constructor(
    readonly text: string,
    private readonly recall?: Recall,
  ) {}

  /** The outermost script, drawing or sample of code around an offset. A comment has an empty name. */
  containerAt(offset: number): Container | undefined {
    const { text: page, containers } = this
    while (this.known < offset) {
      CONTAINER.lastIndex = this.known
      const start = CONTAINER.exec(page)
      if (!start) this.known = Infinity
      else {
        const name = start[1]?.toLowerCase() ?? ''
        const end = endOf(name)
        end.lastIndex = start.index
        this.known = end.test(page) ? end.lastIndex : Infinity
        containers.push({ start: start.index, end: this.known, name })
      }
    }
    return rangeAt(containers, offset - 1)
  }

  /** A stretch with all the tags that the offsets from `start` to `end` touch. */
  around(start: number, end = start): Stretch {
    const page = this.text
    const from = this.containerAt(start)?.start ?? tagStartAt(page, start)
    // A `>` may stand in a later attribute, so the tag is sure to be over only where the next one starts.
    const next = page.indexOf('<', page.indexOf('>', end))
    const html = page.slice(from, next < end ? undefined : next)
    return html.length > LONGEST
      ? { tokens: this.tokens, start: 0 }
      : { tokens: tokensIn(html, this.recall), start: from }
  }

  /** The whole page is read for these, so they are for rare questions. */
  get tokens(): Token[] {
    return (this.whole ??= tokensOf(this.text.replace(CDATA, (data) => ' '.repeat(data.length))))
  }

  /** The tag, text or comment that an offset lies in, and the attribute whose value holds it. `valueEnd` counts in the page. */
  at(offset: number, end = offset): { token?: Token | undefined; attribute?: string; valueEnd?: number } {
    const { tokens, start } = this.around(offset, end)
    const [token, within] = [lastFrom(tokens, offset - start), offset - start]
    const attribute = lastFrom(token?.attributes ?? [], within - 1)
    if (!attribute || attribute.end === attribute.start + attribute.name.length) return { token }
    const value = typedValueOf(this.text.slice(start), attribute)
    const isInValue = value.start <= within && within <= value.end
    return isInValue ? { token, attribute: attribute.name, valueEnd: start + value.end } : { token }
  }

  /** The script around an offset, with a reader that takes its text for HTML. */
  scriptAt(offset: number): { start: number; reader: PageReader } | undefined {
    const script = this.containerAt(offset)
    if (script?.name !== 'script') return undefined
    const start = this.text.indexOf('>', script.start) + 1
    if (start === 0 || offset < start) return undefined
    return {
      start,
      reader: (script.reader ??= new PageReader(this.text.slice(start, script.end), this.recall)),
    }
  }
}
