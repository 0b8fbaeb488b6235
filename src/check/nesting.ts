// Elements that are never closed, and end tags that close nothing.
import { nearest } from '../errors/suggest.js'
import { hasOptionalEnd, hasOptionalStart, isEndedBy, isHeading, isVoid } from '../html/elements.js'
import type { Markup } from '../html/reader.js'
import { startsText, type Token } from '../html/tokens.js'
import type { MistakeAt } from './mistake.js'
import {
  forOpenComment,
  forParagraphEnd,
  forStrayEnd,
  forUnclosed,
  mayPairOtherwise,
} from './tag-searches.js'

/** What stands in one of these does not end a paragraph around it. */
const SHIELDS_PARAGRAPH = new Set(['button', 'object', 'template', 'noscript', 'select', 'svg', 'math'])
/** A page with more is broken by a loop, and the first show where. */
const MOST_MISTAKES = 50

interface Open {
  tag: Token
  /** Its place among the page's tags. */
  index: number
  isReported?: boolean
}

class Nesting {
  readonly mistakes: MistakeAt[] = []
  private readonly open: Open[] = []
  /** For each name, how many more start tags than end tags the page has. It tells which of two tags is at fault. */
  private readonly surplus = new Map<string, number>()
  /** The paragraphs that another element has ended, each with that element and the one around it. */
  private readonly ended: { start: Token; by: Token; parent: Open | undefined }[] = []

  constructor(private readonly markup: Markup) {
    const { tokens: tags, openComment } = markup
    for (const tag of tags) if (!tag.isComplete) this.count(tag.name, tag.kind === 'end' ? -1 : 1)
    for (let index = 0; index < tags.length && this.mistakes.length < MOST_MISTAKES; index++) {
      if (tags[index].kind === 'end') this.end(tags[index], index)
      else this.start(tags[index], index)
    }
    if (this.mistakes.length >= MOST_MISTAKES) return
    // A comment or a script that is left open takes the end tags of all the elements around it.
    if (openComment !== undefined) this.reportComment(openComment)
    else {
      const last = this.open.at(-1)
      const left = last && startsText(last.tag) ? [last] : this.open.filter(needsEnd)
      for (const element of left.slice(0, MOST_MISTAKES)) this.reportUnclosed(element, tags.length)
    }
  }

  private surplusOf(name: string): number {
    return this.surplus.get(name) ?? 0
  }

  private count(name: string, by: number): void {
    this.surplus.set(name, this.surplusOf(name) + by)
  }

  private start(tag: Token, index: number): void {
    const { open } = this
    if (isEndedBy('p', tag.name)) this.endParagraph(tag)
    if (hasOptionalEnd(tag.name) && open.at(-1)?.tag.name === tag.name) open.pop()
    if (!tag.isComplete) open.push({ tag, index })
  }

  private endParagraph(by: Token): void {
    const { open } = this
    const at = open.findLastIndex(({ tag }) => isEndedBy('p', tag.name) || SHIELDS_PARAGRAPH.has(tag.name))
    if (open[at]?.tag.name === 'p')
      this.ended.push({ start: open.splice(at, 1)[0].tag, by, parent: open[at - 1] })
  }

  private end(tag: Token, index: number): void {
    const { open } = this
    const at = open.findLastIndex((element) => element.tag.name === tag.name)
    if (at === -1) {
      if (!hasOptionalStart(tag.name)) this.reportStray(tag)
      return
    }
    const inner = open.slice(at + 1).filter(needsEnd)
    // With more end tags than start tags of its name, this one is too many, and the inner elements are innocent.
    if (inner.length > 0 && this.surplusOf(tag.name) < 0) return this.reportStray(tag)
    // What crosses an element that is already out of place follows from the same mistake.
    const isSequel = inner.length > 0 && open.some(({ isReported }) => isReported)
    open.length = at
    for (const element of inner.slice(-MOST_MISTAKES)) {
      const isClosedLater = this.surplusOf(element.tag.name) <= 0
      element.isReported ||= isClosedLater && isSequel
      this.reportUnclosed(element, index, isClosedLater ? tag : undefined)
      if (isClosedLater) open.push(element)
    }
  }

  private reportUnclosed(element: Open, until: number, crossing?: Token): void {
    if (element.isReported) return
    element.isReported = true
    const { markup } = this
    const { tag, index } = element
    const { name } = tag
    const inner = markup.tokens
      .slice(index + 1, until)
      .filter((one) => one.name === name && one.kind === 'start')
    let message = `<${name}> is never closed. Add </${name}>`
    if (crossing) message = `<${name}> is still open at </${crossing.name}>. Close the inner element first`
    else if (markup.html.endsWith('/>', tag.end))
      message += `, because "/>" does not close an element of HTML`
    else if (inner.length > 0) message = `this <${name}>, or one inside it, is never closed. Add </${name}>`
    if (!crossing) this.count(name, -1)
    // Either of two crossing elements may be the misplaced one, unless a file leaves this one open by itself.
    const searches = forUnclosed(markup, tag, inner).slice(0, crossing ? 1 : undefined)
    const doubt = crossing ? undefined : mayPairOtherwise(tag)
    this.mistakes.push({
      rule: 'unclosed-tag',
      subject: name,
      message,
      offset: tag.start,
      searches,
      doubt,
    })
  }

  private reportStray(tag: Token): void {
    const { name } = tag
    const innermost = this.open.at(-1)
    const paragraph = name === 'p' ? this.ended.findLast(({ parent }) => parent === innermost) : undefined
    let remedy = `. Remove it, or add its <${name}>`
    if (isVoid(name)) remedy = `, because <${name}> has no end tag. Remove it`
    else if (paragraph)
      remedy = `, because a paragraph cannot hold <${paragraph.by.name}> and has ended there`
    else if (innermost && this.isMeantFor(name, innermost.tag.name)) {
      remedy = `. Did you mean </${innermost.tag.name}>?`
      this.count(this.open.pop()!.tag.name, -1)
    }
    this.count(name, 1)
    this.mistakes.push({
      rule: 'stray-end-tag',
      subject: name,
      message: `</${name}> closes nothing${remedy}`,
      offset: tag.start,
      searches: paragraph
        ? forParagraphEnd(this.markup, paragraph.start, tag)
        : forStrayEnd(this.markup, tag),
      doubt: paragraph || isVoid(name) ? undefined : mayPairOtherwise(tag),
    })
  }

  private isMeantFor(written: string, open: string): boolean {
    const isAlike = (isHeading(written) && isHeading(open)) || nearest(written, [open]) !== undefined
    return isAlike && this.surplusOf(open) > 0
  }

  private reportComment(offset: number): void {
    const message = 'this comment is never closed, and hides the rest of the page. Add -->'
    this.mistakes.push({ rule: 'unclosed-tag', subject: '<!--', message, offset, searches: forOpenComment })
  }
}

const needsEnd = ({ tag }: Open): boolean => !hasOptionalEnd(tag.name)

export const nestingMistakesIn = (markup: Markup): MistakeAt[] => new Nesting(markup).mistakes
