import type { Spot } from '../../compiler/spots.js'
import type * as N from '../../syntax/nodes.js'
import type { Check, Finding, Rule } from '../rule.js'
import { subjectOf } from '../values.js'

function operandsOf(node: N.Node): N.Node[] {
  const { typename, left, right } = node as N.BinOp
  return typename === 'Concat' || typename === 'Add' ? [...operandsOf(left), ...operandsOf(right)] : [node]
}

/** The literal text beside an operand, as far as neither escaping nor trimming can change it. */
function textOf(node: N.Node | undefined, part: RegExp): string {
  const value = node?.typename === 'Literal' ? String((node as N.Literal).value) : ''
  return part.exec(value)![0].toLowerCase()
}

function checkFor(spot: Spot<'join'>): Check {
  const operands = operandsOf(spot.detail.operator)
  const index = operands.indexOf(spot.detail.operand)
  const text = `${textOf(operands[index - 1], /([\w/.:#-][\w/.:# -]{0,20})?$/)}undefined${textOf(operands[index + 1], /^([\w/.:# -]{0,20}[\w/.:#-])?/)}`
  const finding: Finding = {
    at: spot,
    message: `${subjectOf(spot)} is undefined, so the word "undefined" is joined into this text. Give it a value, or a default`,
    // A script often has the word for reasons of its own.
    showsIn: (page) =>
      /undefined/i.test(page) &&
      page
        .replace(/typeof [\w.$]+ *[!=]==? *\S+|[!=]==? *undefined/g, '')
        .toLowerCase()
        .includes(text),
  }
  return () => finding
}

export const joinedUndefined: Rule = {
  name: 'joined-undefined',
  about: 'An undefined value that is joined to text with `~` or `+` gives the word `undefined`.',
  followsValues: true,
  blanks: { join: checkFor },
}
