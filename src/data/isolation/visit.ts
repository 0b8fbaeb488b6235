import { copyData, isObject, isPlainData } from './copy.js'
import type { Inventories, Inventory } from './inventories.js'
import { changesIn, eachEntry, record, restore, type Journal } from './journal.js'
import type { Ledger } from './ledger.js'
import { FEW_PARTS, MANY_PARTS, nearParts, valuesOf } from './parts.js'
import { isOwnProxy } from './proxies.js'

/** An array that grows is copied, and for a moment takes more than twice its size. */
const CHUNK_SIZE = 1 << 14

/** To record one item of a list costs about as much as to compare this many with an inventory that is kept. */
const COST_OF_RECORDING = 50

/** What one page may have changed of the shared data. */
export class Visit {
  /** The values that users' code can reach along with all that they hold, and the page's own holders among those. */
  readonly exposed = new Set<object>()
  /** The values that users' code has got as views. */
  readonly viewed = new Set<object>()
  /** The values of the variables that the page has read. */
  readonly reached: object[] = []
  /** The page has copies that nobody looks through, so whatever a template puts into an object is recorded at once. */
  hasBareCopies = false
  /** How many more parts of each large value are recorded one by one. */
  private readonly allowances = new Map<object, number>()
  /** The inventories of the large values that users' code has scanned. */
  private readonly scanned: Inventory[] = []
  /** In the order of their making, so that an object's first entry has the state that the page found. */
  private readonly journals: Journal[] = []
  private readonly inventories = new Set<Inventory>()
  private readonly noted = new Set<object>()
  private chunk: Journal = []
  private size = 0
  /** What had changed when that was last asked. Undefined once code has run that may change more. */
  knownChanges: Set<object> | undefined

  constructor(
    private readonly ledger: Ledger,
    private readonly store: Inventories,
  ) {}

  private get openChunk(): Journal {
    if (this.journals.at(-1) !== this.chunk || this.chunk.length > CHUNK_SIZE)
      this.journals.push((this.chunk = []))
    return this.chunk
  }

  /** Records one object, without what it holds. */
  note(object: object): void {
    this.knownChanges = undefined
    if (this.noted.has(object)) return
    this.noted.add(object)
    this.size += record(this.openChunk, object)
  }

  /** All that users' code has been able to reach, with what that holds. */
  get lent(): object[] {
    return [...this.exposed, ...this.scanned.map(({ root }) => root)]
  }

  /** It lies within a value that has been scanned, and so needs no record of its own. A large one stays a view. */
  isScanned(object: object): boolean {
    for (const { members } of this.scanned) if (members.has(object)) return !this.ledger.large.has(object)
    return false
  }

  /** A part of a large value has been recorded. After many, the inventory of the whole is cheaper, since it outlives the page. */
  countRead(holder: object): void {
    const left = this.allowances.get(holder) ?? this.allowanceFor(holder)
    this.allowances.set(holder, left - 1)
    if (left === 0) this.scan(holder)
  }

  /** A long list that the page has made, as with `selectattr`, is mostly drawn from one in its variables. */
  private scanSourceOf(items: readonly unknown[]): void {
    const [first] = items
    if (!isObject(first) || !this.ledger.isShared(first) || this.isScanned(first)) return
    const isSource = (value: unknown): value is unknown[] =>
      Array.isArray(value) &&
      value.length > FEW_PARTS &&
      value.length < items.length * COST_OF_RECORDING &&
      this.ledger.isShared(value) &&
      value.includes(first)
    for (const root of this.reached) {
      const source = isSource(root) ? root : nearParts(root).flatMap(valuesOf).find(isSource)
      if (source) return this.scan(source)
    }
  }

  private scan(holder: object): void {
    const inventory = this.store.of(holder, false)!
    this.take(inventory)
    this.scanned.push(inventory)
  }

  private allowanceFor(holder: object): number {
    if (!this.ledger.isShared(holder)) return Infinity
    return COST_OF_RECORDING + Math.floor(this.store.widthOf(holder) / COST_OF_RECORDING)
  }

