import type * as N from '../../syntax/nodes.js'
import { namesOf } from '../origin.js'
import type { Check, RuleDefinition } from '../rule.js'
import { showing } from '../showing.js'
import { subjectOf } from '../values.js'

function operandsOf(node: N.Node): N.Node[] {
  const { typename, left, right } = node as N.BinOp
  return typename === 'Concat' || typename === 'Add' ? [...operandsOf(left), ...operandsOf(right)] : [node]
}

/** The literal text beside an operand, as far as neither escaping nor trimming can change it. */
function textOf(node: N.Node | undefined, part: RegExp): string {
  const value = node?.typename === 'Literal' ? String((node as N.Literal).value) : ''
  return part.exec(value)![0]
}

const check: Check<'join'> = ({ spot }) => {
  const operands = operandsOf(spot.detail.operator)
  const index = operands.indexOf(spot.detail.operand)
  const text = `${textOf(operands[index - 1], /([\w/.:#-][\w/.:# -]{0,20})?$/)}undefined${textOf(operands[index + 1], /^([\w/.:# -]{0,20}[\w/.:#-])?/)}`
  return {
    at: spot,
    message: `${subjectOf(spot)} is undefined, so the word "undefined" is joined into this text`,
    remedy: 'Give it a value, or a default',
    lacks: namesOf(spot),
    showsIn: showing('undefined', undefined, text),
  }
}

export const joinedUndefined: RuleDefinition = {
  about: 'An undefined value that is joined to text with `~` or `+` gives the word `undefined`.',
  followsValues: true,
  undefinedValues: { join: check },
}
