// As in msgmerge, two texts are near if more than 60% of their bytes form a common subsequence, and they share a
// run of four characters.
import type { Message } from '../message.js'

const THRESHOLD = 0.6
const RUN = 4
/** Breaks a tie in favour of the same context. */
const CONTEXT_BONUS = 0.00001
/** Each letter of the alphabet is a kind of its own. */
const KINDS = 32
const WORD = 30
const FULL = 2 ** WORD - 1

/** A function that gives the length of the longest common subsequence with `text`, a word of columns at a time. */
function subsequenceCounter(text: Uint8Array): (other: Uint8Array) => number {
  const words = Math.ceil(text.length / WORD)
  const places = new Int32Array(256 * words)
  text.forEach((byte, at) => (places[byte * words + Math.floor(at / WORD)] |= 1 << (at % WORD)))
  const row = new Int32Array(words)
  return (other) => {
    row.fill(FULL)
    let length = 0
    for (let at = 0; at < other.length; at++) {
      const start = other[at] * words
      let carry = 0
      for (let word = 0; word < words; word++) {
        const matches = row[word] & places[start + word]
        const sum = row[word] + matches + carry
        carry = sum >>> WORD
        row[word] = (sum | (row[word] - matches)) & FULL
      }
      length += carry
    }
    return length
  }
}

function runsOf(text: string): Set<string> {
  const [runs, signs] = [new Set<string>(), [...text]]
  for (let at = 0; at + RUN <= signs.length; at++)
    runs.add(signs[at] + signs[at + 1] + signs[at + 2] + signs[at + 3])
  return runs
}

/** A function that counts how many of some runs each of `texts` has. */
function runCounter(texts: string[]): (runs: Set<string>) => Int32Array {
  const holders = new Map<string, number[]>()
  texts.forEach((text, index) => {
    for (const run of runsOf(text)) if (!holders.get(run)?.push(index)) holders.set(run, [index])
  })
  const counts = new Int32Array(texts.length)
  return (runs) => {
    counts.fill(0)
    for (const run of runs) {
      const indexes = holders.get(run) ?? []
      for (let at = 0; at < indexes.length; at++) counts[indexes[at]]++
    }
    return counts
  }
}

/** How many bytes of each kind each text has, one text after the other. */
function talliesOf(texts: Uint8Array[]): Int32Array {
  const tallies = new Int32Array(texts.length * KINDS)
  texts.forEach((text, index) => text.forEach((byte) => tallies[index * KINDS + (byte % KINDS)]++))
  return tallies
}

/** By how many bytes a tally differs from the one at an index. */
function differenceOf(tally: Int32Array, tallies: Int32Array, index: number): number {
  let difference = 0
  for (let kind = 0; kind < KINDS; kind++) difference += Math.abs(tally[kind] - tallies[index * KINDS + kind])
  return difference
}

/** A function that finds the candidate nearest to a message, if any is near. Of several as near, it gives the first. */
export function nearMatcher<Candidate extends Message>(
  candidates: Candidate[],
): (message: Message) => Candidate | undefined {
  const texts = candidates.map(({ msgid }) => Buffer.from(msgid))
  const lengths = Int32Array.from(texts, ({ length }) => length)
  const tallies = talliesOf(texts)
  const countRuns = runCounter(candidates.map(({ msgid }) => msgid))
  return ({ msgid, msgctxt }) => {
    if (candidates.length === 0) return undefined
    const text = Buffer.from(msgid)
    const runs = runsOf(msgid)
    const [commonLength, tally, shared] = [subsequenceCounter(text), talliesOf([text]), countRuns(runs)]
    const [{ length }, { size }] = [text, runs]
    let [nearest, best] = [-1, THRESHOLD]
    // The likeliest goes first, since its score rules out most others before they are compared.
    const first = likeliestOf(shared, lengths, length)
    for (let turn = -1; turn < lengths.length; turn++) {
      const index = turn < 0 ? first : turn
      if (size > 0 && shared[index] === 0) continue
      const total = length + lengths[index]
      // The bytes that may lie outside the common subsequence, if this one is to be as near as the best.
      const mostOdd = (1 - best + 2 * CONTEXT_BONUS) * total
      // An odd byte spoils at most `RUN` runs.
      if (Math.abs(length - lengths[index]) > mostOdd || size - shared[index] > RUN * mostOdd) continue
      if (differenceOf(tally, tallies, index) > mostOdd) continue
      const context = candidates[index].msgctxt
      const bonus = context === undefined || context === msgctxt ? CONTEXT_BONUS : 0
      const score = (2 * commonLength(texts[index])) / total + bonus
      if (score > best || (score === best && index < nearest)) [nearest, best] = [index, score]
    }
    return candidates[nearest]
  }
}

/** The index of the text that shares the most runs for its length. */
function likeliestOf(shared: Int32Array, lengths: Int32Array, length: number): number {
  let found = 0
  for (let index = 1; index < shared.length; index++)
    if (shared[index] * (length + lengths[found]) > shared[found] * (length + lengths[index])) found = index
  return found
}
