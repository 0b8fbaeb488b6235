import { nearest } from '../../errors/suggest.js'
import type { RuleDefinition } from '../rule.js'
import { isOdder } from '../slips.js'

export const unknownKeyword: RuleDefinition = {
  about: 'A keyword argument that the macro lacks is dropped.',
  values: {
    keywords({ spot, value, template }, facts) {
      const call = facts.callWith(value)
      if (call === undefined) return undefined
      const { macro, parameters: known } = spot.detail
      const key = call.spot.detail?.find(({ value }) => value !== 'caller' && !known.includes(value))
      if (key === undefined) return undefined
      const meant = nearest(key.value, known)
      const names = meant ? [key.value, meant] : [key.value]
      const { reads, gives } = template.outline.vocabulary
      // The macro's own body shows which of the two it is after.
      const isInParameter = meant && !reads.has(meant) && (reads.has(key.value) || isOdder(meant, key.value))
      if (isInParameter && facts.files().includes(template)) {
        const message = `nothing reads the parameter "${meant}", and a call passes "${key.value}", which is lost. Did you mean "${key.value}"?`
        return { at: gives.get(meant)!, message, names }
      }
      const remedy = meant ? `Did you mean "${meant}"?` : `It takes ${known.join(', ') || 'no arguments'}`
      const message = `the macro "${macro}" has no parameter "${key.value}", so this value is lost`
      return { file: call.template, at: key, message, remedy, names }
    },
  },
}
