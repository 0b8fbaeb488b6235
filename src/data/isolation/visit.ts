import { copyData, isObject, isPlainData } from './copy.js'
import { Journal } from './journal.js'
import { isLive, type Ledger } from './ledger.js'
import { FEW_PARTS, valuesOf } from './parts.js'
import { isOwnProxy } from './proxies.js'

/** What one page may have changed of the shared data. */
export class Visit {
  readonly journal = new Journal()
  /** Objects that users' code can reach, along with all that they hold. */
  readonly exposed = new Set<object>()
  /** Objects whose changes show without a long walk, such as the target of an assignment. */
  readonly foreseen = new Set<object>()
  /** The values that users' code was given, or that hold some. */
  readonly handedOut = new Set<object>()
  /** Objects that users' code has got as views. */
  readonly lent = new Set<object>()
  /** Objects that are in the journal without what they hold. */
  private readonly noted = new Set<object>()

  constructor(private readonly ledger: Ledger) {}

  has(object: object): boolean {
    return this.exposed.has(object) || this.noted.has(object)
  }

  note(object: object): void {
    if (this.has(object)) return
    this.noted.add(object)
    this.journal.add(object)
  }

  /** Notes all shared objects within a value, or with `isAllShared` all objects. Gives the number of parts walked. */
  expose(value: unknown, isAllShared = false): number {
    const { exposed, ledger } = this
    if (!isObject(value) || exposed.has(value)) return 0
    exposed.add(value)
    const found = [value]
    let [count, holdsData] = [0, false]
    for (const holder of found) {
      const isShared = ledger.isShared(holder) || (isAllShared && !isLive(holder) && !isOwnProxy(holder))
      holdsData ||= isShared || isOwnProxy(holder)
      for (const inner of isShared ? this.record(holder) : this.unsharedValuesOf(holder)) {
        count++
        if (!isObject(inner)) continue
        if (exposed.has(inner)) holdsData ||= ledger.isShared(inner) || isOwnProxy(inner)
        else found.push((exposed.add(inner), inner))
      }
    }
    if (!holdsData && count > FEW_PARTS) for (const holder of found) ledger.unrelated.add(holder)
    return count
  }

  private record(object: object): readonly unknown[] {
    return this.noted.has(object) ? valuesOf(object) : this.journal.add(object)
  }

  /** An object that the page made needs no note, but may hold some that do. */
  private unsharedValuesOf(holder: object): readonly unknown[] {
    if (this.ledger.unrelated.has(holder)) return []
    return isPlainData(holder) || holder instanceof Map || holder instanceof Set ? valuesOf(holder) : []
  }

  /** `value` as it is now, to outlast the page. Only what has changed, or holds what has, is copied for that. */
  detach<Value>(value: Value): Value {
    const changed = new Set(this.journal.changed())
    if (changed.size === 0) return value
    for (const object of this.lent) this.expose(object)
    const holders = new Map<unknown, object[]>()
    for (const holder of [...this.exposed, ...this.noted]) {
      if (!this.ledger.isShared(holder)) continue
      for (const inner of valuesOf(holder))
        if (isObject(inner) && !holders.get(inner)?.push(holder)) holders.set(inner, [holder])
    }
    for (const object of changed) for (const holder of holders.get(object) ?? []) changed.add(holder)
    const copies = new Map<object, object>()
    const get = (object: object): object | undefined =>
      copies.get(object) ?? (!changed.has(object) && this.ledger.isReady(object) ? object : undefined)
    return copyData(value, { get, set: (object, copy) => copies.set(object, copy) }, () => {}) as Value
  }
}
