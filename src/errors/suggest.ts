// A wrong suggestion sends the reader the wrong way, so a name is offered only if a slip of the hand explains it.
const LONGEST_WORD = 200

/** What each slip costs. Another letter, above all another first letter, more often makes another word. */
const SWAPPED = 2
const ADDED_OR_DROPPED = 2
const REPLACED = 3
const AT_FIRST_LETTER = 1

/** The cost that a word of this length can bear and still be recognised. */
function allowance(length: number): number {
  if (length < 4) return 2
  if (length < 6) return 3
  if (length < 8) return 4
  return length < 12 ? 5 : 6
}

/** The cheapest slips that turn `a` into `b`. */
function costOfSlips(a: string, b: string): number {
  const gap = (length: number): number => length && length * ADDED_OR_DROPPED + AT_FIRST_LETTER
  let before: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, j) => gap(j))
  for (let i = 1; i <= a.length; i++) {
    const row = [gap(i)]
    for (let j = 1; j <= b.length; j++) {
      const replaced = a[i - 1] === b[j - 1] ? 0 : REPLACED + (i === 1 && j === 1 ? AT_FIRST_LETTER : 0)
      row[j] = Math.min(Math.min(above[j], row[j - 1]) + ADDED_OR_DROPPED, above[j - 1] + replaced)
      if (j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], before[j - 2] + SWAPPED)
    }
    before = above
    above = row
  }
  return above[b.length]
}

/** `first_name`, `first-name` and `firstName` are one name. A path falls into its folders, stem and extension. */
const partsOf = (name: string): string[] =>
  name
    .toLowerCase()
    .replace(/[-_ ]/g, '')
    .split(/(?=[./])|(?<=[./])/)

/** A folder or an extension that two names share does not make them alike. */
function withoutSharedParts(a: string[], b: string[]): [string, string] {
  const most = Math.min(a.length, b.length) - 1
  let start = 0
  let end = 0
  while (start < most && a[start] === b[start]) start++
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++
  return [a.slice(start, a.length - end).join(''), b.slice(start, b.length - end).join('')]
}

/** `line1` and `line2` are two of a series. */
function haveOtherNumbers(a: string, b: string): boolean {
  const [first, second] = [a, b].map((name) => name.replace(/\D/g, ''))
  return first !== '' && second !== '' && first !== second
}

/** How unlikely it is that `a` was typed for `b`. Infinity if it is not plausible at all. */
function unlikeness(a: string, b: string): number {
  if (a === b) return a === '' ? Infinity : 0
  const length = Math.min(a.length, b.length)
  const allowed = allowance(length)
  const extraLetters = Math.abs(a.length - b.length)
  if (extraLetters * ADDED_OR_DROPPED > (length < 3 ? 0 : allowed) || haveOtherNumbers(a, b)) return Infinity
  const cost = costOfSlips(a, b)
  return cost <= allowed ? cost : Infinity
}

/** The known name that `word` is plausibly a misspelling of. Of equally likely names, the first. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined
  const parts = partsOf(word)
  let best: string | undefined
  let lowest = Infinity
  for (const name of known) {
    if (name === word || name.length > 2 * LONGEST_WORD) continue
    const cost = unlikeness(...withoutSharedParts(parts, partsOf(name)))
    if (cost < lowest) [best, lowest] = [name, cost]
  }
  return best
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const name = nearest(word, known)
  return name === undefined ? '' : ` Did you mean "${name}"?`
}
