import type { Check, Rule } from '../rule.js'
import { pieceAt } from '../surroundings.js'
import { asText, subjectOf } from '../values.js'

const PARSED_AGAIN = /\b(new Date|Date\.parse)\(["'`]$/

export const printedDate: Rule = {
  name: 'printed-date',
  about:
    "A Date that is printed as it is gives JavaScript's long form, in the time zone of the machine, or `Invalid Date`.",
  followsValues: true,
  values: asText<Check>(({ value, spot, template }) => {
    if (!(value instanceof Date) || value.toString !== Date.prototype.toString) return undefined
    const isInvalid = Number.isNaN(value.getTime())
    // A script can read this form back.
    const { start } = pieceAt(template, spot)
    if (!isInvalid && PARSED_AGAIN.test(template.source.slice(Math.max(start - 20, 0), start)))
      return undefined
    const message = isInvalid
      ? `${subjectOf(spot)} is an invalid Date, and prints as "Invalid Date". Check the text that it was made from`
      : `${subjectOf(spot)} is a raw Date, and prints as "${String(value).slice(0, 24)} GMT…". Format it with a filter such as "date"`
    return { at: spot, message, showsIn: (page) => /GMT[+-]\d{4}|Invalid Date/i.test(page) }
  }),
}
