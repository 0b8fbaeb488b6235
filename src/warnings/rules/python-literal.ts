import { jinja } from '../../runtime/values/jinja-switch.js'
import type { Rule } from '../rule.js'

const isPythonic = (name: string): boolean => name === 'True' || name === 'False' || name === 'None'

export const pythonLiteral: Rule = {
  name: 'python-literal',
  about: '`True`, `False` and `None` are undefined variables, so even `True` counts as false.',
  template({ outline, env }, story) {
    if (jinja.length > 0) return []
    return outline.analysis.names
      .filter(({ node }) => isPythonic(node.value))
      .flatMap(({ node, scope }) => {
        const name = node.value
        if (Object.hasOwn(env.globals, name)) return []
        if (scope.names().includes(name) || story.variables().has(name)) return []
        return [{ at: node, message: `"${name}" is an undefined variable here. Write ${name.toLowerCase()}` }]
      })
  },
}
