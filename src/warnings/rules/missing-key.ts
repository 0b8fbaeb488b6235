import { didYouMean } from '../../errors/suggest.js'
import type { Finding, RuleDefinition, SeenValue } from '../rule.js'
import { filterOf, storedAt } from '../values.js'

/** The object on the way to a dotted key that lacks the next step, and that step. */
function gapIn(item: unknown, path: string[]): [holder: unknown, step: string] | undefined {
  for (const step of path) {
    if (!Object.hasOwn(Object(item) as object, step)) return [item, step]
    item = storedAt(item, step)
    // A getter may give anything.
    if (item === undefined) break
  }
  return undefined
}

/** The first argument of `sort` is `reverse`. */
function misplacedKey({ spot, value }: SeenValue<'filter'>): Finding | undefined {
  const { args, keywords } = spot.detail
  const key = args.length === 1 && keywords.length === 0 ? args[0] : undefined
  if (typeof key !== 'string' || gapIn((value as unknown[])[0], key.split('.'))) return undefined
  const message = `"sort" takes "${key}" for its argument "reverse", so it has nothing to go by. Write sort(attribute="${key}")`
  return { at: spot.detail, message }
}

export const missingKey: RuleDefinition = {
  about: 'Sorting or grouping by a key that no item has leaves the order as it was, or makes one group.',
  values: {
    filter(seenValue) {
      const { value, spot } = seenValue
      const name = filterOf(seenValue) ?? ''
      if ((name !== 'sort' && name !== 'groupby') || !Array.isArray(value) || value.length < 2)
        return undefined
      const { key, keywords } = spot.detail
      if (keywords.includes('default')) return undefined
      if (name === 'sort' && key === undefined) return misplacedKey(seenValue)
      if (typeof key !== 'string' || key === '' || !value.every((item) => gapIn(item, key.split('.'))))
        return undefined
      const [holder, step] = gapIn(value[0], key.split('.'))!
      const known = typeof holder === 'object' ? Object.keys(holder ?? {}) : []
      const remedy =
        didYouMean(step, known) ||
        (known.length > 0 ? ` The first has ${known.slice(0, 12).join(', ')}` : ' Leave the key out')
      return {
        at: spot.detail,
        names: [step],
        message: `no item has the key "${key}", so "${name}" has nothing to go by.${remedy}`,
      }
    },
  },
}
