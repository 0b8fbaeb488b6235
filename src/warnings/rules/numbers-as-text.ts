import type { RuleDefinition } from '../rule.js'
import { filterOf, storedAt } from '../values.js'

const isNumeral = (value: unknown): value is string =>
  typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value)

/** Text of one width sorts as its numbers do. */
const sortsOtherwise = (texts: string[]): boolean =>
  texts.toSorted().some((text, index, all) => Number(text) < Number(all[index - 1]))

export const numbersAsText: RuleDefinition = {
  about: 'The cells of a CSV file are text, so `sum` joins them, and `sort` puts 100 before 29.',
  values: {
    filter(seenValue) {
      const { value, spot } = seenValue
      const name = filterOf(seenValue) ?? ''
      if ((name !== 'sum' && name !== 'sort') || !Array.isArray(value)) return undefined
      const { key } = spot.detail
      if (key === null) return undefined
      const path = key?.split('.') ?? []
      const read = (item: unknown): unknown => path.reduce(storedAt, item)
      if (!value.slice(0, 20).map(read).some(isNumeral)) return undefined
      const texts = value.map(read).filter((text) => text !== '')
      if (name === 'sort' && !(texts.every(isNumeral) && sortsOtherwise(texts))) return undefined
      const effect = name === 'sum' ? 'joins them' : 'orders them by their first digits'
      const remedy = key ? `map(attribute="${key}") | map("float")` : 'map("float")'
      const message = `these numbers are text, so "${name}" ${effect}. Make numbers of them, as ${remedy} does, or keep them in JSON or YAML`
      return { at: spot.detail, message }
    },
  },
}
