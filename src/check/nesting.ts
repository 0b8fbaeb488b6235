// Elements that are never closed, and end tags that close nothing.
import { nearest } from '../errors/suggest.js'
import { hasOptionalEnd, hasOptionalStart, isEndedBy, isHeading, isVoid } from '../html/elements.js'
import type { Markup } from '../html/reader.js'
import { startsText, type Token } from '../html/tokens.js'
import type { TextMap } from '../text/text-map.js'
import { mistakeAt, type Mistake } from './mistake.js'
import { oddTagOf } from './odd-tag.js'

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
  readonly mistakes: Mistake[] = []
  private readonly open: Open[] = []
  /** For each name, how many more start tags than end tags the page has. It tells which of two tags is at fault. */
  private readonly surplus = new Map<string, number>()
  /** The paragraphs that another element has ended, each with that element and the one around it. */
  private readonly ended: { by: Token; parent: Open | undefined }[] = []
  private readonly blamed = new Set<Token>()

  constructor(
    private readonly markup: Markup,
    private readonly map: TextMap | undefined,
  ) {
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
      for (const element of left.slice(-MOST_MISTAKES).reverse()) this.reportUnclosed(element, tags.length)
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
    if (open[at]?.tag.name !== 'p') return
    open.splice(at, 1)
    this.ended.push({ by, parent: open[at - 1] })
  }

  private end(tag: Token, index: number): void {
    const { open } = this
    const at = open.findLastIndex((element) => element.tag.name === tag.name)
    if (at === -1) {
      if (!hasOptionalStart(tag.name)) this.reportStray(tag, index)
      return
    }
    const inner = open.slice(at + 1).filter(needsEnd)
    // With more end tags than start tags of its name, this one is too many, and the inner elements are innocent.
    if (inner.length > 0 && this.surplusOf(tag.name) < 0) return this.reportStray(tag, index)
    // What crosses an element that is already out of place follows from the same mistake.
    const isSequel = inner.length > 0 && open.some(({ isReported }) => isReported)
    open.length = at
    for (const element of inner.slice(-MOST_MISTAKES).reverse()) {
      const isClosedLater = this.surplusOf(element.tag.name) <= 0
      element.isReported ||= isClosedLater && isSequel
      this.reportUnclosed(element, index, isClosedLater ? tag : undefined)
      if (isClosedLater) open.splice(at, 0, element)
    }
  }

  /** The tag that lacks a partner, among the first of some tags and its namesakes. */
  private blame(tags: Token[]): ReturnType<typeof oddTagOf> {
    const namesakes = tags.filter(
      (tag) => tag.name === tags[0].name && !tag.isComplete && !this.blamed.has(tag),
    )
    const odd = oddTagOf(namesakes, this.markup.html, this.map)
    this.blamed.add(odd.tag)
    return odd
  }

  private reportUnclosed(element: Open, until: number, crossing?: Token): void {
    if (element.isReported) return
    element.isReported = true
    const { html, tokens } = this.markup
    const { name } = element.tag
    const { tag, isTied } = crossing
      ? { ...element, isTied: false }
      : this.blame(tokens.slice(element.index, until))
    let message = `<${name}> is never closed. Add </${name}>`
    if (crossing) message = `<${name}> is still open at </${crossing.name}>. Close the inner element first`
    else if (html.endsWith('/>', tag.end)) message += `, because "/>" does not close an element of HTML`
    else if (isTied) message = `this <${name}>, or one inside it, is never closed. Add </${name}>`
    if (!crossing) this.count(name, -1)
    this.mistakes.push({ ...mistakeAt('unclosed-tag', message, tag.start, `<${name}`), subject: name })
  }

  private reportStray(tag: Token, index: number): void {
    const { name } = tag
    const innermost = this.open.at(-1)
    const paragraph = name === 'p' ? this.ended.findLast(({ parent }) => parent === innermost) : undefined
    let remedy = `. Remove it, or add its <${name}>`
    let odd = { tag, isTied: false }
    if (isVoid(name)) remedy = `, because <${name}> has no end tag. Remove it`
    else if (paragraph)
      remedy = `, because a paragraph cannot hold <${paragraph.by.name}> and has ended there`
    else if (innermost && this.isMeantFor(name, innermost.tag.name)) {
      remedy = `. Did you mean </${innermost.tag.name}>?`
      this.count(this.open.pop()!.tag.name, -1)
    } else {
      const from = this.open.findLast(needsEnd)?.index ?? -1
      odd = this.blame(this.markup.tokens.slice(from + 1, index + 1).reverse())
    }
    this.count(name, 1)
    this.blamed.add(odd.tag)
    const message = `${odd.isTied ? `this </${name}>, or one before it,` : `</${name}>`} closes nothing${remedy}`
    this.mistakes.push({ ...mistakeAt('stray-end-tag', message, odd.tag.start, `</${name}`), subject: name })
  }

  private isMeantFor(written: string, open: string): boolean {
    const isAlike = (isHeading(written) && isHeading(open)) || nearest(written, [open]) !== undefined
    return isAlike && this.surplusOf(open) > 0
  }

  private reportComment(offset: number): void {
    const message = 'this comment is never closed, and hides the rest of the page. Add -->'
    this.mistakes.push(mistakeAt('unclosed-tag', message, offset, '<!--'))
  }
}

const needsEnd = ({ tag }: Open): boolean => !hasOptionalEnd(tag.name)

export const nestingMistakesIn = (markup: Markup, map: TextMap | undefined): Mistake[] =>
  new Nesting(markup, map).mistakes
