import { pathOf } from '../../compiler/labels.js'
import { namesIn } from '../../runtime/templates/frame.js'
import type { Rule, Sight } from '../rule.js'
import { isPrinted } from '../surroundings.js'
import { asText, storedAt } from '../values.js'

const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

/**
 * One slip of the hand turns `known` into `typed`. This is far stricter than the suggestions of errors, because here
 * the likeness is the only sign of a mistake: `tag` beside `tags`, or `line1` beside `line2`, is none.
 */
function isSlip(typed: string, known: string): boolean {
  const isSpelledAlike = Math.abs(typed.length - known.length) <= 1 || /[-_]/.test(typed + known)
  // No slip changes both ends of a name.
  const sharesAnEnd = typed[0] === known[0] || typed.at(-1) === known.at(-1)
  if (!sharesAnEnd || !isSpelledAlike || typed === known || typed[0] === '_' || known[0] === '_') return false
  const [a, b] = [bare(typed), bare(known)]
  const length = Math.min(a.length, b.length)
  if (length < 4) return false
  if (a === b) return true
  let start = 0
  while (a[start] === b[start]) start++
  if (/\d/.test(`${a[start] ?? ''}${b[start] ?? ''}`)) return false
  const sameFrom = (inA: number, inB: number): boolean => a.slice(start + inA) === b.slice(start + inB)
  if (a[start] === b[start + 1] && a[start + 1] === b[start] && sameFrom(2, 2)) return true
  if (start === 0 || Math.max(a.length, b.length) < 5) return false
  // An ending makes another word, as in `create` and `created`.
  if (a.length !== b.length)
    return (
      (sameFrom(1, 0) || sameFrom(0, 1)) && !(start === length && /[sdry]$/.test(a.length > b.length ? a : b))
    )
  return length >= 6 && start < length - 1 && sameFrom(1, 1) && `${[a, b].sort()}` !== 'content,context'
}

/** The step of `a.b.c` that has no value, and the names that were there instead. */
function missingStep({ spot, root, context, outer }: Sight): [name: string, known: string[]] | undefined {
  const path = pathOf(spot.node)
  if (path.length === 0) return undefined
  if (path.length === 1 || root === undefined) {
    if (spot.scope.names().includes(path[0])) return undefined
    return [
      path[0],
      [...spot.scope.names(), ...namesIn(outer), ...context.keys(), ...Object.keys(context.env.globals)],
    ]
  }
  let holder: unknown = root
  for (const key of path.slice(1)) {
    if (typeof holder !== 'object' || holder === null) return undefined
    if (!(key in holder)) return [key, Array.isArray(holder) ? ['length'] : Object.keys(holder)]
    holder = storedAt(holder, key)
  }
  return undefined
}

export const nearMiss: Rule = {
  name: 'near-miss',
  about: 'A variable or a key is undefined where it is printed, and one with nearly the same name exists.',
  sights: asText((sight) => {
    const [name, known = []] = (sight.value === undefined && missingStep(sight)) || []
    const meant =
      name === undefined || known.includes(name) ? undefined : known.find((other) => isSlip(name, other))
    if (meant === undefined || (sight.spot.use === 'filter' && !isPrinted(sight.template, sight.spot.node)))
      return undefined
    return { at: sight.spot.node, message: `"${name}" is undefined. Did you mean "${meant}"?` }
  }),
}
