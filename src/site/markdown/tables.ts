// Keeps tag lines from ending a table, and what is printed into a row from breaking its line.
import type { Edit } from '../../text/edits.js'
import { plainParser, type Parser } from '../../text/markdown-it.js'
import { codeIn, survey } from '../../text/markdown-survey.js'
import { rangeAt, type Range } from '../../text/ranges.js'
import { Origin, type Manuscript } from './manuscript.js'
import { EDGE, pin } from './pins.js'

const BREAK = EDGE + pin('\n') + EDGE

interface Row extends Range {
  hasBars: boolean
  /** The line breaks that were printed into its cells. */
  breaks: number[]
  /** Where the lines of tags begin that stand above it. */
  tagLines: number | undefined
}

/** A safe value lies deeper than the macro that prints it, and that deeper than the page. */
const depthAt = (script: Manuscript, at: number): number =>
  script.origins[at] & (Origin.printed | Origin.safe)

/** The lines of the text. What is printed after a bar stays on that bar's line. */
function rowsOf(script: Manuscript): Row[] {
  const { text } = script
  const rows: Row[] = []
  let [start, depth] = [0, Infinity]
  let breaks: number[] = []
  let tagLines: number | undefined
  for (const { index: at } of text.matchAll(/(?<!\\)\||\n|$/g)) {
    if (text[at] === '|') depth = Math.min(depth, depthAt(script, at))
    else if (depthAt(script, at) > depth) breaks.push(at)
    else {
      if (script.is(at, Origin.afterTag) && /^[\s>]*$/.test(text.slice(start, at))) tagLines ??= start
      else {
        rows.push({ start, end: at, hasBars: depth < Infinity, breaks, tagLines })
        tagLines = undefined
      }
      ;[start, depth, breaks] = [at + 1, Infinity, []]
    }
  }
  return rows
}

/** The row is the line under a table's head. */
function isRule({ text }: Manuscript, row: Row | undefined): boolean {
  const line = row ? text.slice(row.start, row.end).replace(/^[\s>]+/, '') : ''
  return /^[|:-][ \t|:-]+$/.test(line) && survey(plainParser(), `${line}\n${line}`)[0].type === 'table_open'
}

export function mendTables(script: Manuscript, parser: Parser): void {
  const { text } = script
  if (!text.includes('|')) return
  const rows = rowsOf(script)
  const edits: Edit[] = []
  let code: Range[] | undefined
  /** That of the table which is open. */
  let indent: string | undefined
  rows.forEach((row, index) => {
    const { start, tagLines, hasBars } = row
    const ownIndent = /^[ \t]*/.exec(text.slice(start, row.end))![0]
    const isHead =
      hasBars && (indent === undefined || tagLines !== undefined) && isRule(script, rows[index + 1])
    if (isHead && !rangeAt((code ??= codeIn(parser, text)), start)) indent = ownIndent
    else if (!hasBars) indent = undefined
    else if (indent !== undefined && tagLines !== undefined)
      edits.push({ start: tagLines, end: start + ownIndent.length, text: ownIndent && indent })
    if (indent !== undefined) for (const at of row.breaks) edits.push({ start: at, end: at + 1, text: BREAK })
  })
  script.edit(edits)
}
