import type { Finding, Rule, Sight } from '../rule.js'
import { asText, filterOf, subjectOf } from '../values.js'

function hasNoText(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false
  if (Array.isArray(value)) return depth < 3 && value.slice(0, 20).some((item) => hasNoText(item, depth + 1))
  return value.toString === Object.prototype.toString && !(Symbol.toPrimitive in value)
}

function check(sight: Sight): Finding | undefined {
  const { value, spot } = sight
  if (!hasNoText(value)) return undefined
  const [what, remedy] = Array.isArray(value)
    ? ['holds objects, which print', 'Loop over it, and print a key of each item']
    : ['is an object, which prints', 'Print one of its keys, or use the filter "dump"']
  const message = `${subjectOf(spot)} ${what} as "[object Object]". ${remedy}`
  return { at: spot, message, showsIn: (page) => /\[object \w+\]/i.test(page) }
}

const joinsWholeItems = (sight: Sight<'filter'>): boolean =>
  filterOf(sight) === 'join' &&
  Array.isArray(sight.value) &&
  sight.spot.detail.args.every((arg, index) => index === 0 && arg.typename !== 'KeywordArgs')

export const printedObject: Rule = {
  name: 'printed-object',
  about: 'An object that is printed gives `[object Object]`.',
  followsValues: true,
  sights: {
    ...asText(check),
    filter: (sight) => (joinsWholeItems(sight) ? check(sight) : undefined),
  },
}
