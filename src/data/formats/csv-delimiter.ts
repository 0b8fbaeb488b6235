import { findWideRow, isFilled, looksLikeProse } from './csv-header.js'
import { DataFault, offsetOfLine } from './fault.js'

const NAMES: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs' }
const SAMPLE_LENGTH = 100_000
const QUOTED_CELL = /(^|[,;\t\n]) *"[^"]*(?:""[^"]*)*(?:"|$)/g

interface Fit {
  delimiter: string
  line: number
  /** Compared in order: the rows that it splits, the rows that match the header, not being the commas of prose, the columns. */
  scores: number[]
}

/** Whether a cell ends at the nearest character from `start` on, in the direction of `step`, that is no padding. */
export function isEdge(text: string, start: number, step: number, delimiter: string): boolean {
  let at = start
  while (text[at] !== delimiter && (text[at] === ' ' || text[at] === '\t')) at += step
  return [delimiter, '\n', undefined].includes(text[at])
}

function fitOf(lines: string[], delimiter: string): Fit[] {
  const rows = lines.map((line) => line.split(delimiter))
  const header = findWideRow(rows)
  if (header === -1) return []
  const width = rows[header].length
  const table = rows.slice(header).filter((row) => /[^\s,;]/.test(row.join('')))
  const split = table.reduce((sum, row) => sum + (row.length > 1 ? 1 : -1), 0)
  const misfits = table.filter((row) => row.length !== width).length
  return [
    {
      delimiter,
      line: header + 1,
      scores: [split, -misfits, looksLikeProse(lines[header], delimiter) ? 0 : 1, width],
    },
  ]
}

function compare(a: Fit, b: Fit): number {
  return b.scores.map((score, index) => score - a.scores[index]).find((difference) => difference !== 0) ?? 0
}

function delimiterOfOneColumn(text: string, lines: string[], usual: string): string {
  const filled = lines.filter((line) => isFilled([line]))
  if (filled.length > 1 && filled.every((line) => line.includes('|'))) {
    throw new DataFault(
      'the cells seem to be separated by "|". If so, add a first line sep=|',
      text.indexOf('|'),
    )
  }
  // A spreadsheet may have saved empty columns beside the one.
  return /^[,;\t]|[,;\t]$/.exec(filled[0] ?? '')?.[0] ?? usual
}

/** The delimiter that makes the best table of the text's beginning. `usual` is that of the file's extension. */
export function detectDelimiter(text: string, usual: string): string {
  const lines = text.slice(0, SAMPLE_LENGTH).replace(QUOTED_CELL, '$1q').split('\n')
  if (text.length > SAMPLE_LENGTH && lines.length > 1) lines.pop()
  const fits = Object.keys(NAMES).flatMap((delimiter) => fitOf(lines, delimiter))
  const startsWithOneCell = !/[,;]/.test(lines[0]) && lines[1]?.trim() !== ''
  if (usual === '\t' && (startsWithOneCell || fits.some((fit) => fit.delimiter === usual))) return usual
  const [best, second] = fits.sort(compare)
  if (!best) return delimiterOfOneColumn(text, lines, usual)
  if (second && compare(best, second) === 0) {
    throw new DataFault(
      `both ${NAMES[best.delimiter]} and ${NAMES[second.delimiter]} could be the delimiter. ` +
        `Add a first line such as sep=${second.delimiter === '\t' ? best.delimiter : second.delimiter} to say which`,
      offsetOfLine(text, best.line),
    )
  }
  return best.delimiter
}
