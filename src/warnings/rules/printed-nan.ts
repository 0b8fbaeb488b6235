import type { Check, RuleDefinition } from '../rule.js'
import { showing } from '../showing.js'
import { asText } from '../values.js'

const message =
  'this prints NaN, because a value in it is undefined or is no number. Give that value, or a default'

const check: Check = ({ value, spot }) =>
  Number.isNaN(value) ? { at: spot, message, showsIn: showing('NaN') } : undefined

export const printedNan: RuleDefinition = {
  about: 'Arithmetic with a missing value, or with text that is no number, prints `NaN`.',
  values: { ...asText(check), input: check },
}
