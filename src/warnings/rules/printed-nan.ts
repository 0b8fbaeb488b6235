import type { Check, Rule } from '../rule.js'
import { asText } from '../values.js'

export const printedNan: Rule = {
  name: 'printed-nan',
  about: 'Arithmetic with a missing value, or with text that is no number, prints `NaN`.',
  sights: asText<Check>(({ value, spot }) => {
    if (!Number.isNaN(value)) return undefined
    const message =
      'this prints NaN, because a value in it is undefined or is no number. Give that value, or a default'
    return { at: spot, message, showsIn: (page) => /nan/i.test(page) }
  }),
}
