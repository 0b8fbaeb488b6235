import { pathOf } from '../../compiler/labels.js'
import type { Context } from '../../runtime/templates/context.js'
import { namesIn, readOuter } from '../../runtime/templates/frame.js'
import type { Rule, Sight } from '../rule.js'
import { isPrinted } from '../surroundings.js'
import { asText, perSpot, storedAt } from '../values.js'

const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

/**
 * One slip of the hand turns `known` into `typed`. This is far stricter than the suggestions of errors, because here
 * the likeness is the only sign of a mistake: `tag` beside `tags`, or `line1` beside `line2`, is none.
 */
function isSlip(typed: string, known: string): boolean {
  // No slip changes both ends of a name.
  if (typed[0] !== known[0] && typed[typed.length - 1] !== known[known.length - 1]) return false
  if (Math.abs(typed.length - known.length) > 1 && !/[-_]/.test(typed + known)) return false
  if (typed === known || typed[0] === '_' || known[0] === '_') return false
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

type Slip = [typed: string, meant: string] | undefined

function slipAmong(name: string, known: string[]): Slip {
  const meant =
    name.length < 4 || known.includes(name) ? undefined : known.find((other) => isSlip(name, other))
  return meant === undefined ? undefined : [name, meant]
}

/** What the source says: the names of `a.b.c`, and how the first relates to the template's local variables. */
const placeOf = perSpot(({ spot }) => {
  const [name, ...keys] = pathOf(spot.node)
  const locals = name === undefined ? [] : spot.scope.names()
  return { name, keys, isLocal: locals.includes(name), localSlip: slipAmong(name ?? '', locals) }
})

/** A layout may print many keys of one missing variable. */
const topLevel = new WeakMap<object, Map<string, Slip>>()

function slipOfVariable(sight: Sight): Slip {
  const { context, outer } = sight
  const { name, isLocal, localSlip } = placeOf(sight)
  if (isLocal || name.length < 4) return undefined
  const inherited = namesIn(outer)
  if (inherited.includes(name)) return undefined
  const known = topLevel.get(context) ?? new Map<string, Slip>()
  topLevel.set(context, known)
  if (!known.has(name))
    known.set(name, slipAmong(name, context.keys().concat(Object.keys(context.env.globals))))
  return known.get(name) ?? localSlip ?? slipAmong(name, inherited)
}

/** The page has just read it, so this fetches nothing new. A global may be a getter, which must not run again. */
function variableOf(context: Context, name: string): unknown {
  const { globals } = context.env
  return Object.hasOwn(globals, name) && !context.keys().includes(name)
    ? storedAt(globals, name)
    : context.resolve(name)
}

/** An entry of `pages` keeps the page's own keys under `data`. */
function isListedWith(entry: object, key: string): boolean {
  const data =
    'url' in entry && 'output' in entry && 'current' in entry ? Reflect.get(entry, 'data') : undefined
  return typeof data === 'object' && data !== null && key in data
}

function slipOf(sight: Sight): Slip {
  const { root, context, outer } = sight
  const { name, keys } = placeOf(sight)
  if (name === undefined) return undefined
  let holder = keys.length > 0 ? (root ?? readOuter(outer, name) ?? variableOf(context, name)) : undefined
  if (holder === undefined) return slipOfVariable(sight)
  for (const key of keys) {
    if (typeof holder !== 'object' || holder === null) return undefined
    if (!(key in holder) && isListedWith(holder, key)) return [key, `data.${key}`]
    if (!(key in holder)) return slipAmong(key, Array.isArray(holder) ? ['length'] : Object.keys(holder))
    holder = storedAt(holder, key)
  }
  return undefined
}

export const nearMiss: Rule = {
  name: 'near-miss',
  about: 'A variable or a key is undefined where it is printed, and one with nearly the same name exists.',
  blanks: asText((sight) => {
    const slip = slipOf(sight)
    if (slip === undefined || (sight.spot.use === 'text' && !isPrinted(sight.template, sight.spot.node)))
      return undefined
    return { at: sight.spot.node, message: `"${slip[0]}" is undefined. Did you mean "${slip[1]}"?` }
  }),
}
