import { isPlainObject, setMember } from '../../runtime/values/members.js'

/** Decides whether two values are merged key by key, or the stronger replaces the weaker. */
export type MergeRule = (weaker: unknown, stronger: unknown) => boolean

export const mergesObjects: MergeRule = (weaker, stronger) => isPlainObject(weaker) && isPlainObject(stronger)

/** gulp-nunjucks-render's habit: lists merge by index too. */
export const mergesLists: MergeRule = (weaker, stronger) =>
  Array.isArray(weaker) ? Array.isArray(stronger) || isPlainObject(stronger) : mergesObjects(weaker, stronger)

export const neverMerges: MergeRule = () => false

type Holder = Record<string, unknown>

/** Changes neither input. The result shares with them every part that needed no merging. */
export function merge(weaker: unknown, stronger: unknown, rule: MergeRule): unknown {
  // A pair met again is a cycle, and gets the result that is already under way.
  const results = new Map<unknown, Map<unknown, Holder>>()
  const unfinished: [result: Holder, stronger: Holder][] = []
  const start = (a: unknown, b: unknown): unknown => {
    if (!rule(a, b)) return b === undefined && rule !== neverMerges ? a : b
    const known = results.get(a)?.get(b)
    if (known) return known
    const result = (Array.isArray(a) ? [...a] : { ...(a as Holder) }) as Holder
    results.set(a, (results.get(a) ?? new Map()).set(b, result))
    unfinished.push([result, b as Holder])
    return result
  }
  const top = start(weaker, stronger)
  for (const [result, from] of unfinished) {
    for (const key of Object.keys(from)) {
      setMember(result, key, start(Object.hasOwn(result, key) ? result[key] : undefined, from[key]))
    }
  }
  return top
}
