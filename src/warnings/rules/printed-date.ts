import type { Check, RuleDefinition, ShownPage } from '../rule.js'
import { showing } from '../showing.js'
import { asText, subjectOf } from '../values.js'

/** A script can read this form back. */
const isParsedAgain = ({ text }: ShownPage, offset: number): boolean =>
  /\b(new Date|Date\.parse)\(["'`]$/.test(text.slice(Math.max(offset - 20, 0), offset))

export const printedDate: RuleDefinition = {
  about:
    "A Date that is printed as it is gives JavaScript's long form, in the time zone of the machine, or `Invalid Date`.",
  followsValues: true,
  values: asText<Check>(({ value, spot }) => {
    if (!(value instanceof Date) || value.toString !== Date.prototype.toString) return undefined
    const isInvalid = Number.isNaN(value.getTime())
    const [message, remedy] = isInvalid
      ? ['is an invalid Date, and prints as "Invalid Date"', 'Check the text that it was made from']
      : [
          `is a raw Date, and prints as "${String(value).slice(0, 24)} GMT…"`,
          'Format it with a filter such as "date"',
        ]
    const showsIn = showing(String(value).slice(0, 28), isInvalid ? undefined : isParsedAgain)
    return { at: spot, message: `${subjectOf(spot.label)} ${message}`, remedy, showsIn }
  }),
}
