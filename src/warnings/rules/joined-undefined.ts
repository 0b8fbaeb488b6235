import type * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'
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

export const joinedUndefined: Rule = {
  name: 'joined-undefined',
  about: 'An undefined value that is joined to text with `~` or `+` gives the word `undefined`.',
  blanks: {
    join(sight) {
      const { spot } = sight
      const showsIn = (page: string): boolean => {
        const operands = operandsOf(spot.owner)
        const index = operands.indexOf(spot.node)
        const text = `${textOf(operands[index - 1], /([\w/.:#-][\w/.:# -]{0,20})?$/)}undefined${textOf(operands[index + 1], /^([\w/.:# -]{0,20}[\w/.:#-])?/)}`
        // A script often has the word for reasons of its own.
        return page
          .replace(/typeof [\w.$]+ *[!=]==? *\S+|[!=]==? *undefined/g, '')
          .toLowerCase()
          .includes(text)
      }
      const message = `${subjectOf(sight)} is undefined, so the word "undefined" is joined into this text. Give it a value, or a default`
      return { at: spot.node, message, showsIn }
    },
  },
}
