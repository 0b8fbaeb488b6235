import { labelOf } from '../../compiler/labels.js'
import { isTrusted } from '../../runtime/calls/trust.js'
import type { Position } from '../../syntax/tokens.js'
import type { Check, CompiledTemplate, Rule } from '../rule.js'
import { isWithin, offsetOf } from '../surroundings.js'
import { asText, subjectOf } from '../values.js'

/** A function of the user's may have a text of its own, and a script may well be given a function's source. */
const mayBeMeant = (fn: object, at: Position, template: CompiledTemplate): boolean =>
  fn.toString !== Function.prototype.toString || isWithin(template, offsetOf(template.source, at), 'script')

export const printedFunction: Rule = {
  name: 'printed-function',
  about: 'A function or a macro that is printed and not called gives its JavaScript.',
  followsValues: true,
  values: asText<Check>(({ value, spot, template }) => {
    if (typeof value !== 'function' || (!isTrusted(value) && mayBeMeant(value, spot, template)))
      return undefined
    const message = `${subjectOf(spot)} is a function or a macro, so its code is printed. Call it: ${labelOf(spot.node)}()`
    return { at: spot, message, showsIn: (page) => /function|=(>|&gt;)|\) ?\{/i.test(page) }
  }),
}
