// Keeps tag lines from ending a table, and values from leaving their cells.
import type { Edit } from '../../text/edits.js'
import { plainParser, type Parser } from '../../text/markdown-it.js'
import { codeIn, survey } from '../../text/markdown-survey.js'
import { rangeAt, type Range } from '../../text/ranges.js'
import { Origin, type Manuscript } from './manuscript.js'
import { pin } from './pins.js'

interface Row extends Range {
  /** Its bars, but for those that were printed into it. */
  bars: number[]
  /** The bars and line breaks that were printed into it. */
  inner: number[]
  /** Where the lines of tags begin that stand above it. */
  tagLines: number | undefined
}

/** A value lies deeper than the macro that prints it, and that deeper than the page. */
const depthAt = (script: Manuscript, at: number): number =>
  script.origins[at] & (Origin.printed | Origin.value)

/** The lines of the text. What is printed after a bar stays on that bar's line. */
function rowsOf(script: Manuscript): Row[] {
  const { text } = script
  const rows: Row[] = []
  let [start, depth] = [0, Infinity]
  let signs: number[] = []
  let tagLines: number | undefined
  for (const { index: at } of text.matchAll(/(?<!\\)\||\n|$/g)) {
    if (text[at] === '|') depth = Math.min(depth, depthAt(script, at))
    if (text[at] === '|' || depthAt(script, at) > depth) signs.push(at)
    else {
      const inner = signs.filter((sign) => depthAt(script, sign) > depth)
      if (script.is(at, Origin.afterTag) && /^[\s>]*$/.test(text.slice(start, at))) tagLines ??= start
      else {
        rows.push({
          start,
          end: at,
          inner,
          bars: signs.filter((sign) => depthAt(script, sign) === depth),
          tagLines,
        })
        tagLines = undefined
      }
      ;[start, depth, signs] = [at + 1, Infinity, []]
    }
  }
  return rows
}

/** The number of columns, if this is the line under a table's head. */
function columnsOf({ text }: Manuscript, row: Row | undefined): number {
  const line = row ? text.slice(row.start, row.end).replace(/^[\s>]+/, '') : ''
  if (!/^[|:-][ \t|:-]+$/.test(line)) return 0
  return survey(plainParser(), `${line}\n${line}`).filter(({ type }) => type === 'th_open').length
}

function cellsOf({ text }: Manuscript, { start, end, bars }: Row): number {
  const isEdge = (part: string): number => Number(/^[\s>]*$/.test(part))
  return bars.length + 1 - isEdge(text.slice(start, bars[0])) - isEdge(text.slice(bars.at(-1)! + 1, end))
}

export function mendTables(script: Manuscript, parser: Parser): void {
  const { text } = script
  if (!text.includes('|')) return
  const rows = rowsOf(script)
  const edits: Edit[] = []
  let code: Range[] | undefined
  let [columns, indent] = [0, '']
  rows.forEach((row, index) => {
    const { start, tagLines } = row
    const ownIndent = /^[ \t]*/.exec(text.slice(start, row.end))![0]
    const asHead = row.bars.length > 0 ? columnsOf(script, rows[index + 1]) : 0
    if (
      asHead > 0 &&
      (columns === 0 || tagLines !== undefined) &&
      !rangeAt((code ??= codeIn(parser, text)), start)
    )
      [columns, indent] = [asHead, ownIndent]
    else if (row.bars.length === 0) columns = 0
    else if (columns > 0 && tagLines !== undefined)
      edits.push({ start: tagLines, end: start + ownIndent.length, text: ownIndent && indent })
    // In a row that is too short without them, printed bars are meant to make cells.
    if (columns > 0 && cellsOf(script, row) >= columns)
      edits.push(...row.inner.map((at) => ({ start: at, end: at + 1, text: pin(text[at]) })))
  })
  script.edit(edits)
}
