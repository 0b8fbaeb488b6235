// Takes the HTML that templates have printed out of Markdown's way, and puts it back afterwards.
import { seenLineOf } from '../../html/seen-text.js'
import { tokensOf } from '../../html/tokens.js'
import { aligned } from '../../runtime/tracing/alignment.js'
import { escapeHtml } from '../../runtime/values/escape.js'
import type { Edit } from '../../text/edits.js'
import type { Parser } from '../../text/markdown-it.js'
import type { Range } from '../../text/ranges.js'
import { partOf, withReplaced, type Mapped } from '../../text/text-map.js'
import { Origin, type Manuscript } from './manuscript.js'
import { pinsAsText } from './pins.js'
import { HtmlFinder, type Stretch } from './stretches.js'
import { isBlockTag, marginsIn } from './blocks.js'

// A placeholder is a tag that Markdown treats as it would the HTML: one starts a block, and the other stands in a line.
// That one has no space, which would end an address.
const PLACEHOLDER = /<(?:hr )?njk-held-(\d+)>(?:<\/njk-held>)?/g
const ESCAPED = /<p>&lt;hr njk-held-(\d+)&gt;<\/p>|&lt;(?:hr )?njk-held-(\d+)&gt;(?:&lt;\/njk-held&gt;)?/g
const IN_ADDRESS = /%3Cnjk-held-(\d+)%3E%3C\/njk-held%3E/g

export const hasHeldBlock = (text: string): boolean => text.includes('<hr njk-held-')

export class HeldHtml {
  private readonly pieces: Mapped[] = []

  get isEmpty(): boolean {
    return this.pieces.length === 0
  }

  /** `trim` takes white space from the range's text. */
  hold(script: Manuscript, range: Range, isBlock: boolean, trim: (html: string) => string = String): string {
    const part = partOf(script, range)
    const number = this.pieces.push(this.restoreMapped(aligned(part, trim(part.text)))) - 1
    return isBlock ? `<hr njk-held-${number}>` : `<njk-held-${number}></njk-held>`
  }

  restore(text: string, show: (html: string, at: number) => string = String): string {
    if (this.isEmpty) return text
    return text.replace(PLACEHOLDER, (typed, number: number, at: number) =>
      show(this.pieces[number]?.text ?? typed, at),
    )
  }

  private restoreMapped(mapped: Mapped): Mapped {
    if (this.isEmpty) return mapped
    return withReplaced(mapped, PLACEHOLDER, ([text, number]) => this.pieces[Number(number)] ?? { text })
  }

  /** Markdown escapes a placeholder in an attribute, and everywhere if it takes no HTML. */
  restoreInHtml(html: Mapped, takesHtml: boolean): Mapped {
    if (this.isEmpty) return html
    const piece = ([, block, inline]: RegExpExecArray): Mapped => this.pieces[Number(block ?? inline)]
    const escaped = (match: RegExpExecArray): Mapped => ({ text: escapeHtml(piece(match).text) })
    const inText = withReplaced(html, ESCAPED, takesHtml ? escaped : piece)
    return this.restoreMapped(withReplaced(inText, IN_ADDRESS, escaped))
  }

  /** The text has nothing but components, and they have several lines. Nobody indents such a call to show code. */
  isOnlyComponents(text: string): boolean {
    return (
      hasHeldBlock(text) &&
      text.replace(PLACEHOLDER, '').trim() === '' &&
      this.restore(text.trim()).includes('\n')
    )
  }

  asText(text: string): string {
    return this.restore(text, (html) => pinsAsText(seenLineOf(tokensOf(html))))
  }
}

/** A range without the white space at its ends. */
function trimmed({ text }: Manuscript, { start, end }: Range): Range {
  const part = text.slice(start, end)
  return { start: end - part.trimStart().length, end: start + part.trimEnd().length }
}

/** Finished HTML, such as another page's content or a translation with tags, is held as a whole. */
export function holdFinished(script: Manuscript, held: HeldHtml): void {
  const runs = script.runsOf(Origin.finished).map((run) => trimmed(script, run))
  script.edit(
    runs.flatMap(({ start, end }) => {
      const html = script.text.slice(start, end)
      const isAlone = !/\S/.test(script.before(start) + script.after(end))
      const isBlock =
        (isAlone && html.includes('\n')) ||
        tokensOf(html).some(({ kind, name }) => kind === 'start' && isBlockTag(name))
      return html ? { start, end, text: held.hold(script, { start, end }, isBlock) } : []
    }),
  )
}

