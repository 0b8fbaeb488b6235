/** A place in a file. Lines and columns count from 1. */
export interface Place {
  path: string
  /** Empty where the file's text is not kept. */
  source: string
  line: number
  column: number
}

const MOST_KEPT = 16
const LONG = 10_000
/** One text may have thousands of warnings, and each asks for its line. */
const kept = new Map<string, number[]>()

function lineStartsOf(text: string): number[] {
  let starts = kept.get(text)
  // An equal copy as the key would be compared character by character, at each call.
  if (starts && text.length > LONG && kept.delete(text)) kept.set(text, starts)
  if (starts) return starts
  if (kept.size === MOST_KEPT) kept.delete(kept.keys().next().value!)
  kept.set(text, (starts = [0]))
  for (let end = text.indexOf('\n'); end !== -1; end = text.indexOf('\n', end + 1)) starts.push(end + 1)
  return starts
}

/** The line and column of an offset, both from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const starts = lineStartsOf(text)
  let [low, high] = [0, starts.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (starts[middle] <= offset) low = middle
    else high = middle - 1
  }
  return { line: low + 1, column: offset - starts[low] + 1 }
}

/** The offset at which a line starts. The first is 1. */
export const startOfLine = (text: string, line: number): number =>
  lineStartsOf(text)[Math.max(line - 1, 0)] ?? text.length

export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}
