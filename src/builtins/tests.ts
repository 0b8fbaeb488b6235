import type { Callable } from '../runtime/calls/caller.js'
import { isSafe } from '../runtime/values/safe-string.js'
import { isIterable, isMissing, isRecord, isText } from './values.js'

type Test = (value: never, other: never) => boolean

const eq = (a: unknown, b: unknown): boolean => a === b
const ne = (a: unknown, b: unknown): boolean => a !== b
const lt = (a: number, b: number): boolean => a < b
const le = (a: number, b: number): boolean => a <= b
const gt = (a: number, b: number): boolean => a > b
const ge = (a: number, b: number): boolean => a >= b
const isNull = (value: unknown): boolean => value === null

function isIn(value: unknown, holder: unknown): boolean {
  const item = isSafe(value) ? value.val : value
  if (isText(holder)) return String(holder).includes(item as string)
  if (Array.isArray(holder)) return holder.includes(item)
  if (holder instanceof Map || holder instanceof Set) return holder.has(item)
  return !isMissing(holder) && Object.hasOwn(holder as object, item as string)
}

const table: Record<string, Test> = {
  defined: (value) => value !== undefined,
  undefined: (value) => value === undefined,
  null: isNull,
  none: isNull,
  truthy: (value) => Boolean(value),
  falsy: (value) => !value,
  true: (value) => value === true,
  false: (value) => value === false,

  boolean: (value) => typeof value === 'boolean',
  callable: (value) => typeof value === 'function',
  number: (value) => typeof value === 'number',
  integer: (value) => Number.isInteger(value),
  float: (value) => typeof value === 'number' && !Number.isInteger(value),
  string: (value) => typeof value === 'string',
  escaped: isSafe,
  iterable: isIterable,
  mapping: (value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Set),
  sequence: (value: unknown) =>
    isText(value) || Array.isArray(value) || isRecord(value) || value instanceof Map,

  lower: (value: unknown) => typeof value === 'string' && value.toLowerCase() === value,
  upper: (value: unknown) => typeof value === 'string' && value.toUpperCase() === value,
  even: (value: number) => value % 2 === 0,
  // A negative number is never odd in Nunjucks.
  odd: (value: number) => value % 2 === 1,
  divisibleby: (value: number, divisor: number) => value % divisor === 0,

  in: isIn,
  eq,
  equalto: eq,
  sameas: eq,
  '==': eq,
  ne,
  '!=': ne,
  lt,
  lessthan: lt,
  '<': lt,
  le,
  '<=': le,
  gt,
  greaterthan: gt,
  '>': gt,
  ge,
  '>=': ge,
}

/** What may follow `is`, by name. */
export const tests = table as Record<string, Callable>