/** What a macro, an include or a safe value has printed. */
interface Print extends Range {
  /** Without the white space at its ends. */
  filled: Range
  /** That of the list or the quote in which it stands. */
  margin: string
}

/** The edit that holds one stretch of a print. It takes along the white space that would set it apart. */
function holding(script: Manuscript, held: HeldHtml, stretch: Stretch, print: Print): Edit | [] {
  const { text } = script
  let { start, end } = stretch
  const isFirst = start === print.filled.start
  const isLast = end === print.filled.end
  // What stands beside it as the author sees the line, and what does in the output.
  const before = script.before(isFirst ? print.start : start)
  const after = script.after(isLast ? print.end : end)
  const indent = script.before(start)
  const isAlone = !/\S/.test(indent + script.after(end)) && !/\p{L}|\|/u.test(before + after)
  const isOneTag = stretch.tokens.length === 1
  const isBlock = stretch.isBlock || (isAlone && (isOneTag || text.slice(start, end).includes('\n')))

  // Within a line, a call's body stays Markdown, and `(<a b>)` is the address of a link.
  if (!isBlock && script.has(stretch, Origin.authored)) return []
  if (isOneTag && text.endsWith('](', start)) return []

  const isInLine = !isBlock && (/\S/.test(after) || (isFirst && before !== ''))
  const isAfterMargin = before !== '' && !/\p{L}/u.test(before)
  const isIndented = !/\S/.test(indent) && script.is(start - 1, Origin.printed)
  const typedMargin =
    script.isTyped(start - indent.length - 1) && indent.startsWith(print.margin) ? print.margin.length : 0
  if (isFirst && (isInLine || isAfterMargin)) start = print.start
  else if (isIndented && (isFirst || / {4}|\t/.test(indent) || stretch.tokens[0].kind === 'end'))
    start = Math.max(print.start, start - indent.length + typedMargin)
  if (isLast && isInLine) end = print.end

  const trim = (html: string): string => (isBlock ? html.replace(/^\s*\n/, '') : html)
  return { start, end, text: held.hold(script, { start, end }, isBlock, trim) }
}

/** Text between the elements of an indented component is no code either. */
function dedents(script: Manuscript, print: Print, holds: Edit[]): Edit[] {
  const { filled } = print
  const width = Math.min(script.before(filled.start).length, filled.start - print.start)
  if (!/(\t| {4})$/.test(script.text.slice(filled.start - width, filled.start))) return []
  let next = 0
  return script.matches(new RegExp(`^[ \\t]{1,${width}}`, 'gm'), print).filter(({ start, end }) => {
    while (holds[next]?.end <= start) next++
    return !(holds[next]?.start < end) && !script.is(start, Origin.authored | Origin.safe)
  })
}

export function holdPrinted(script: Manuscript, held: HeldHtml, parser: Parser): void {
  const runs = script
    .runsOf(Origin.printed)
    .filter(({ start, end }) => script.text.slice(start, end).includes('<'))
  if (runs.length === 0) return
  const finder = new HtmlFinder(script, parser)
  const marginAt = marginsIn(script.text, parser)
  script.edit(
    runs.flatMap((run) => {
      const print = { ...run, filled: trimmed(script, run), margin: marginAt(run.start) }
      const holds = finder
        .stretchesIn(run, true, print.margin)
        .flatMap((stretch) => holding(script, held, stretch, print))
      return holds.length === 0 ? [] : [...holds, ...dedents(script, print, holds)]
    }),
  )
}

/** A block that has nothing but HTML, such as tags for the head, gets no paragraph. */
export function holdIfOnlyHtml(script: Manuscript, held: HeldHtml, parser: Parser): void {
  const { text } = script
  if (!/^\s*</.test(text)) return
  const stretches = new HtmlFinder(script, parser).stretchesIn({ start: 0, end: text.length }, false)
  const ends = [0, ...stretches.map(({ end }) => end)]
  if (ends.some((end, index) => /\S/.test(text.slice(end, stretches[index]?.start)))) return
  const whole = { start: 0, end: text.length }
  script.edit([{ ...whole, text: `${held.hold(script, trimmed(script, whole), true)}\n` }])
}
