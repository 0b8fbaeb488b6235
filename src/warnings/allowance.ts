const FOR_THE_PAGE = 200
const FOR_EACH_PLACE = 25

/**
 * How many values of one page are checked, so that a long loop stays cheap. When the page's own share is spent, each
 * place has one for each type of value. A run of harmless undefined values so cannot hide an object that follows them.
 */
export class Allowance {
  private spent = 0
  private byPlace: Map<object, Record<string, number>> | undefined

  take(place: object, value: unknown): boolean {
    if (++this.spent <= FOR_THE_PAGE) return true
    const byPlace = (this.byPlace ??= new Map<object, Record<string, number>>())
    let counts = byPlace.get(place)
    if (counts === undefined) byPlace.set(place, (counts = {}))
    const type = typeof value
    return (counts[type] = (counts[type] ?? 0) + 1) <= FOR_EACH_PLACE
  }
}
