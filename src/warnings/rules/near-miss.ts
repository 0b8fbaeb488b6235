import type { Spot } from '../../compiler/spots.js'
import { namesIn } from '../../runtime/templates/frame.js'
import { baseValueOf, originOf } from '../origin.js'
import type { Check, Rule, Sight, Story } from '../rule.js'
import { isPrinted } from '../surroundings.js'
import { asText, storedAt } from '../values.js'

const SEPARATOR = /[-_]/

/** The first of each pair is a usual name in its own right, however like the second it is. */
const OTHER_WORDS = [
  'content context',
  'context content',
  'country county',
  'county country',
  'form from',
  'from form',
  'title tile',
]

const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

/**
 * One slip of the hand turns `known` into `typed`. This is far stricter than the suggestions of errors, because here
 * the likeness is the only sign of a mistake: `tag` beside `tags`, or `line1` beside `line2`, is none.
 */
function isSlip(typed: string, known: string): boolean {
  const a = bare(typed)
  const b = bare(known)
  const length = Math.min(a.length, b.length)
  if (length < 4 || known[0] === '_' || OTHER_WORDS.includes(`${a} ${b}`)) return false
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
  return length >= 6 && start < length - 1 && sameFrom(1, 1)
}

type Slip = [typed: string, meant: string] | undefined

/** Short names are too alike to guess, and an underscore marks one that is the template's own affair. */
const mayBeSlip = (name: string): boolean => name.length >= 4 && name[0] !== '_'

function slipAmong(name: string, known: string[]): Slip {
  if (!mayBeSlip(name) || known.includes(name)) return undefined
  const first = name[0]
  const last = name[name.length - 1]
  for (let i = 0; i < known.length; i++) {
    const other = known[i]
    // No slip changes both ends of a name.
    if (other[0] !== first && other[other.length - 1] !== last) continue
    const mayFit = Math.abs(name.length - other.length) <= 1 || SEPARATOR.test(name) || SEPARATOR.test(other)
    if (mayFit && isSlip(name, other)) return [name, other]
  }
  return undefined
}

function slipOfVariable(sight: Sight, name: string, { cleared }: Story): Slip {
  const { context, outer } = sight
  // A layout may print many keys of one missing variable.
  const last = cleared.get(name)
  if (last?.context === context && last.outer === outer) return undefined
  const slip = slipAmong(name, context.keys().concat(Object.keys(context.env.globals), namesIn(outer)))
  if (slip === undefined) cleared.set(name, sight)
  return slip
}

/** An entry of `pages` keeps the page's own keys under `data`. */
function isListedWith(entry: object, key: string): boolean {
  const data =
    'url' in entry && 'output' in entry && 'current' in entry ? Reflect.get(entry, 'data') : undefined
  return typeof data === 'object' && data !== null && key in data
}

function slipOfKey(start: unknown, keys: string[]): Slip {
  let holder = start
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]
    if (typeof holder === 'string') return slipAmong(key, ['length'])
    if (typeof holder !== 'object' || holder === null) return undefined
    if (!(key in holder) && isListedWith(holder, key)) return [key, `data.${key}`]
    if (!(key in holder)) return slipAmong(key, Array.isArray(holder) ? ['length'] : Object.keys(holder))
    holder = storedAt(holder, key)
  }
  return undefined
}

function checkFor(spot: Spot): Check | undefined {
  const origin = originOf(spot)
  const { name = '', keys } = origin
  const isSuspect = mayBeSlip(name) && !spot.scope.has(name)
  if (!isSuspect && keys.length === 0) return undefined
  const localSlip = isSuspect ? slipAmong(name, spot.scope.names()) : undefined
  return (sight, story) => {
    const holder = keys.length > 0 ? baseValueOf(sight, origin) : undefined
    let slip: Slip
    if (holder !== undefined) slip = slipOfKey(holder, keys)
    else if (isSuspect) slip = slipOfVariable(sight, name, story) ?? localSlip
    if (slip === undefined || (spot.use === 'text' && !isPrinted(sight.template, spot))) return undefined
    return { at: spot, message: `"${slip[0]}" is undefined. Did you mean "${slip[1]}"?` }
  }
}

export const nearMiss: Rule = {
  name: 'near-miss',
  about: 'A variable or a key is undefined where it is printed, and one with nearly the same name exists.',
  blanks: { ...asText(checkFor), input: checkFor },
}
