import type * as N from '../../syntax/nodes.js'
import type { RuleDefinition } from '../rule.js'

export const notComparison: RuleDefinition = {
  about: '`not a == b` compares `not a` with `b`, which is hardly ever true.',
  template: ({ outline }) =>
    outline.negations.flatMap((node) => {
      const [{ type, expr }] = (node.target as N.Compare).ops
      // With true or false on the right, both readings agree.
      if (typeof (expr as N.Literal).value === 'boolean') return []
      const message = `"not" applies to the left side alone, before "${type}" does. Write not (a ${type} b)`
      return { at: node, message }
    }),
}
