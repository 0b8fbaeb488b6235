import { copyData, isPlainData } from '../../data/isolation/copy.js'
import type { Isolation } from '../../data/isolation/isolation.js'

/** The objects of a list of pages. All pages get the same ones, and isolation sets back what a page changes. */
export class Shared {
  private readonly members = new WeakSet<object>()
  private copies!: Map<object, object>
  private isolation!: Isolation

  begin(isolation: Isolation): void {
    this.isolation = isolation
    this.copies = new Map()
  }

  /** Takes in one list or object, without what it holds. */
  add<Part extends object>(part: Part): Part {
    this.members.add(part)
    if (isPlainData(part) || part instanceof Date) this.isolation.ledger.addCopy(part, 'plain')
    else this.isolation.ledger.addInstance(part)
    return part
  }

  has(part: object): boolean {
    return this.members.has(part)
  }

  /** A copy at every depth. What several pages hold, such as their folder's data, is copied once. */
  copyOf<Value>(value: Value): Value {
    const table = {
      get: (original: object) => this.copies.get(original),
      set: (original: object, copy: object) => this.copies.set(original, this.add(copy)),
    }
    return copyData(value, table, (instance) => this.add(instance)) as Value
  }

  /** The plugin itself is about to change one, which is not to be set back. */
  willChange(): void {
    this.isolation.inventories.forget()
  }

  /** The running page has changed none of them. */
  get isIntact(): boolean {
    return this.isolation.isUntouched(this.members)
  }
}
