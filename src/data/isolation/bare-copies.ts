import { isProxy } from 'node:util/types'
import { isObject, isSimple } from './copy.js'
import type { Ledger } from './ledger.js'
import { FEW_PARTS, widthOf } from './parts.js'

/** Deeper data is left to `copyData`, which needs no stack. */
const MOST_LEVELS = 100

/** A list or an object of no class, with enumerable values under string keys and nothing else. */
function isBare(object: object): boolean {
  const isList = Array.isArray(object)
  if (isProxy(object) || Object.getPrototypeOf(object) !== (isList ? Array : Object).prototype) return false
  const keys = Object.keys(object)
  return isList ? keys.length === object.length : isSimple(object, keys)
}

/**
 * One page's copies of bare data, which holds no code and nothing that other pages use but dates.
 * Most records are such. They are copied in one pass, and nobody needs to look through them afterwards.
 */
export class BareCopies {
  private readonly copies = new Map<object, object>()
  private room = 0
  /** The originals that have got a copy for the current value. */
  private begun: object[] = []

  /** `isTaken` says that the page has another copy of an object. */
  constructor(
    private readonly witness: { readonly ledger: Ledger; onWrite(target: object): void },
    private readonly isTaken: (original: object) => boolean,
  ) {}

  get(original: object): object | undefined {
    return this.copies.get(original)
  }

  /** Undefined if the value is not bare, or has more than `mostParts`. `whole` is the caller's value that holds it. */
  make(original: object, mostParts: number, whole = original): object | undefined {
    const { vetted } = this.witness.ledger
    if (!vetted.has(whole)) vetted.set(whole, new Set())
    this.room = mostParts
    this.begun = []
    const copy = this.copyOf(original, 0, vetted.get(whole)!)
    if (!copy) for (const one of this.begun) this.copies.delete(one)
    return copy
  }

  private copyOf(original: object, level: number, vetted: Set<object>): object | undefined {
    const known = this.copies.get(original)
    if (known) return known
    const [{ room }, { ledger }] = [this, this.witness]
    if (level > 0 && original instanceof Date) return this.recorded(original)
    if (level > MOST_LEVELS || this.isTaken(original) || ledger.isShared(original)) return undefined
    if (widthOf(original) > room || ledger.large.has(original)) return undefined
    if (!vetted.has(original) && !(isBare(original) && vetted.add(original))) return undefined
    const copy = (Array.isArray(original) ? original.slice() : { ...original }) as Record<
      PropertyKey,
      unknown
    >
    this.copies.set(original, copy)
    this.begun.push(original)
    const take = (key: PropertyKey, part: unknown): boolean =>
      --this.room >= 0 &&
      (isObject(part) ? !!(copy[key] = this.copyOf(part, level + 1, vetted)) : typeof part !== 'function')
    if (Array.isArray(copy)) {
      for (let index = 0; index < copy.length; index++) if (!take(index, copy[index])) return undefined
    } else for (const key in copy) if (!take(key, copy[key])) return undefined
    if (room - this.room > FEW_PARTS) ledger.unrelated.add(copy)
    return copy
  }

  /** A date stays itself, as any instance does, and is recorded now, since nobody will come across it later. */
  private recorded(date: Date): Date | undefined {
    if (Object.getPrototypeOf(date) !== Date.prototype) return undefined
    this.witness.ledger.addInstance(date)
    this.witness.onWrite(date)
    return date
  }
}
