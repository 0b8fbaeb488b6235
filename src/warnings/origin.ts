// Follows an undefined value back to the variable or the object that lacks it. None of it runs the user's code.
import { hasConstantKey, lastResortOf } from '../compiler/origins.js'
import type { Spot } from '../compiler/spots.js'
import { readOuter } from '../runtime/templates/frame.js'
import * as N from '../syntax/nodes.js'
import type { SeenValue } from './rule.js'
import { storedAt } from './values.js'

/** `a.b.c` has the name `a` and two keys. `a[0].b` has one key, and no name. */
export interface Origin {
  name: string | undefined
  keys: string[]
}

export function originOf({ node }: Spot): Origin {
  const keys: string[] = []
  let base = lastResortOf(node)
  for (; hasConstantKey(base); base = base.target) keys.unshift(N.constantKey(base)!)
  return { name: N.isName(base) ? base.value : undefined, keys }
}

/** The variable and the keys of an expression. One that starts from no variable has empty text in its place. */
export function namesOf(spot: Spot): string[] {
  const { name = '', keys } = originOf(spot)
  return [name, ...keys]
}

/** The value that the keys start from. A variable that the page has not read is not fetched. */
export function baseValueOf({ root, outer, context }: SeenValue, { name }: Origin): unknown {
  if (root !== undefined || name === undefined) return root
  const fetched = storedAt(context.vars, name) ?? storedAt(context.env.globals, name) ?? null
  return readOuter(outer, name) ?? context.resolve(name, fetched) ?? undefined
}

/** Its key is there, with an undefined value, as after `{ href: misspelt }`. A key that is left out is optional. */
export function isWrittenOut(seenValue: SeenValue): boolean {
  const origin = originOf(seenValue.spot)
  const key = origin.keys.pop()
  if (key === undefined) return false
  const holder = origin.keys.reduce(storedAt, baseValueOf(seenValue, origin))
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
}
