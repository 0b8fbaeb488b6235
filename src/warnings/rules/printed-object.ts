import type { Finding, RuleDefinition, SeenValue } from '../rule.js'
import { showing } from '../showing.js'
import { asText, filterOf, subjectOf } from '../values.js'

function hasNoText(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false
  if (Array.isArray(value)) return depth < 3 && value.slice(0, 20).some((item) => hasNoText(item, depth + 1))
  return value.toString === Object.prototype.toString && !(Symbol.toPrimitive in value)
}

function check(seenValue: SeenValue): Finding | undefined {
  const { value, spot } = seenValue
  if (!hasNoText(value)) return undefined
  const [what, remedy] = Array.isArray(value)
    ? ['holds objects, which print', 'Loop over it, and print a key of each item']
    : ['is an object, which prints', 'Print one of its keys, or use the filter "dump"']
  const message = `${subjectOf(spot.label)} ${what} as "[object Object]"`
  return { at: spot, message, remedy, showsIn: showing('[object ') }
}

const joinsWholeItems = (seenValue: SeenValue<'filter'>): boolean =>
  filterOf(seenValue) === 'join' &&
  Array.isArray(seenValue.value) &&
  seenValue.spot.detail.args.length <= 1 &&
  seenValue.spot.detail.keywords.length === 0

export const printedObject: RuleDefinition = {
  about: 'An object that is printed gives `[object Object]`.',
  followsValues: true,
  values: {
    ...asText(check),
    filter: (seenValue) => (joinsWholeItems(seenValue) ? check(seenValue) : undefined),
  },
  keyResult: ({ key, object, permalink }) =>
    object && !permalink
      ? { message: `${key}: "${object}" is an object, and a result is text. Print one of its keys` }
      : undefined,
}
