import { isKeywords } from '../runtime/calls/keywords.js'
import { byKnownPosition, byPosition } from './arguments.js'
import { pluck } from './lists.js'

/** The number without its sign. */
export function abs(value: unknown): number {
  return Math.abs(value as number)
}

/** Rounds to `precision` decimals: to the nearest, or by the method `ceil` or `floor`. */
export function round(value: unknown, precision?: unknown, method?: unknown): number {
  if (isKeywords(precision) || isKeywords(method)) {
    ;[precision, method] = byPosition(['precision', 'method'], [precision, method])
  }
  const factor = precision ? 10 ** (precision as number) : 1
  const scaled = (value as number) * factor
  if (method === 'ceil') return Math.ceil(scaled) / factor
  return (method === 'floor' ? Math.floor(scaled) : Math.round(scaled)) / factor
}

/** The whole number that the text starts with, or `default`. */
export function int(value: unknown, ...args: unknown[]): unknown {
  const [fallback, base = 10] = byKnownPosition(['default', 'base'], args)
  const number = parseInt(value as string, base as number)
  return isNaN(number) ? fallback : number
}

/** The number that the text starts with, or `default`. */
export function float(value: unknown, ...args: unknown[]): unknown {
  const number = parseFloat(value as string)
  return isNaN(number) ? byPosition(['default'], args)[0] : number
}

/** Adds up the items, or one attribute of each, and `start`. */
export function sum(this: unknown, value: unknown, ...args: unknown[]): unknown {
  const [attribute, start = 0] = byPosition(['attribute', 'start'], args)
  const items = pluck(this, value, attribute, args.some(isKeywords)) as number[]
  return (start as number) + items.reduce((total, item) => total + item, 0)
}

/** `toFixed` as Python has it: an exact half goes to the even digit, and there is never an exponent. */
export function toDecimals(number: number, decimals: number): string {
  if (number >= 1e21 && number < Infinity) return BigInt(number) + (0).toFixed(decimals).slice(1)
  if ((number * 2 ** (decimals + 1)) % 2 === 1) {
    const down = number.toFixed(decimals + 1).replace(/\.?5$/, '')
    if (/[02468]$/.test(down)) return down
  }
  return number.toFixed(decimals)
}

/** A number of bytes for people to read: `13.0 kB`, or with `binary` `12.7 KiB`. */
export function filesizeformat(value: unknown, ...args: unknown[]): string {
  const [binary] = byKnownPosition(['binary'], args)
  const bytes = Number(value ?? 0)
  const base = binary ? 1024 : 1000
  if (!(bytes >= base)) return bytes === 1 ? '1 Byte' : `${Math.trunc(bytes)} Bytes`
  let power = 1
  while (power < 8 && bytes >= base ** (power + 1)) power++
  const prefix = (binary ? 'KMGTPEZY' : 'kMGTPEZY')[power - 1]
  return `${toDecimals(bytes / base ** power, 1)} ${prefix}${binary ? 'iB' : 'B'}`
}
