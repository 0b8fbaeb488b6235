// What several rules ask about a value or an expression. None of it runs the user's code.
import { filters } from '../builtins/index.js'
import { labelOf } from '../compiler/labels.js'
import { isPlainObject } from '../runtime/values/members.js'
import type * as N from '../syntax/nodes.js'
import type { Check, Checks, Sight } from './rule.js'

/** The name of the filter that the value goes into, unless the user has replaced that. */
export function filterOf({ spot, template }: Sight): string | undefined {
  const name = ((spot.owner as N.Filter).name as N.Name).value
  return template.env.filters[name] === filters[name] ? name : undefined
}

/** The same check for a value that is printed, joined to text, or given to a filter of text. */
export const asText = (check: Check): Checks => ({ print: check, join: check, text: check })

/** Works something out once for each place. It may depend on the template's text alone. */
export function perSpot<Result>(work: (sight: Sight) => Result): (sight: Sight) => Result {
  const results = new WeakMap<object, Result>()
  return (sight) => {
    if (!results.has(sight.spot)) results.set(sight.spot, work(sight))
    return results.get(sight.spot)!
  }
}

/** An object with keys and no `length`, which loops and list filters take for an empty list. */
export function isKeyed(value: unknown): value is Record<string, unknown> {
  return (
    isPlainObject(value) &&
    !('length' in value) &&
    !(Symbol.iterator in value) &&
    Object.keys(value).length > 0
  )
}

/** How a message names the expression. */
export function subjectOf({ spot }: Sight): string {
  const label = labelOf(spot.node)
  return label === '…' ? 'this value' : `"${label}"`
}

/** The value of a key that is no getter. */
export function storedAt(holder: unknown, key: string): unknown {
  return Object(holder) === holder ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined
}
