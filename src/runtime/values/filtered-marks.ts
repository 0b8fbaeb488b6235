// A filter gets a macro's result without its marks. If it changes only white space, as `trim` does, they are put back.
import { gapsBetween } from '../tracing/alignment.js'
import { Mark, MARK, markedText, MARKS, noteMarked } from './marks.js'
import { isSafe } from './safe-string.js'

/** The text of `result` with the marks of the text that it was made of. Undefined if they differ in more than white space. */
function withMarksOf(marked: string, result: string): string | undefined {
  const gaps = gapsBetween(marked, result)
  if (!gaps) return undefined
  let [text, from, to] = ['', 0, 0]
  for (const gap of gaps) {
    const start = to + gap.start - from
    const space = result.slice(start, (to = start + gap.text.length))
    const marks = marked.slice(gap.start, gap.end).match(MARKS) ?? []
    // The mark of a tag stands for the line break after it.
    const kept = space.includes('\n') ? marks : marks.filter((mark) => mark !== MARK + Mark.tag)
    text += marked.slice(from, gap.start) + kept.join('') + space
    from = gap.end
  }
  return text + marked.slice(from)
}

/** Gives what a filter has made of an input. */
export function keepingMarks(result: unknown, input: unknown): unknown {
  const marked = markedText(input)
  if (marked === undefined || !isSafe(result) || markedText(result) !== undefined) return result
  const text = withMarksOf(marked, result.val)
  return text === undefined ? result : noteMarked(result, text)
}
