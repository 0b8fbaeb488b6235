import { isTrusted } from '../../runtime/calls/trust.js'
import type { Check, RuleDefinition } from '../rule.js'
import { showing } from '../showing.js'
import { asText, subjectOf } from '../values.js'

export const printedFunction: RuleDefinition = {
  about: 'A function or a macro that is printed and not called gives its JavaScript.',
  followsValues: true,
  values: asText<Check>(({ value, spot }) => {
    if (typeof value !== 'function') return undefined
    // A function of the user's may have a text of its own, and a script may well be given its source.
    const isOurs = isTrusted(value as unknown)
    if (!isOurs && value.toString !== Function.prototype.toString) return undefined
    const [start] = String(value).split(/[<>&"'\\\n]/, 1)
    return {
      at: spot,
      message: `${subjectOf(spot.label)} is a function or a macro, so its code is printed`,
      remedy: `Call it: ${spot.label}()`,
      showsIn: showing(start, (page, offset) => !isOurs && !!page.scriptAt(offset)),
    }
  }),
}
