import type { RuleDefinition } from '../rule.js'
import { isKeyed, subjectOf } from '../values.js'

export const loopOverObject: RuleDefinition = {
  about: 'A loop with one name makes no turn over an object.',
  followsValues: true,
  values: {
    loop({ value, spot }) {
      if (!isKeyed(value)) return undefined
      const message = `${subjectOf(spot.label)} is an object, so this loop makes no turn`
      const remedy = `Write: for key, value in ${spot.detail.list ? spot.label : '…'}`
      return { at: spot, message, remedy }
    },
  },
}
