import { didYouMean } from '../../errors/suggest.js'
import type { Rule } from '../rule.js'

export const unknownKeyword: Rule = {
  name: 'unknown-keyword',
  about: 'A keyword argument that the macro lacks is dropped.',
  values: {
    keywords({ spot, value }, facts) {
      const call = facts.callWith(value)
      if (call === undefined) return undefined
      const { macro, parameters: known } = spot.detail
      const key = call.spot.detail?.find(({ value }) => value !== 'caller' && !known.includes(value))
      if (key === undefined) return undefined
      const remedy = didYouMean(key.value, known) || ` It takes ${known.join(', ') || 'no arguments'}`
      const message = `the macro "${macro}" has no parameter "${key.value}", so this value is lost.${remedy}`
      return { template: call.template, at: key, message }
    },
  },
}
