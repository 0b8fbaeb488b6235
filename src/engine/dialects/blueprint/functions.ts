import { byKnownPosition, limitsOf, varies } from '../../../builtins/arguments.js'
import { join as joinItems } from '../../../builtins/lists.js'
import { isIterable, isMissing, isText } from '../../../builtins/values.js'
import { Fault } from '../../../errors/fault.js'
import type { Callable } from '../../../runtime/calls/caller.js'
import { formatDate } from './date-pattern.js'
import { integerOf } from './numbers.js'

function length(value: unknown): number {
  if (isText(value) || Array.isArray(value)) return value.length
  return value instanceof Set ? value.size : 0
}

function join(this: unknown, value: unknown, separator?: unknown, attribute?: unknown): string {
  if (isText(value) || !isIterable(value)) return String(value ?? '')
  return joinItems.call(
    this,
    value,
    typeof separator === 'object' ? separator : `${separator ?? ''}`,
    attribute,
  )
}

function withDefault(value: unknown, fallback: unknown = value): unknown {
  return isMissing(value) || (isText(value) && value.length === 0) ? fallback : value
}

function randomInt(this: unknown, ...args: unknown[]): number {
  varies(this)
  const [from = 0, to = 100] = byKnownPosition(['min', 'max'], args)
  const min = integerOf(from, 'the min of randomInt')
  const max = integerOf(to, 'the max of randomInt')
  if (max < min) throw new Fault(`the max of randomInt, ${max}, is below its min, ${min}`)
  return min + Math.floor(Math.random() * (max - min + 1))
}

function now(this: unknown, ...args: unknown[]): string {
  varies(this)
  const [pattern] = byKnownPosition(['pattern'], args)
  const date = new Date()
  if (isMissing(pattern)) return date.toISOString().replace(/\.\d+/, '')
  return formatDate(date, String(pattern), limitsOf(this))
}

/** Blueprint's functions, each of which is a filter too. */
export const functions: Record<string, Callable> = {
  abs: (value) => (typeof value === 'number' ? Math.abs(value) : (value ?? '')),
  default: withDefault,
  join,
  length,
  lower: (value) => String(value ?? '').toLowerCase(),
  now,
  randomInt,
  upper: (value) => String(value ?? '').toUpperCase(),
}
