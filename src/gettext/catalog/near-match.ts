// As in msgmerge, two texts are near if more than 60% of their bytes form a common subsequence, and they share a
// run of four characters.
import type { Message } from '../message.js'
import { RunIndex } from './run-index.js'

const THRESHOLD = 0.6
/** Breaks a tie in favour of the same context. */
const CONTEXT_BONUS = 0.00001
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

/** A function that finds the candidate nearest to a message, if any is near. Of several as near, it gives the first. */
export function nearMatcher<Candidate extends Message>(
  candidates: Candidate[],
): (message: Message) => Candidate | undefined {
  const texts = candidates.map(({ msgid }) => Buffer.from(msgid))
  const runIndex = new RunIndex(candidates.map(({ msgid }) => msgid))
  return ({ msgid, msgctxt }) => {
    const text = Buffer.from(msgid)
    const commonLength = subsequenceCounter(text)
    let [nearest, best] = [-1, THRESHOLD]
    for (const index of runIndex.likest(msgid)) {
      const other = texts[index]
      const context = candidates[index].msgctxt
      const bonus = context === undefined || context === msgctxt ? CONTEXT_BONUS : 0
      const scoreOf = (common: number): number => (2 * common) / (text.length + other.length) + bonus
      if (scoreOf(Math.min(text.length, other.length)) < best) continue
      const score = scoreOf(commonLength(other))
      if (score > best || (score === best && index < nearest)) [nearest, best] = [index, score]
    }
    return candidates[nearest]
  }
}
