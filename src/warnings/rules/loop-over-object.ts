import { labelOf, pathOf } from '../../compiler/labels.js'
import type { RuleDefinition } from '../rule.js'
import { isKeyed, subjectOf } from '../values.js'

export const loopOverObject: RuleDefinition = {
  about: 'A loop with one name makes no turn over an object.',
  followsValues: true,
  values: {
    loop({ value, spot }) {
      if (!isKeyed(value)) return undefined
      const message = `${subjectOf(spot)} is an object, so this loop makes no turn`
      const remedy = `Write: for key, value in ${pathOf(spot.node).length > 0 ? labelOf(spot.node) : '…'}`
      return { at: spot, message, remedy }
    },
  },
}
