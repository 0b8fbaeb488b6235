import type { Check, RuleDefinition } from '../rule.js'
import { showing } from '../showing.js'
import { subjectOf } from '../values.js'

// The literal text beside an operand counts as far as neither escaping nor trimming can change it.
const BEFORE = /([\w/.:#-][\w/.:# -]{0,20})?$/
const AFTER = /^([\w/.:# -]{0,20}[\w/.:#-])?/

const check: Check<'join'> = ({ spot }) => {
  const [before, after] = spot.detail
  const text = `${BEFORE.exec(before)![0]}undefined${AFTER.exec(after)![0]}`
  return {
    at: spot,
    message: `${subjectOf(spot.label)} is undefined, so the word "undefined" is joined into this text`,
    remedy: 'Give it a value, or a default',
    lacks: spot.names,
    showsIn: showing('undefined', undefined, text),
  }
}

export const joinedUndefined: RuleDefinition = {
  about: 'An undefined value that is joined to text with `~` or `+` gives the word `undefined`.',
  followsValues: true,
  undefinedValues: { join: check },
}
