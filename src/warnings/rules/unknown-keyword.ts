import { didYouMean } from '../../errors/suggest.js'
import type { Rule } from '../rule.js'

export const unknownKeyword: Rule = {
  name: 'unknown-keyword',
  about: 'A keyword argument that the macro lacks is dropped.',
  sights: {
    keywords({ spot, value }, { lastCall }) {
      if (lastCall === undefined || lastCall.value !== value) return undefined
      const { macro, parameters: known } = spot.detail
      const key = lastCall.spot.detail.find(({ value }) => value !== 'caller' && !known.includes(value))
      if (key === undefined) return undefined
      const remedy = didYouMean(key.value, known) || ` It takes ${known.join(', ') || 'no arguments'}`
      const message = `the macro "${macro}" has no parameter "${key.value}", so this value is lost.${remedy}`
      return { template: lastCall.template, at: key, message }
    },
  },
}
