import { pathOf } from '../../compiler/labels.js'
import type { Spot } from '../../compiler/spots.js'
import type { Context } from '../../runtime/templates/context.js'
import { namesIn, readOuter } from '../../runtime/templates/frame.js'
import type { Check, Rule, Sight } from '../rule.js'
import { isPrinted } from '../surroundings.js'
import { asText, storedAt } from '../values.js'

const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

/**
 * One slip of the hand turns `known` into `typed`. This is far stricter than the suggestions of errors, because here
 * the likeness is the only sign of a mistake: `tag` beside `tags`, or `line1` beside `line2`, is none.
 */
function isSlip(typed: string, known: string): boolean {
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
  if (name.length < 4 || known.includes(name)) return undefined
  const [first, last] = [name[0], name[name.length - 1]]
  for (let i = 0; i < known.length; i++) {
    const other = known[i]
    // No slip changes both ends of a name.
    if ((other[0] === first || other[other.length - 1] === last) && isSlip(name, other)) return [name, other]
  }
  return undefined
}

/** A layout may print many keys of one missing variable. */
const topLevel = new WeakMap<object, Map<string, Slip>>()

function slipOfVariable({ context, outer }: Sight, name: string, localSlip: Slip): Slip {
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

function slipOfKey(start: unknown, keys: string[]): Slip {
  let holder = start
  for (const key of keys) {
    if (typeof holder !== 'object' || holder === null) return undefined
    if (!(key in holder) && isListedWith(holder, key)) return [key, `data.${key}`]
    if (!(key in holder)) return slipAmong(key, Array.isArray(holder) ? ['length'] : Object.keys(holder))
    holder = storedAt(holder, key)
  }
  return undefined
}

function checkFor(spot: Spot): Check | undefined {
  const [name, ...keys] = pathOf(spot.node)
  if (name === undefined) return undefined
  const mayBeSlip = name.length >= 4 && !spot.scope.has(name)
  if (!mayBeSlip && keys.length === 0) return undefined
  const localSlip = mayBeSlip ? slipAmong(name, spot.scope.names()) : undefined
  return (sight) => {
    const { root, context, outer, template } = sight
    const holder = keys.length > 0 ? (root ?? readOuter(outer, name) ?? variableOf(context, name)) : undefined
    let slip: Slip
    if (holder !== undefined) slip = slipOfKey(holder, keys)
    else if (mayBeSlip) slip = slipOfVariable(sight, name, localSlip)
    if (slip === undefined || (spot.use === 'text' && !isPrinted(template, spot))) return undefined
    return { at: spot, message: `"${slip[0]}" is undefined. Did you mean "${slip[1]}"?` }
  }
}

export const nearMiss: Rule = {
  name: 'near-miss',
  about: 'A variable or a key is undefined where it is printed, and one with nearly the same name exists.',
  blanks: asText(checkFor),
}
