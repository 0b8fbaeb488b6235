import { MAX_DEPTH } from './limits.js'

const SAFE_DIGITS = 15
const SMALL_INTEGER_DIGITS = 9

/** In bytes, as V8 stores them. A key is costly in an order of keys that is new, and where it is a number. */
const COST = { slot: 8, number: 16, string: 24, container: 56, hashedKey: 80, newKey: 300 }
const KEYS_IN_A_HASH_TABLE = 128
const KNOWN_ORDERS = 1024

export interface Survey {
  keys: number
  /** About the most that `JSON.parse` will take of the heap. */
  bytes: number
}

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39

/** Gives undefined if the text has comments, deep nesting or a number that might be rounded. */
export function surveyJson(text: string): Survey | undefined {
  // For each open object, how many keys it has so far, and a hash of them.
  const widths: number[] = [0]
  const orders: number[] = [0]
  const known = new Int32Array(KNOWN_ORDERS)
  let [keys, bytes, depth, digits, start, end] = [0, 0, 0, 0, 0, 0]
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (isDigit(code)) {
      if (++digits > SAFE_DIGITS) return undefined
      if (digits === SMALL_INTEGER_DIGITS + 1) bytes += COST.number
      continue
    }
    // A fraction may be of any length, and an exponent of three digits may overflow.
    if (code === 0x2e || (code | 0x20) === 0x65) {
      if (digits > 0) bytes += COST.number
      digits = code === 0x2e ? -text.length : SAFE_DIGITS - 2
    } else if (code !== 0x2b) digits = 0

    if (code === 0x22) {
      start = at + 1
      while (++at < text.length && text.charCodeAt(at) !== 0x22) if (text.charCodeAt(at) === 0x5c) at++
      end = at
      bytes += COST.string + 2 * (end - start)
    } else if (code === 0x3a) {
      keys++
      let order = (orders[depth] + 1) | 0
      for (let index = start; index < end; index++)
        order = (Math.imul(order, 31) + text.charCodeAt(index)) | 0
      const isKnown = known[order & (KNOWN_ORDERS - 1)] === order && !isDigit(text.charCodeAt(start))
      bytes += isKnown ? -COST.string - 2 * (end - start) : COST.newKey
      known[order & (KNOWN_ORDERS - 1)] = orders[depth] = order
      widths[depth]++
      start = end
    } else if (code === 0x2c) bytes += COST.slot
    else if (code === 0x5b || code === 0x7b) {
      if (++depth > MAX_DEPTH) return undefined
      bytes += COST.container
      widths[depth] = orders[depth] = 0
    } else if (code === 0x5d || code === 0x7d) {
      if (widths[depth] >= KEYS_IN_A_HASH_TABLE) bytes += widths[depth] * COST.hashedKey
      if (--depth < 0) return undefined
    } else if (code === 0x2f) return undefined
  }
  return { keys, bytes }
}

/** The careful parser joins a string at each escape, and white space at each character. This is its longest chain. */
export function mostPieces(text: string): number {
  let [most, escapes, blanks] = [0, 0, 0]
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    blanks = code === 0x20 || code === 0x09 ? blanks + 1 : 0
    if (code === 0x22) escapes = 0
    else if (code === 0x5c) {
      escapes += 2
      at++
    }
    most = Math.max(most, escapes, blanks)
  }
  return most
}
