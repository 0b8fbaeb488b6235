import { isProxy } from 'node:util/types'
import { isObject, isSimple } from './copy.js'
import type { Ledger } from './ledger.js'
import { FEW_PARTS, widthOf } from './parts.js'

/** A cycle ends here too. */
const MOST_LEVELS = 20

/** A list or an object of no class, with enumerable values under string keys and nothing else. */
function isBare(object: object): boolean {
  const isList = Array.isArray(object)
  if (isProxy(object) || Object.getPrototypeOf(object) !== (isList ? Array : Object).prototype) return false
  const keys = Object.keys(object)
  return isList ? keys.length === object.length : isSimple(object, keys)
}

/**
 * One page's copies of bare data, which holds no code and nothing that other pages use.
 * Most records are such. They are copied in one pass, and nobody needs to look through them afterwards.
 */
export class BareCopies {
  private readonly copies = new Map<object, object>()
  private room = 0

  /** `isTaken` says that the page has another copy of an object. */
  constructor(
    private readonly ledger: Ledger,
    private readonly isTaken: (original: object) => boolean,
  ) {}

  get(original: object): object | undefined {
    return this.copies.get(original)
  }

  /** Undefined if the value is not bare, or has more than `mostParts`. `whole` is the caller's value that holds it. */
  make(original: object, mostParts: number, whole = original): object | undefined {
    const { vetted } = this.ledger
    if (!vetted.has(whole)) vetted.set(whole, new Set())
    this.room = mostParts
    return this.copyOf(original, 0, vetted.get(whole)!)
  }

  private copyOf(original: object, level: number, vetted: Set<object>): object | undefined {
    const known = this.copies.get(original)
    if (known) return known
    const { room, ledger } = this
    if (level > MOST_LEVELS || this.isTaken(original) || ledger.isShared(original)) return undefined
    if (widthOf(original) > room || ledger.large.has(original)) return undefined
    if (!vetted.has(original) && !(isBare(original) && vetted.add(original))) return undefined
    const copy = (Array.isArray(original) ? original.slice() : { ...original }) as Record<
      PropertyKey,
      unknown
    >
    const take = (key: PropertyKey, part: unknown): boolean =>
      --this.room >= 0 &&
      (isObject(part) ? !!(copy[key] = this.copyOf(part, level + 1, vetted)) : typeof part !== 'function')
    if (Array.isArray(copy)) {
      for (let index = 0; index < copy.length; index++) if (!take(index, copy[index])) return undefined
    } else for (const key in copy) if (!take(key, copy[key])) return undefined
    if (room - this.room > FEW_PARTS) ledger.unrelated.add(copy)
    this.copies.set(original, copy)
    return copy
  }
}
