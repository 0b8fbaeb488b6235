import { namesIn } from '../../runtime/templates/frame.js'
import { misspeltKeywords, misspeltNames } from '../build/misspelt.js'
import { baseValueOf, chainOf, isLocal } from '../origin.js'
import type { Check, RuleDefinition, SeenValue, RenderFacts } from '../rule.js'
import { bare, isOdder, oddWordsIn, slipBetween } from '../slips.js'
import { asText, storedAt } from '../values.js'

/** One page alone is weak evidence, so the slip has to be a clear one. The whole build decides on the others. */
function isSlip(typed: string, known: string): boolean {
  const [a, b] = [bare(typed), bare(known)]
  const slip = slipBetween(a, b)
  if (slip === undefined || slip === 'style' || b.length < 4) return slip === 'style'
  const isClear = slip === 'swapped' || (a[0] === b[0] && b.length >= (slip === 'replaced' ? 6 : 5))
  return isClear && oddWordsIn(typed, known).length > 0 && !isOdder(known, typed)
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
    const mayFit = Math.abs(name.length - other.length) <= 1 || /[-_]/.test(name + other)
    if (mayFit && isSlip(name, other)) return [name, other]
  }
  return undefined
}

function slipOfVariable(seenValue: SeenValue, name: string, { cleared }: RenderFacts): Slip {
  const { spot, context, outer } = seenValue
  // A layout may print many keys of one missing variable.
  const last = cleared.get(name)
  if (last?.context === context && last.spot.scope === spot.scope && last.outer === outer) return undefined
  // The nearest scope comes first.
  const slip = slipAmong(
    name,
    chainOf(spot.scope)
      .flatMap(({ names }) => names)
      .concat(namesIn(outer), context.keys(), Object.keys(context.env.globals)),
  )
  if (slip === undefined) cleared.set(name, seenValue)
  return slip
}

/** An entry of `pages` keeps the page's own keys under `data`. */
function isListedWith(entry: object, key: string): boolean {
  const data =
    'url' in entry && 'output' in entry && 'current' in entry ? Reflect.get(entry, 'data') : undefined
  return typeof data === 'object' && data !== null && key in data
}

/** `start` is the value of the first name. */
function slipOfKey(start: unknown, names: string[]): Slip {
  let holder = start
  for (let i = 1; i < names.length; i++) {
    const key = names[i]
    if (typeof holder === 'string') return slipAmong(key, ['length'])
    if (typeof holder !== 'object' || holder === null) return undefined
    if (!(key in holder) && isListedWith(holder, key)) return [key, `data.${key}`]
    if (!(key in holder)) return slipAmong(key, Array.isArray(holder) ? ['length'] : Object.keys(holder))
    holder = storedAt(holder, key)
  }
  return undefined
}

const check: Check = (seenValue, facts) => {
  const { spot } = seenValue
  if (spot.use === 'text' && !spot.isPrinted) return undefined
  const { names } = spot
  const name = names[0]
  const holder = names.length > 1 ? baseValueOf(seenValue, name) : undefined
  let slip: Slip
  if (holder !== undefined) slip = slipOfKey(holder, names)
  else if (mayBeSlip(name) && !isLocal(spot.scope, name)) slip = slipOfVariable(seenValue, name, facts)
  if (slip === undefined) return undefined
  // One page cannot tell which of the two is the slip, so the whole build may take this back.
  const [typed, meant] = slip
  const message = `"${typed}" is undefined. Did you mean "${meant}"?`
  return { at: spot, message, names: [typed], lacks: names }
}

export const nearMiss: RuleDefinition = {
  about:
    'A name is read and never defined, or defined and never read, and lies one slip from a name that is.',
  undefinedValues: { ...asText(check), input: check },
  keyResult: ({ key, missing, permalink }) =>
    missing?.hint && !permalink
      ? { message: `${key}: "${missing.label}" is undefined.${missing.hint}`, names: [missing.label] }
      : undefined,
  build: (whole) => [...misspeltNames(whole), ...misspeltKeywords(whole)],
}
