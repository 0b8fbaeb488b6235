import { Fault } from '../errors/fault.js'

/** Bounds that turn a runaway template into an error. */
export interface Limits {
  /** Characters in one template. */
  sourceSize: number
  /** Levels of tags and expressions inside one another. */
  nesting: number
  /** Includes, layouts, imports, blocks and macro calls inside one another. */
  depth: number
  /** Items in a `range()`, or in another list that a template makes from a number. */
  range: number
  /** Characters in a page, or in one string that a template builds. */
  outputSize: number
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  sourceSize: 16_000_000,
  nesting: 200,
  depth: 500,
  range: 1_000_000,
  outputSize: 50_000_000,
}

export function pastLimit(limits: Limits, name: keyof Limits, what: string): Fault {
  return new Fault(`${what} is past the limit of ${limits[name]} (envOptions.limits.${name})`)
}

/** Call before making a string of `length` characters. */
export function checkTextSize(limits: Limits, length: number): void {
  if (length > limits.outputSize) throw pastLimit(limits, 'outputSize', 'the size of the output')
}

/** Call before making a list of `length` items, or adding that many to one. */
export function checkListSize(limits: Limits, length: number, measure: 'length' | 'growth' = 'length'): void {
  if (length > limits.range) throw pastLimit(limits, 'range', `the ${measure} of the list`)
}
