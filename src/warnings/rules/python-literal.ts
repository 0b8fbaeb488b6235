import { jinja } from '../../runtime/values/jinja-switch.js'
import type * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'

export const pythonLiteral: Rule = {
  name: 'python-literal',
  about: '`True`, `False` and `None` are undefined variables, so even `True` counts as false.',
  template({ outline, env, source }, story) {
    if (jinja.length > 0 || !/True|False|None/.test(source)) return []
    return outline.analysis.mentions.flatMap(({ node, scope }) => {
      const name = node.typename === 'Symbol' ? (node as N.Name).value : ''
      if (!/^(True|False|None)$/.test(name) || Object.hasOwn(env.globals, name)) return []
      if (scope.names().includes(name) || story.variables().has(name)) return []
      return [{ at: node, message: `"${name}" is an undefined variable here. Write ${name.toLowerCase()}` }]
    })
  },
}
