import { isEdge } from './csv-delimiter.js'
import type { Row } from './csv-header.js'
import { hasRoomFor, HeapWatch, needRoomFor } from './memory.js'

export const EMPTY_ROW: Row = ['']

const SHARED_CELLS = 50_000
const SHARED_LENGTH = 40

/** In bytes, as the parser leaves them. A list of rows grows by half, while the old one is still there. */
const COST = { row: 220, cell: 48, character: 2, growth: 12 }

/** A delimiter inside quotes counts as a cell, so these figures may be too high. */
function measure(text: string, delimiter: string): { bytes: number; widest: number } {
  let [bytes, widest, cells, isQuoted] = [text.length * COST.character, 0, 0, false]
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === delimiter) {
      bytes += COST.cell
      widest = Math.max(widest, ++cells)
    } else if (character === '\n' && !isQuoted) {
      bytes += COST.row
      cells = 0
    } else if (character === '"') {
      isQuoted = !isQuoted && (text[at - 1] === '"' || isEdge(text, at - 1, -1, delimiter))
    }
  }
  return { bytes, widest }
}

/**
 * Where memory is short, gives what makes rows small as they come: without spare room, and with one string for equal
 * cells. That halves the parser's speed.
 */
export function rowKeeper(text: string, delimiter: string): ((row: Row) => Row) | undefined {
  const { bytes, widest } = measure(text, delimiter)
  if (hasRoomFor(bytes)) return undefined
  // The parser cannot be stopped inside a row.
  needRoomFor(widest * COST.cell)
  const heap = new HeapWatch()
  const shared = new Map<string, string>()
  const share = (cell: string): string => {
    if (cell.length > SHARED_LENGTH) return cell
    const known = shared.get(cell)
    if (known === undefined && shared.size < SHARED_CELLS) shared.set(cell, cell)
    return known ?? cell
  }
  let rows = 0
  return (row) => {
    heap.advance(row.length, ++rows * COST.growth + widest * COST.cell)
    return row.length === 1 && row[0] === '' ? EMPTY_ROW : row.map(share)
  }
}
