import { changesIn, eachEntry, record, restore, type Journal } from './journal.js'
import type { Ledger } from './ledger.js'

/** The copies that users' code has held during a build. It may change them at any time, and the next build uses them again. */
export class Loans {
  private readonly journal: Journal = []
  private readonly recorded = new Set<object>()

  constructor(private readonly ledger: Ledger) {}

  add(lent: Iterable<object>): void {
    const found = new Set(lent)
    for (const object of found) {
      if (!this.ledger.isCopy(object) || this.recorded.has(object)) continue
      this.recorded.add(object)
      record(this.journal, object, found)
    }
  }

  setBack(): void {
    const changed = changesIn(this.journal)
    eachEntry(this.journal, (object, at) => changed.has(object) && restore(this.journal, at))
  }
}
