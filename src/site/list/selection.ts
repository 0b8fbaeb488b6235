import { pending } from '../../runtime/async/promises.js'
import { isPlainObject } from '../../runtime/values/members.js'
import { freeOfPromises } from '../../runtime/values/nested.js'
import { listedAs } from './entry.js'
import type { Shared } from './shared.js'
import type { Texts } from './texts.js'

/** What a selection needs of the list of pages that it comes from. */
export interface Owner {
  readonly shared: Shared
  readonly texts: Texts
  /** The entry of the page that is being rendered. */
  readonly current: object | undefined
}

/** An argument that is another for each page must not make it keep a list for each. */
const MOST_COPIES = 100

const selections = new WeakMap<object, Selection>()

/** A list of pages that is the same for every page, so that what is worked out from it is worked out once. */
export class Selection {
  private readonly derived = new Map<string, () => unknown>()
  /** How many items the derived lists hold. */
  private kept = 0
  private places: Map<unknown, number> | undefined

  constructor(
    readonly items: unknown[],
    private readonly owner: Owner,
  ) {
    selections.set(owner.shared.add(items), this)
    if (items.every((item) => Object(item) !== item || listedAs(item))) freeOfPromises.add(items)
  }

  /** Undefined for any other list, and for a page that has changed what it was given. */
  static of(list: unknown): Selection | undefined {
    const selection = selections.get(list as object)
    return selection?.owner.shared.isIntact ? selection : undefined
  }

  derive<Result>(key: string, make: () => Result): Result {
    if (this.derived.has(key)) return this.derived.get(key)!() as Result
    const take = this.owner.texts.share(make)
    const result = take()
    if (pending(result) || this.kept > MOST_COPIES * this.items.length) return result
    this.share(result)
    this.derived.set(key, take)
    return result
  }

  /** Makes the new lists and objects in a result ones that all pages may have. */
  private share(part: unknown): void {
    const isList = Array.isArray(part)
    if (typeof part === 'string') this.kept += part.length / 8
    if (!(isList || isPlainObject(part)) || this.owner.shared.has(part)) return
    if (isList) this.kept += new Selection(part, this.owner).items.length
    else this.owner.shared.add(part)
    for (const inner of Object.values(part)) this.share(inner)
  }

  get indexOfCurrent(): number {
    this.places ??= new Map(this.items.map((item, index) => [item, index]))
    return this.places.get(this.owner.current) ?? -1
  }
}
