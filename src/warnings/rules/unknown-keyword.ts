import { parametersOf } from '../../compiler/analysis.js'
import { didYouMean } from '../../errors/suggest.js'
import * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'
import { perSpot } from '../values.js'

const namesOf = perSpot(({ spot }) => {
  const { positional, defaulted } = parametersOf(spot.node as N.Macro)
  return [...positional, ...defaulted.map(({ key }) => String((key as N.Value).value))]
})

export const unknownKeyword: Rule = {
  name: 'unknown-keyword',
  about: 'A keyword argument that the macro lacks is dropped.',
  sights: {
    keywords(sight, { lastCall }) {
      const { spot, value } = sight
      if (lastCall === undefined || lastCall.value !== value) return undefined
      const macro = spot.node as N.Macro
      const known = namesOf(sight)
      // Keys that come from `**object` were not written for this macro.
      const written = (lastCall.spot.node as N.FunCall).args.children.at(-1)
      const pairs =
        written instanceof N.KeywordArgs
          ? written.children.filter((pair) => !(pair instanceof N.SpreadPair))
          : []
      const key = pairs
        .map((pair) => pair.key as N.Name)
        .find(({ value }) => value !== 'caller' && !known.includes(value))
      if (key === undefined) return undefined
      const remedy = didYouMean(key.value, known) || ` It takes ${known.join(', ') || 'no arguments'}`
      const message = `the macro "${macro.name.value}" has no parameter "${key.value}", so this value is lost.${remedy}`
      return { template: lastCall.template, at: key, message }
    },
  },
}
