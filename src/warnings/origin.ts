// Follows an undefined value back to the variable or the object that lacks it. None of it runs the user's code.
import type { ScopeOutline } from '../compiler/scope.js'
import { readOuter } from '../runtime/templates/frame.js'
import type { SeenValue } from './rule.js'
import { storedAt } from './values.js'

/** A scope and those around it, innermost first. */
export const chainOf = (scope: ScopeOutline | undefined): ScopeOutline[] =>
  scope ? [scope, ...chainOf(scope.parent)] : []

export const isLocal = (scope: ScopeOutline | undefined, name: string): boolean =>
  scope !== undefined && (scope.names.includes(name) || isLocal(scope.parent, name))

/** The value that the keys start from. A variable that the page has not read is not fetched. */
export function baseValueOf({ root, outer, context }: SeenValue, name: string): unknown {
  if (root !== undefined || name === '') return root
  const fetched = storedAt(context.vars, name) ?? storedAt(context.env.globals, name) ?? null
  return readOuter(outer, name) ?? context.resolve(name, fetched) ?? undefined
}

/** Its key is there, with an undefined value, as after `{ href: misspelt }`. A key that is left out is optional. */
export function isWrittenOut(seenValue: SeenValue): boolean {
  const { names } = seenValue.spot
  if (names.length === 1) return false
  const holder = names.slice(1, -1).reduce(storedAt, baseValueOf(seenValue, names[0]))
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, names.at(-1)!)
}
