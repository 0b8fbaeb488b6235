import { didYouMean } from '../../errors/suggest.js'
import type * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'

export const unknownFilter: Rule = {
  name: 'unknown-filter',
  about: 'A filter or a test that does not exist is used in a branch that no page has taken yet.',
  template: ({ outline, env }) =>
    outline.analysis.mentions.flatMap((node) => {
      if (node.typename !== 'Filter' && node.typename !== 'Is') return []
      const isFilter = node.typename === 'Filter'
      const call = isFilter ? node : (node as N.Is).right
      const named = ((call as N.FunCall).name ?? call) as N.Value
      const [name, table] = [String(named.value), isFilter ? env.filters : env.tests]
      if (Object.hasOwn(table, name)) return []
      const remedy = didYouMean(name, Object.keys(table)) || ' Add it in manageEnv'
      return [
        {
          at: named,
          message: `there is no ${isFilter ? 'filter' : 'test'} "${name}", so a page that gets here will fail.${remedy}`,
        },
      ]
    }),
}
