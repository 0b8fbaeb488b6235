import { copyData, isCopyable, isObject, ownValues, type CopyTable } from './copy.js'
import type { Ledger } from './ledger.js'
import { FEW_PARTS, isLarge } from './parts.js'
import { View, type ViewListener } from './view.js'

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
  /** The page has got hold of a value, maybe out of a view. */
  onReach(value: object, from?: View): void
  onWrite(view: View): void
}

/** Working copies of some data, made as they are read. One object stays one object, by whichever way it is reached. */
export class WorkingCopies implements CopyTable, ViewListener {
  private ledger!: Ledger
  /** Undefined for a part of the global data that needs a copy of its own here. */
  private known!: Map<object, object | undefined>
  private unsettled: View[] | undefined

  constructor(
    private readonly kind: Kind,
    private readonly witness: Witness,
  ) {}

  of(value: unknown, from?: View): unknown {
    if (!isObject(value)) return value
    const copy = from?.isGiven(value) ? value : this.copyOf(value)
    if (this.unsettled === undefined) this.witness.onReach(copy, from)
    return copy
  }

  /** Copies the whole of some values now, so that the caller's later changes do not show. */
  takeNow(values: unknown[]): void {
    this.unsettled = []
    for (const value of values) this.of(value)
    for (const view of this.unsettled) view.settle()
    this.unsettled = undefined
  }

  /** What a page would find in a value, without the cost of a copy. */
  sourceOf(value: unknown): unknown {
    return this.kind === 'global' && isObject(value) ? this.copyOf(value) : value
  }

  onRead(view: View, part: object): unknown {
    return this.of(part, view)
  }

  onWrite(view: View): void {
    if (this.kind !== 'page') this.witness.onWrite(view)
  }

  get(original: object): object | undefined {
    const { known, ledger } = this
    if (ledger.isReady(original)) return original
    if (!known.has(original) && ledger.globalCopies.has(original)) this.matchGlobal(original)
    return known.get(original)
  }

  set(original: object, copy: object): void {
    this.known.set(original, copy)
    if (this.kind !== 'page') this.ledger.addCopy(copy)
  }

  private copyOf(original: object): object {
    const { ledger } = this.witness
    if (ledger !== this.ledger) {
      this.ledger = ledger
      this.known = this.kind === 'global' ? ledger.globalCopies : new Map()
    }
    const copy = this.get(original)
    if (copy !== undefined) return copy
    if (this.kind === 'parsed') return this.adopt(original)
    const isDone = (part: object): boolean => this.get(part) !== undefined
    if (ledger.allowsViews && isCopyable(original) && isLarge(original, isDone)) return this.viewOf(original)
    return copyData(original, this, (instance) => ledger.addInstance(instance)) as object
  }

  private viewOf(original: object): object {
    const view = new View(original, this)
    this.known.set(original, view.proxy)
    this.ledger.addView(view, this.kind !== 'page')
    this.unsettled?.push(view)
    return view.proxy
  }

  /** Parsed data has no getters, classes or cycles, so one quick walk does. */
  private adopt(parsed: object): object {
    const found = [parsed]
    let count = 0
    for (const holder of found) {
      const values: unknown[] = Array.isArray(holder) ? holder : Object.values(holder)
      if ((count += values.length) > FEW_PARTS && this.ledger.allowsViews) return this.viewOf(parsed)
      for (const part of values) if (isObject(part)) found.push(part)
    }
    for (const part of found) this.ledger.addCopy(part, true)
    return parsed
  }

  /** Lets a part of the global data stand for itself here, unless the caller has changed it since. */
  private matchGlobal(start: object): void {
    const { known } = this
    const { globalCopies } = this.ledger
    const found = new Set([start])
    const isCurrent = (original: object): boolean => {
      const copy = this.ledger.views.get(globalCopies.get(original)!)?.original ?? globalCopies.get(original)!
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
