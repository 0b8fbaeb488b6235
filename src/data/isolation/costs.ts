/** A walk through this many parts takes under a millisecond, which any page can afford. */
const FREE_PARTS = 5000
/** What may be walked beyond that, over all pages, before a build looks for a cheaper way. */
const BUDGET = 200_000

/** What it has cost one build to walk through each of some values, page after page. */
export class Costs {
  private readonly spent = new WeakMap<object, number>()

  charge(value: object, parts: number): void {
    if (parts > FREE_PARTS) this.spent.set(value, (this.spent.get(value) ?? 0) + parts - FREE_PARTS)
  }

  isHigh(value: object): boolean {
    // A single walk through such a list would spend it all.
    if (Array.isArray(value) && value.length > BUDGET) return true
    return (this.spent.get(value) ?? 0) > BUDGET
  }
}
