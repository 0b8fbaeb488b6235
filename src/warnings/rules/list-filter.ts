import type { RuleDefinition } from '../rule.js'
import { filterOf, isKeyed, subjectOf } from '../values.js'

export const listFilter: RuleDefinition = {
  about:
    'A filter for lists, such as `reverse` or `sort`, finds nothing in an object, such as the result of `groupby`.',
  values: {
    filter(seenValue) {
      const { spot, value } = seenValue
      const name = filterOf(seenValue)
      // "join" is the one that goes through an object's keys.
      if (name === undefined || name === 'join' || !isKeyed(value)) return undefined
      const message = `"${name}" takes a list, and ${subjectOf(spot.label)} is an object, so all of it is lost. Put "| dictsort" or "| items" before it`
      return { at: spot.detail, message }
    },
  },
}
