// A text keeps its map through whatever changes only its white space, such as `trim` and `indent`.
import {
  PiecedMap,
  piecesAfter,
  type Mapped,
  type Replacement,
  type TextMap,
  type Traced,
} from '../../text/text-map.js'
import { MARK } from '../values/marks.js'

const MARK_START = MARK.charCodeAt(0)

/** The end of the white space, the control characters and the marks that begin at an offset. */
function endOfGap(text: string, start: number): number {
  let at = start
  for (let code = text.charCodeAt(at); code <= 32 || code === MARK_START; code = text.charCodeAt(at))
    at += code === MARK_START ? MARK.length + 1 : 1
  return at
}

/** The gaps in which two texts differ. Undefined if they differ in more. */
export function gapsBetween(before: string, after: string): Replacement[] | undefined {
  const gaps: Replacement[] = []
  for (let [a, b] = [0, 0]; ;) {
    for (; before.charCodeAt(a) === after.charCodeAt(b) && before.charCodeAt(a) !== MARK_START; b++) a++
    if (a >= before.length && b >= after.length) return gaps
    const [end, next] = [endOfGap(before, a), endOfGap(after, b)]
    if (end === a && next === b) return undefined
    gaps.push({ start: a, end, text: { length: next - b } })
    ;[a, b] = [end, next]
  }
}

/** The map of a text that was made of a traced one. It knows nothing if more than white space has changed. */
export function mapFor({ text, map }: Traced, result: string): TextMap {
  if (text === result) return map
  return new PiecedMap(() => {
    const gaps = gapsBetween(text, result)
    return gaps ? piecesAfter(map, gaps) : []
  }, map.hasNotes)
}

/** A text that was made of another, with what that leaves of its map. */
export const aligned = ({ text, map }: Mapped, result: string): Mapped => ({
  text: result,
  map: map && mapFor({ text, map }, result),
})
