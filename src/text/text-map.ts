// Who wrote each character of a text. A map is a tree that is worked out only as far as somebody asks it.
import { edited, type Edit } from './edits.js'
import { positionOf, startOfLine, type Place } from './position.js'
import { indexFrom, lastFrom, type Range } from './ranges.js'

/** The place in a template that a character was typed or printed at. */
export interface Writer extends Place {
  /** For a print: its value, if that is text. */
  value?: string | undefined
  /** For such a print: the prints that it is a part of, such as its macro's call. The innermost comes first. */
  around?: Place[] | undefined
  /** Markdown keeps no columns. The character was written within this many lines, from here on. */
  lines?: number
}

/** Something that was noted of one print, and the range that the print has in the text. */
export interface NotedPrint extends Range {
  note: object
  /** Markdown has moved it, so all that is known is that it lies within the range. */
  isLoose?: boolean
}

export interface TextMap {
  writerAt(offset: number): Writer | undefined
  /** The prints that have a note. One that is not in the text is missing, and one that is there twice comes twice. */
  notedPrints(): NotedPrint[]
  readonly hasNotes: boolean
}

/** A text, with its map if one is kept. */
export interface Mapped {
  text: string
  map?: TextMap | undefined
}

export interface Traced extends Mapped {
  map: TextMap
}

/** A page as it was rendered, before any later plugin has changed it. */
export interface Rendered extends Traced {
  /** Where the value of a print is written, if it stands once in the page's data files and front matter. */
  placeInData(value: string): Place | undefined
}

/** A range of a text that was made of the range `from` of another. */
export interface Piece extends Range {
  from: Range
  map: TextMap
  /** It is no copy, so each of its characters counts as the first of `from`. */
  isLoose?: boolean
  /** It stands just where `from` stood, so a print in there has not moved. */
  isEdit?: boolean
}

/** Where a print ends that starts in the piece at an index. It may go on through later pieces of the same text. */
function endOf(print: Range, pieces: Piece[], index: number): number {
  let last = pieces[index]
  for (let at = index + 1; at < pieces.length && print.end > last.from.end; at++)
    if (pieces[at].map === last.map) last = pieces[at]
  return last.isLoose ? last.end : Math.min(last.start + print.end - last.from.start, last.end)
}

function printsIn(
  pieces: Piece[],
  index: number,
  prints: NotedPrint[],
  taken: Set<NotedPrint>,
): NotedPrint[] {
  const { start, end, from, isLoose, isEdit } = pieces[index]
  const found: NotedPrint[] = []
  for (let at = indexFrom(prints, from.start - 1) + 1; prints[at]?.start <= from.end; at++) {
    const print = prints[at]
    // On the border of two pieces, a print with text belongs to the second, and an empty one to the first.
    if (taken.has(print) || (print.start === from.end && print.end > print.start)) continue
    taken.add(print)
    // One that starts in the midst of an edit and goes on has its own text only after that.
    const looseStart = isEdit && print.start > from.start && print.end > from.end ? end : start
    found.push({
      note: print.note,
      start: isLoose ? looseStart : start + print.start - from.start,
      end: endOf(print, pieces, index),
      isLoose: print.isLoose || (!!isLoose && !isEdit),
    })
  }
  return found
}

/** The map of a text that was put together from pieces of others. */
export class PiecedMap implements TextMap {
  private made: Piece[] | undefined

  /** `make` gives the pieces in order. It runs at the first question. */
  constructor(
    private make: (() => Piece[]) | undefined,
    readonly hasNotes: boolean,
  ) {}

  private get pieces(): Piece[] {
    this.made ??= this.make!()
    this.make = undefined
    return this.made
  }

  writerAt(offset: number): Writer | undefined {
    const piece = lastFrom(this.pieces, offset)
    return piece?.map.writerAt(piece.from.start + (piece.isLoose ? 0 : offset - piece.start))
  }

  notedPrints(): NotedPrint[] {
    if (!this.hasNotes) return []
    const known = new Map<TextMap, NotedPrint[]>()
    const taken = new Set<NotedPrint>()
    return this.pieces.flatMap((piece, index) => {
      if (!known.has(piece.map))
        known.set(
          piece.map,
          piece.map.notedPrints().sort((a, b) => a.start - b.start),
        )
      return printsIn(this.pieces, index, known.get(piece.map)!, taken)
    })
  }
}

/** A map that is made at the first question. */
export function lazyMap(make: () => TextMap, hasNotes: boolean): TextMap {
  const all = { start: 0, end: Infinity }
  return new PiecedMap(() => [{ ...all, from: all, map: make() }], hasNotes)
}

/** What stands in the place of a range: a text, or just its length. It may bring a map of its own. */
export interface Replacement extends Range {
  text: { length: number }
  map?: TextMap | undefined
}

export function piecesAfter(map: TextMap, edits: Replacement[]): Piece[] {
  const pieces: Piece[] = []
  let [done, at] = [0, 0]
  for (const { start, end, text, map: own } of edits.toSorted((a, b) => a.start - b.start)) {
    pieces.push({ start: at, end: (at += start - done), from: { start: done, end: start }, map })
    const made = own
      ? { from: { start: 0, end: text.length }, map: own }
      : { from: { start, end }, map, isLoose: true, isEdit: true }
    pieces.push({ start: at, end: (at += text.length), ...made })
    done = end
  }
  return [...pieces, { start: at, end: Infinity, from: { start: done, end: Infinity }, map }]
}

/** A text and its map after some edits. The text of an edit may bring a map of its own. */
export function withEdits(mapped: Mapped, edits: (Edit & Mapped)[]): Mapped {
  if (edits.length === 0) return mapped
  const text = edited(mapped.text, edits)
  const hasNotes = [mapped, ...edits].some(({ map }) => map?.hasNotes)
  const { map } = mapped
  return { text, map: map && new PiecedMap(() => piecesAfter(map, edits), hasNotes) }
}

/** The same after each match of a global pattern has been replaced. */
export function withReplaced(
  mapped: Mapped,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => Mapped,
): Mapped {
  const edits = Array.from(mapped.text.matchAll(pattern), (match) => ({
    ...replace(match),
    start: match.index,
    end: match.index + match[0].length,
  }))
  return withEdits(mapped, edits)
}

export function partOf({ text, map }: Mapped, from: Range): Mapped {
  const piece = map && { start: 0, end: from.end - from.start, from, map }
  return { text: text.slice(from.start, from.end), map: piece && new PiecedMap(() => [piece], map.hasNotes) }
}

/** Where the text `typed` was written, which stands at an offset. */
export function placeOfText(map: TextMap, offset: number, typed: string): Writer | undefined {
  const writer = map.writerAt(offset)
  if (!writer?.lines) return writer
  const { source, line, column, lines } = writer
  const found = source.indexOf(typed, startOfLine(source, line) + column - 1)
  const position = found >= 0 && positionOf(source, found)
  return position && position.line < line + lines ? { ...writer, ...position } : writer
}
