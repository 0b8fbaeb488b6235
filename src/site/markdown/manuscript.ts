// The seam between templates and Markdown: rendered text, with the origin of each character.
import type { Range } from '../../text/ranges.js'
import { aligned } from '../../runtime/tracing/alignment.js'
import { Mark, MARK } from '../../runtime/values/marks.js'
import type { Edit } from '../../text/edits.js'
import { withEdits, type Mapped, type TextMap } from '../../text/text-map.js'

/** A character with none of these was typed in the Markdown. */
export const Origin = {
  /** A macro, an include or a safe value has printed it. */
  printed: 1,
  /** Within that, it was typed as Markdown again: in a call's body, or in an included `.md` file. */
  authored: 2,
  safe: 4,
  /** It is part of a safe value with no tags, whose empty lines start no Markdown inside an element. */
  sealed: 8,
  /** It is part of finished HTML, such as a page's `content`. */
  finished: 16,
  /** It is a line break after a tag. */
  afterTag: 32,
  /** That tag begins a macro, a call's body or an included file. */
  opening: 64,
  /** It is part of an escaped value. In all else, that counts as the text around it does. */
  literal: 128,
} as const

/** Enough of a line to judge by. It keeps a huge line from costing its length at each value. */
const REACH = 500

/** What stands before an offset on its line, as far as `REACH`. */
export function lineBefore(text: string, at: number): string {
  const near = text.slice(Math.max(at - REACH, 0), at)
  return near.slice(near.lastIndexOf('\n') + 1)
}

interface Span {
  mark: string
  origin: number
  /** The span whose origin the text around it has. */
  outer: Span | undefined
  /** The length of the text at its start, not counting white space at the end. */
  filledBefore: number
}

function originWithin(mark: string, outer: Span, text: string): number {
  const { printed, authored, safe, sealed, finished, literal } = Origin
  const typed = outer.origin && printed | authored
  if (mark === Mark.typed) return typed
  if (mark === Mark.macro || mark === Mark.include) return printed
  if (mark === Mark.literal) return outer.origin | literal
  if (mark === Mark.html) return printed | safe | finished
  if (mark === Mark.safe) return printed | safe | (text.includes('<') ? 0 : sealed)
  // A call's body belongs to whoever called the macro.
  let macro: Span | undefined = outer
  while (macro && macro.mark !== Mark.macro) macro = macro.outer
  const callers = macro?.outer?.origin ?? 0
  return callers === printed ? printed : typed
}

export class Manuscript {
  text = ''
  origins: Uint8Array
  map: TextMap | undefined

  constructor(marked: Mapped) {
    const pieces: [start: number, origin: number][] = []
    const tags: [at: number, origin: number][] = []
    let span: Span = { mark: '', origin: 0, outer: undefined, filledBefore: -1 }
    let filled = 0
    marked.text.split(MARK).forEach((piece, index) => {
      const mark = index === 0 ? '' : piece[0]
      const text = piece.slice(index === 0 ? 0 : 1).replace(/\r\n?/g, '\n')
      if (mark === Mark.end) span = span.outer ?? span
      else if (mark === Mark.tag) {
        const opening = span.filledBefore === filled ? Origin.opening : 0
        tags.push([this.text.length + text.indexOf('\n'), Origin.afterTag | opening])
      } else if (mark)
        span = { mark, origin: originWithin(mark, span, text), outer: span, filledBefore: filled }
      pieces.push([this.text.length, span.origin])
      this.text += text
      if (/\S/.test(text)) filled = this.text.length
    })
    this.origins = new Uint8Array(this.text.length)
    pieces.forEach(([start, origin], index) => this.origins.fill(origin, start, pieces[index + 1]?.[0]))
    for (const [at, origin] of tags) this.origins[at] |= origin
    this.map = aligned(marked, this.text).map
  }

  is(at: number, origin: number): boolean {
    return (this.origins[at] & origin) !== 0
  }

  /** Some character of the range has the origin. */
  has({ start, end }: Range, origin: number): boolean {
    return this.origins.subarray(start, end).some((one) => one & origin)
  }

  /** The character was typed as Markdown, be it in the page, in a call's body or in an included file. */
  isTyped(at: number): boolean {
    return !this.is(at, Origin.printed) || this.is(at, Origin.authored)
  }

  /** The longest ranges whose characters all have an origin. */
  runsOf(origin: number): Range[] {
    const runs: Range[] = []
    const { origins } = this
    for (let at = 0; at < origins.length; at++) {
      const start = at
      while (at < origins.length && origins[at] & origin) at++
      if (at > start) runs.push({ start, end: at })
    }
    return runs
  }

  before(at: number): string {
    return lineBefore(this.text, at)
  }

  /** What stands after an offset on its line, as far as `REACH`. */
  after(at: number): string {
    return this.text.slice(at, at + REACH).split('\n', 1)[0]
  }

  /** Each match of a pattern within a range, as an edit that drops it. */
  matches(pattern: RegExp, { start, end }: Range = { start: 0, end: this.text.length }): Edit[] {
    return Array.from(this.text.slice(start, end).matchAll(pattern), ({ 0: found, index }) => ({
      start: start + index,
      end: start + index + found.length,
      text: '',
    }))
  }

  /** A new text has the origin of the first character that it replaces. */
  edit(edits: Edit[]): void {
    if (edits.length === 0) return
    const { text, map } = withEdits(this, edits)
    const origins = new Uint8Array(text.length)
    let [from, to] = [0, 0]
    for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
      origins.set(this.origins.subarray(from, edit.start), to)
      to += edit.start - from
      origins.fill(
        this.origins[edit.start] & ~(Origin.afterTag | Origin.opening),
        to,
        (to += edit.text.length),
      )
      from = edit.end
    }
    origins.set(this.origins.subarray(from), to)
    Object.assign(this, { text, map, origins })
  }
}
