import type { Rule } from '../rule.js'
import { filterOf, isKeyed, subjectOf } from '../values.js'

/** These find nothing in an object. The other list filters go through its keys. */
const FOR_LISTS = new Set('batch first groupby last random reject reverse select selectattr sort'.split(' '))

export const listFilter: Rule = {
  name: 'list-filter',
  about:
    'A filter for lists, such as `reverse` or `sort`, finds nothing in an object, such as the result of `groupby`.',
  sights: {
    filter(sight) {
      const name = filterOf(sight) ?? ''
      if (!FOR_LISTS.has(name) || !isKeyed(sight.value)) return undefined
      const message = `"${name}" takes a list, and ${subjectOf(sight)} is an object, so all of it is lost. Put "| dictsort" or "| items" before it`
      return { at: sight.spot.owner, message }
    },
  },
}
