import { Fault } from '../errors/fault.js'
import { takeKeywords } from '../runtime/calls/keywords.js'
import { checkTextSize } from '../runtime/limits.js'
import { IS_FULL } from '../runtime/target.js'
import { getMember } from '../runtime/values/members.js'
import { copySafeness, isSafe } from '../runtime/values/safe-string.js'
import { limitsOf } from './arguments.js'
import { escape, insertion } from './escaping.js'
import { toDecimals } from './numbers.js'
import { textOf, type Text } from './values.js'

// Every part is optional, so that a match never fails and never backtracks far.
const CONVERSION = /%(?:\(([^()]*)\))?([-+ 0#]*)(\*|\d*)(?:\.(\*|\d*))?(.?)/gs
const RADIXES: Record<string, number> = { d: 10, i: 10, o: 8, x: 16 }
/** `toFixed` takes 100, and `toDecimals` asks it for one more than it is given. */
const MOST_DECIMALS = 95

function toExponent(number: number, decimals: number): string {
  return number.toExponential(decimals).replace(/(e.)(\d)$/, '$10$2')
}

/** The digits of a number that is not negative. */
function digitsOf(number: number, type: string, precision: number | undefined): string {
  if (number === Infinity) return 'inf'
  if (RADIXES[type])
    return BigInt(Math.trunc(number))
      .toString(RADIXES[type])
      .padStart(precision ?? 0, '0')
  precision ??= 6
  if (precision > MOST_DECIMALS) throw new Fault(`format gives at most ${MOST_DECIMALS} decimals`)
  if (type === 'f') return toDecimals(number, precision)
  if (type === 'e') return toExponent(number, precision)
  const decimals = Math.max(precision - 1, 0)
  const scientific = toExponent(number, decimals)
  const exponent = Number(scientific.split('e')[1])
  const digits = exponent < -4 || exponent > decimals ? scientific : toDecimals(number, decimals - exponent)
  return digits.replace(/(?:\.|(\.\d*[1-9]))0*(?=e|$)/, '$1')
}

function formatNumber(
  value: unknown,
  type: string,
  flags: string,
  width: number,
  precision?: number,
): string {
  const kind = type.toLowerCase()
  const number = RADIXES[kind] ? Math.trunc(Number(value)) : Number(value)
  if (isNaN(number)) throw new Fault(`%${type} needs a number`)
  let prefix = number < 0 ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : ''
  if (flags.includes('#') && RADIXES[kind] % 8 === 0) prefix += '0' + kind
  const zeros = flags.includes('0') && !flags.includes('-') ? width - prefix.length : 0
  const text = prefix + digitsOf(Math.abs(number), kind, precision).padStart(zeros, '0')
  return type === kind ? text : text.toUpperCase()
}

/** Fills in `%s`, `%05.2f`, `%(name)s` and the like. A safe pattern escapes what is put into it. */
export function format(this: unknown, pattern: unknown, ...values: unknown[]): Text {
  const named = takeKeywords(values) ?? values[0]
  let used = 0
  let size = 0
  let usesNames = false
  const next = (): unknown => {
    if (used >= values.length) throw new Fault('format has too few values')
    return values[used++]
  }
  const amount = (digits: string): number => Math.trunc(Number(digits === '*' ? next() : digits)) || 0

  const convert = (whole: string, ...parts: string[]): string => {
    if (whole === '%%') return '%'
    const [name, flags, widthDigits, precisionDigits, type] = parts
    if (!/[scdioxXeEfFgG]/.test(type)) throw new Fault(`format does not know "${whole}"`)
    const width = amount(widthDigits)
    const precision = precisionDigits === undefined ? undefined : Math.max(amount(precisionDigits), 0)
    const value = name === undefined ? next() : getMember(named, name)
    if (name !== undefined) {
      usesNames = true
      if (value === undefined && !(name in Object(named)))
        throw new Fault(`format has no value for "${name}"`)
    }
    checkTextSize(limitsOf(this), size + Math.max(Math.abs(width), type === 's' ? 0 : (precision ?? 0)))
    let text: string
    if (type === 's' || type === 'c') {
      const content = type === 'c' && typeof value === 'number' ? String.fromCodePoint(value) : value
      text = String(
        !isSafe(pattern) ? (content ?? '') : IS_FULL ? insertion(this, pattern, content) : escape(content),
      ).slice(0, precision)
    } else {
      text = formatNumber(value, type, flags, width, precision)
    }
    text = flags.includes('-') || width < 0 ? text.padEnd(Math.abs(width)) : text.padStart(width)
    checkTextSize(limitsOf(this), (size += text.length))
    return text
  }

  const source = textOf(pattern)
  const result = source.replace(CONVERSION, convert)
  if (source && !usesNames && used < values.length) throw new Fault('format has too many values')
  return copySafeness(pattern, result)
}
