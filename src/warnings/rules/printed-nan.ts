import type { Check, Rule } from '../rule.js'
import { asText } from '../values.js'

const checkFor =
  (shown: RegExp): Check =>
  ({ value, spot }) => {
    if (!Number.isNaN(value)) return undefined
    const message =
      'this prints NaN, because a value in it is undefined or is no number. Give that value, or a default'
    return { at: spot, message, showsIn: (page) => shown.test(page) }
  }

export const printedNan: Rule = {
  name: 'printed-nan',
  about: 'Arithmetic with a missing value, or with text that is no number, prints `NaN`.',
  // A filter of text may change its case, and any other may well make something else of it.
  values: { ...asText(checkFor(/nan/i)), input: checkFor(/NaN/) },
}
