// What several rules ask about a value or an expression. None of it runs the user's code.
import { filters } from '../builtins/index.js'
import { isTrusted } from '../runtime/calls/trust.js'
import { isPlainObject } from '../runtime/values/members.js'
import type { Finding, SeenValue } from './rule.js'

/** The name of the filter that the value goes into, unless the user has replaced that. */
export function filterOf({ spot, template }: SeenValue<'text' | 'filter'>): string | undefined {
  const { name } = spot.detail
  const { filters: own, dialect } = template.env
  // With `pages`, the plugin's own stand in for some.
  return own[name] === filters[name] || (isTrusted(own[name]) && !dialect) ? name : undefined
}

type TextUse = 'print' | 'join' | 'text'

/** The same check for a value that is printed, joined to text, or given to a filter of text. */
export const asText = <Kind>(check: Kind): Record<TextUse, Kind> => ({
  print: check,
  join: check,
  text: check,
})

/** An object with keys and no `length`, which loops and list filters take for an empty list. */
export function isKeyed(value: unknown): value is Record<string, unknown> {
  return (
    isPlainObject(value) &&
    !('length' in value) &&
    !(Symbol.iterator in value) &&
    Object.keys(value).length > 0
  )
}

/** How a message names an expression. */
export const subjectOf = (label: string): string => (label === '…' ? 'this value' : `"${label}"`)

/** The value of a key, unless that would run a getter of the user's. */
export function storedAt(holder: unknown, key: string): unknown {
  const property = Object(holder) === holder ? Object.getOwnPropertyDescriptor(holder, key) : undefined
  return isTrusted(property?.get) ? property.get.call(holder) : property?.value
}

/** For a finding in a template that holds only for a page without a variable of some name. */
export const unlessVariable =
  (name: string): Finding['showsIn'] =>
  (_page, _prints, facts) =>
    !facts.variables().has(name)

/** A check must never fail a build, whatever a user's getter or proxy throws at it. */
export function safely<Subject, Detail, Result>(
  check: (subject: Subject, detail: Detail) => Result,
  subject?: Subject,
  detail?: Detail,
): Result | undefined {
  try {
    return check(subject!, detail!)
  } catch {
    return undefined
  }
}
