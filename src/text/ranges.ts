/** A part of a text, by its offsets. */
export interface Range {
  start: number
  end: number
}

/** The index of the last of some ranges that starts at an offset or before it, or else -1. They are in order. */
export function indexFrom(ranges: Range[], offset: number): number {
  let [low, high] = [-1, ranges.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (ranges[middle].start <= offset) low = middle
    else high = middle - 1
  }
  return low
}

export const lastFrom = <One extends Range>(ranges: One[], offset: number): One | undefined =>
  ranges[indexFrom(ranges, offset)]

/** The range that holds an offset, among some that are in order and do not overlap. */
export function rangeAt<One extends Range>(ranges: One[], offset: number): One | undefined {
  const range = lastFrom(ranges, offset)
  return range && offset < range.end ? range : undefined
}
