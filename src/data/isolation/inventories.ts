import { changesIn, record, type Journal } from './journal.js'
import { isLive, type Ledger } from './ledger.js'
import { FEW_PARTS, MANY_PARTS, widthOf } from './parts.js'
import { isOwnProxy } from './proxies.js'

/** The state of an object and of all that it holds. */
export interface Inventory {
  root: object
  journal: Journal
  members: Set<object>
  /** The number of its parts. */
  size: number
  /** It holds objects of the caller's, who may change them between pages. */
  isForeign: boolean
  /** It has the state that every page starts with. */
  isProven?: boolean
}

const MOST_KEPT_PARTS = 1_000_000

/** Takes inventories, and keeps them for later pages, so that a page pays only for comparing. */
export class Inventories {
  private readonly kept = new Map<object, Inventory>()
  private keptParts = 0
  private largest = 0
  private readonly widths = new WeakMap<object, number>()

  constructor(private readonly ledger: Ledger) {}

  /** Undefined if it `isBounded` and the value is large. */
  of(root: object, isBounded: boolean): Inventory | undefined {
    const { large } = this.ledger
    if (isBounded && large.has(root)) return undefined
    const known = this.kept.get(root)
    if (known && !(known.isForeign && changesIn(known.journal).size > 0)) return known
    const inventory: Inventory = { root, journal: [], members: new Set([root]), size: 0, isForeign: false }
    for (const object of inventory.members) {
      if (isLive(object) || isOwnProxy(object)) continue
      const isLarge = large.has(object) || widthOf(object) > MANY_PARTS
      if (!isLarge || !isBounded) inventory.size += record(inventory.journal, object, inventory.members)
      if (isLarge || inventory.size > MANY_PARTS) large.add(root)
      if (isBounded && large.has(root)) return undefined
      inventory.isForeign ||= !this.ledger.isCopy(object)
    }
    if (inventory.size > FEW_PARTS) this.keep(inventory)
    return inventory
  }

  /** The number of an object's own parts when that was first asked. */
  widthOf(object: object): number {
    if (!this.widths.has(object)) this.widths.set(object, widthOf(object) || Object.keys(object).length)
    return this.widths.get(object)!
  }

  private keep(inventory: Inventory): void {
    // There is always room for the largest value, which costs the most to record again.
    this.largest = Math.max(this.largest, inventory.size)
    if ((this.keptParts += inventory.size) > MOST_KEPT_PARTS + 2 * this.largest) this.forget()
    this.kept.set(inventory.root, inventory)
  }

  /** One that was taken after a page had changed something does not hold for the next. */
  review(inventory: Inventory, hasPageChanged: boolean): void {
    if (hasPageChanged && changesIn(inventory.journal).size > 0) this.kept.delete(inventory.root)
    else inventory.isProven = true
  }

  forget(): void {
    if (this.kept.size > 0) this.kept.clear()
    this.keptParts = 0
  }
}
