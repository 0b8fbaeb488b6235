import { BareCopies } from './bare-copies.js'
import { copyData, isCopyable, isObject, ownValues, type CopyTable } from './copy.js'
import { LazyCopy } from './lazy-copy.js'
import type { Ledger } from './ledger.js'
import { FEW_PARTS, MANY_PARTS } from './parts.js'
import { realOf } from './proxies.js'

/**
 * Whose data a set of copies is made from.
 *
 * - `global`: the caller's, for all pages.
 * - `parsed`: that of data files, for all pages. Nobody else holds it, so it serves as its own copy.
 * - `file`: a file's own, for the several pages that it makes.
 * - `page`: one page's own, which is dropped with the page.
 */
export type Kind = 'global' | 'parsed' | 'file' | 'page'

/** Hears what a page does with working copies. */
export interface Witness {
  readonly ledger: Ledger
  readonly allowsProxies: boolean
  /** The page has got hold of a value. */
  onReach(value: object): void
  onWhole(value: unknown): void
  onWrite(target: object): void
  /** The page has got copies that nobody looks through. */
  onBare(): void
}

/** Working copies of some data, made as they are read. One object stays one object, by whichever way it is reached. */
export class WorkingCopies implements CopyTable {
  private readonly ledger: Ledger
  /** Undefined for a part of the global data that needs a copy of its own here. */
  private readonly known: Map<object, object | undefined>
  private bare: BareCopies | undefined

  constructor(
    private readonly kind: Kind,
    private readonly witness: Witness,
  ) {
    this.ledger = witness.ledger
    this.known = kind === 'global' ? this.ledger.globalCopies : new Map()
  }

  of(value: unknown, from?: LazyCopy): unknown {
    if (!isObject(value)) return value
    const isGiven = from?.isGiven(value)
    const bare = from && !isGiven && this.bareCopyOf(value, FEW_PARTS, from.original)
    if (bare) return bare
    const copy = isGiven ? value : this.copyOf(realOf(value))
    if (this.bare?.get(value)) this.witness.onBare()
    // Users' code may be the reader, and a copy may hold shared objects.
    else if (from) this.witness.onWhole(copy)
    else this.witness.onReach(copy)
    return copy
  }

  /** Copies some values now, so that the caller's later changes do not show. */
  takeNow(values: unknown[]): void {
    for (const value of values) if (isObject(value)) this.copyOf(value)
  }

  /** What a page would find in a value, without the cost of a copy. */
  sourceOf(value: unknown): unknown {
    return this.kind === 'global' && isObject(value) ? this.copyOf(value) : value
  }

  get(original: object): object | undefined {
    const { known, ledger } = this
    if (ledger.isReady(original)) return original
    const bare = this.bare?.get(original)
    if (bare) return bare
    if (!known.has(original) && ledger.globalCopies.has(original)) this.matchGlobal(original)
    return known.get(original)
  }

  set(original: object, copy: object): void {
    this.known.set(original, copy)
    if (this.kind !== 'page') this.ledger.addCopy(copy, 'unread')
  }

  private copyOf(original: object): object {
    const { ledger, known, witness } = this
    const ready = this.get(original)
    if (ready !== undefined) return ready
    if (this.kind === 'parsed') return this.adopt(original)
    const isMeasured = this.kind === 'page' && witness.allowsProxies && isCopyable(original)
    const again = isMeasured && ledger.vetted.has(original) && this.bareCopyOf(original, MANY_PARTS)
    if (again) return again
    const size = isMeasured ? this.sizeOf(original) : 0
    if (size > MANY_PARTS) {
      ledger.large.add(original)
      const { proxy } = new LazyCopy(original, (part, holder) => this.of(part, holder))
      ledger.hasProxies = true
      known.set(original, proxy)
      return proxy
    }
    const bare = size > FEW_PARTS ? this.bareCopyOf(original, size) : undefined
    return bare ?? (copyData(original, this, (instance) => ledger.addInstance(instance)) as object)
  }

  private bareCopyOf(original: object, mostParts: number, whole?: object): object | undefined {
    this.witness.onBare()
    this.bare ??= new BareCopies(this.witness, (part) => this.known.has(part))
    return this.bare.make(original, mostParts, whole)
  }

  /** It counts the parts that would have to be copied, and stops past `MANY_PARTS`. */
  private sizeOf(original: object): number {
    const { large } = this.ledger
    const found = new Set([original])
    let size = 0
    for (const holder of found) {
      const values = large.has(holder) ? undefined : ownValues(holder)
      if (!values || (size += values.length) > MANY_PARTS) return Infinity
      for (const part of values)
        if (isObject(part) && isCopyable(part) && !this.ledger.isReady(part)) found.add(part)
    }
    return size
  }

  /** Parsed data has no getters, classes or cycles, so one quick walk does. */
  private adopt(parsed: object): object {
    const found = [parsed]
    for (let holder = found.pop(); holder !== undefined; holder = found.pop()) {
      this.ledger.addCopy(holder, 'plain')
      const values: unknown[] = Array.isArray(holder) ? holder : Object.values(holder)
      for (const part of values) if (isObject(part) && !this.ledger.isCopy(part)) found.push(part)
    }
    return parsed
  }

  /** Lets a part of the global data stand for itself here, unless the caller has changed it since. */
  private matchGlobal(start: object): void {
    const { known } = this
    const { globalCopies } = this.ledger
    const found = new Set([start])
    const isCurrent = (original: object): boolean => {
      const copy = globalCopies.get(original)!
      const [now, then] = [ownValues(original), ownValues(copy)]
      if (now.length !== then.length) return false
      if (!Array.isArray(copy) && `${Object.keys(copy)}` !== `${Object.keys(original)}`) return false
      return now.every((value, index) => {
        if (Object.is(value, then[index])) return true
        if (!isObject(value) || (known.has(value) ? known : globalCopies).get(value) !== then[index])
          return false
        return known.has(value) || !!found.add(value)
      })
    }
    let matches = true
    for (const original of found) if (!(matches = isCurrent(original))) break
    for (const original of matches ? found : [start])
      known.set(original, matches ? globalCopies.get(original) : undefined)
  }
}
