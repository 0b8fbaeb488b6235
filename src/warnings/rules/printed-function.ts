import { labelOf } from '../../compiler/labels.js'
import { isTrusted } from '../../runtime/calls/trust.js'
import type { Check, Rule } from '../rule.js'
import { isWithin, offsetOf } from '../surroundings.js'
import { asText, subjectOf } from '../values.js'

export const printedFunction: Rule = {
  name: 'printed-function',
  about: 'A function or a macro that is printed and not called gives its JavaScript.',
  followsValues: true,
  sights: asText<Check>(({ value, spot, template }) => {
    if (typeof value !== 'function' || value.toString !== Function.prototype.toString) return undefined
    // A script may well be given a function's source.
    if (!isTrusted(value) && isWithin(template.source.slice(0, offsetOf(template.source, spot)), 'script'))
      return undefined
    const message = `${subjectOf(spot)} is a function or a macro, so its code is printed. Call it: ${labelOf(spot.node)}()`
    return { at: spot, message, showsIn: (page) => /function|=(>|&gt;)|\) ?\{/i.test(page) }
  }),
}
