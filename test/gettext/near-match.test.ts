import { expect } from 'chai'
import fc from 'fast-check'
import { nearMatcher } from '../../src/gettext/catalog/near-match.js'

function commonLength(a: Buffer, b: Buffer): number {
  let row = Array(b.length + 1).fill(0)
  for (const byte of a) {
    const next = [0]
    b.forEach((other, at) => next.push(byte === other ? row[at] + 1 : Math.max(row[at + 1], next[at])))
    row = next
  }
  return row.at(-1)
}

/** The rule itself, applied to every candidate. */
function nearestOf(candidates, { msgid, msgctxt }) {
  const signs = [...msgid]
  const runs = signs.slice(3).map((_, at) => signs.slice(at, at + 4).join(''))
  const scores = candidates.map((one) => {
    if (runs.length > 0 && !runs.some((run) => one.msgid.includes(run))) return 0
    const [a, b] = [Buffer.from(msgid), Buffer.from(one.msgid)]
    const bonus = one.msgctxt === undefined || one.msgctxt === msgctxt ? 0.00001 : 0
    return (2 * commonLength(a, b)) / (a.length + b.length) + bonus
  })
  const best = Math.max(...scores)
  return best > 0.6 ? candidates[scores.indexOf(best)] : undefined
}

describe('the index of near matches', () => {
  it('finds what a comparison with every candidate finds', () => {
    const message = fc.record({
      msgid: fc.string({
        unit: fc.constantFrom('a', 'b', 'A', 'ab ', 'ż', '😀'),
        minLength: 1,
        maxLength: 14,
      }),
      msgctxt: fc.constantFrom(undefined, 'x', 'y'),
    })
    const messages = fc.array(message, { maxLength: 40, size: 'max' })
    const property = fc.property(messages, messages, (candidates, wanted) => {
      const nearestTo = nearMatcher(candidates)
      for (const one of wanted) expect(nearestTo(one)).to.equal(nearestOf(candidates, one))
    })
    fc.assert(property, { seed: 1, numRuns: 150 })
  })

  it('finds the original of a reworded message among thousands that share most of its words', () => {
    const words = 'the page could not be saved because your session has ended please try again'.split(' ')
    const sentences = fc.sample(fc.shuffledSubarray(words, { minLength: 8 }), { seed: 1, numRuns: 3000 })
    const candidates = sentences.map((sentence, n) => ({ msgid: `${sentence.join(' ')} (${n})` }))
    const nearestTo = nearMatcher(candidates)
    for (const original of candidates.filter((_, n) => n % 30 === 29))
      expect(nearestTo({ msgid: original.msgid.replace(/\w+/, 'now') })).to.equal(original)
  })
})
