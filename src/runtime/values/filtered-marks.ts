// A filter gets a macro's result without its marks. If it changes only white space, as `trim` does, they are put back.
import { edited } from '../../text/edits.js'
import { gapsBetween } from '../tracing/alignment.js'
import { Mark, MARK, markedText, MARKS, noteMarked } from './marks.js'
import { isSafe } from './safe-string.js'

/** The text of `result` with the marks of the text that it was made of. Undefined if they differ in more than white space. */
function withMarksOf(marked: string, result: string): string | undefined {
  let growth = 0
  const edits = gapsBetween(marked, result)?.map(({ start, end, text: { length } }) => {
    const space = result.slice(start + growth, start + growth + length)
    growth += length - (end - start)
    const marks = marked.slice(start, end).match(MARKS) ?? []
    // The mark of a tag stands for the line break after it.
    const kept = space.includes('\n') ? marks : marks.filter((mark) => mark !== MARK + Mark.tag)
    return { start, end, text: kept.join('') + space }
  })
  return edits && edited(marked, edits)
}

/** Gives what a filter has made of an input. */
export function keepingMarks(result: unknown, input: unknown): unknown {
  const marked = markedText(input)
  if (marked === undefined || !isSafe(result) || markedText(result) !== undefined) return result
  const text = withMarksOf(marked, result.val)
  return text === undefined ? result : noteMarked(result, text)
}
