import type * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'

export const undefinedLocal: Rule = {
  name: 'undefined-local',
  about: 'A local variable that is set to an undefined value shows the outer variable of the same name.',
  sights: {
    outer({ spot, template, context }, { unset }) {
      const { value: name, lineno, colno } = spot.node as N.Name
      const set = unset.get(name)
      if (set?.template !== template || set.context !== context) return undefined
      const { detail: tag, scope } = set.spot
      const isAfter = lineno > tag.lineno || (lineno === tag.lineno && colno > tag.colno)
      if (!isAfter || !spot.scope.chain.includes(scope)) return undefined
      const message = `"${name}" was set to an undefined value on line ${tag.lineno + 1}, so this shows the outer "${name}". Give the local a default, or another name`
      return { at: spot, message }
    },
  },
}