  /** Records all the shared data within a value. If it `isBounded` and that is large, it records none and gives false. */
  expose(value: object, isBounded: boolean, isShared = this.ledger.isShared(value)): boolean {
    if (this.exposed.has(value)) return true
    const found = new Set([value])
    const [small, big]: Inventory[][] = [[], []]
    let [size, ownSize, holdsData] = [0, 0, false]
    for (const holder of found) {
      if (holder === value ? !isShared : !this.ledger.isShared(holder)) {
        holdsData ||= isOwnProxy(holder)
        const values = this.ownValuesOf(holder)
        ownSize += values.length
        if (values.length > FEW_PARTS) this.scanSourceOf(values)
        for (const inner of values) {
          if (!isObject(inner)) continue
          if (this.isScanned(inner)) holdsData = true
          else found.add(inner)
        }
      } else if (this.isScanned(holder)) holdsData = true
      else if (!big.some(({ members }) => members.has(holder))) {
        const inventory = this.store.of(holder, isBounded)
        if (!inventory || (isBounded && (size += inventory.size) > MANY_PARTS)) return false
        ;(inventory.size > FEW_PARTS ? big : small).push(inventory)
        holdsData = true
      }
    }
    for (const inventory of big.concat(small)) this.take(inventory)
    for (const holder of found) this.exposed.add(holder)
    if (!holdsData && ownSize > FEW_PARTS) for (const holder of found) this.ledger.unrelated.add(holder)
    return true
  }

  /** An object that the page has made needs no record, but may hold some that do. */
  private ownValuesOf(holder: object): readonly unknown[] {
    if (this.ledger.unrelated.has(holder)) return []
    return isPlainData(holder) || holder instanceof Map || holder instanceof Set ? valuesOf(holder) : []
  }

  private take(inventory: Inventory): void {
    if (this.exposed.has(inventory.root) || this.inventories.has(inventory)) return
    this.size += inventory.size
    if (inventory.size <= FEW_PARTS) return void this.openChunk.push(...inventory.journal)
    this.inventories.add(inventory)
    this.journals.push(inventory.journal)
  }

  private changes(): Set<object> {
    const proven = [...this.inventories].filter(({ isProven }) => isProven)
    const covered = new Set<Journal>()
    for (const one of this.inventories)
      if (proven.some(({ members, size }) => size > one.size && members.has(one.root)))
        covered.add(one.journal)
    const changed = new Set<object>()
    for (const journal of this.journals) if (!covered.has(journal)) changesIn(journal, changed)
    return changed
  }

  /** It is known that nothing has changed, or nothing `among` some objects. That is not looked into for large data. */
  isUntouched(among?: WeakSet<object>): boolean {
    if (this.size > MANY_PARTS) return false
    return [...(this.knownChanges ??= this.changes())].every((object) => among?.has(object) === false)
  }

  setBack(): void {
    const changed = this.changes()
    const hasChanged = changed.size > 0
    for (const journal of hasChanged ? this.journals : [])
      eachEntry(journal, (object, at) => changed.delete(object) && restore(journal, at))
    for (const inventory of this.inventories) this.store.review(inventory, hasChanged)
  }

  /** `value` as it is now, to outlast the page. Only what has changed, or holds what has, is copied for that. */
  detach<Value>(value: Value): Value {
    const changed = this.changes()
    if (changed.size === 0) return value
    for (const object of this.viewed) this.expose(object, false)
    const holders = new Map<unknown, object[]>()
    const addHolder = (holder: object): void => {
      for (const inner of valuesOf(holder))
        if (isObject(inner) && !holders.get(inner)?.push(holder)) holders.set(inner, [holder])
    }
    for (const journal of this.journals) eachEntry(journal, addHolder)
    for (const object of changed) for (const holder of holders.get(object) ?? []) changed.add(holder)
    const copies = new Map<object, object>()
    const get = (object: object): object | undefined =>
      copies.get(object) ?? (!changed.has(object) && this.ledger.isReady(object) ? object : undefined)
    return copyData(value, { get, set: (object, copy) => copies.set(object, copy) }, () => {}) as Value
  }
}
