import type { Shared } from './shared.js'

/** What a selection needs of the list of pages that it comes from. */
export interface Owner {
  readonly shared: Shared
  /** The entry of the page that is being rendered. */
  readonly current: object | undefined
}

const selections = new WeakMap<object, Selection>()

/** A list of pages that is the same for every page, so that what is worked out from it is worked out once. */
export class Selection {
  private readonly derived = new Map<string, unknown[]>()
  private places: Map<unknown, number> | undefined

  constructor(
    readonly items: unknown[],
    private readonly owner: Owner,
  ) {
    selections.set(owner.shared.add(items), this)
  }

  /** Undefined for any other list, and for a page that has changed what it was given. */
  static of(list: unknown): Selection | undefined {
    const selection = selections.get(list as object)
    return selection?.owner.shared.isIntact ? selection : undefined
  }

  derive(key: string, make: () => unknown[]): unknown[] {
    if (!this.derived.has(key)) this.derived.set(key, new Selection(make(), this.owner).items)
    return this.derived.get(key)!
  }

  get indexOfCurrent(): number {
    this.places ??= new Map(this.items.map((item, index) => [item, index]))
    return this.places.get(this.owner.current) ?? -1
  }
}
