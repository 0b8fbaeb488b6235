import type { Callable } from '../../runtime/calls/caller.js'
import type { Guard } from '../../runtime/program.js'
import { copyData, isCopyable, isObject, isPlainData, ownValues } from './copy.js'
import { Ledger } from './ledger.js'
import { isView } from './marks.js'
import { FEW_PARTS, nearParts } from './parts.js'
import { hasPrivateFields } from './private-fields.js'
import { takeSnapshot, type Snapshot } from './snapshot.js'
import { isRefusedView, type View } from './view.js'
import { WorkingCopies, type Kind, type Witness } from './working-copies.js'

/** The methods of lists, maps and sets that do nothing to the items themselves. */
const SHALLOW_METHODS = new Set<unknown>(
  [Array, Map, Set].flatMap(({ prototype }) =>
    'push pop shift unshift splice sort reverse fill copyWithin set add delete clear'
      .split(' ')
      .map((name) => Reflect.get(prototype, name) as unknown),
  ),
)
const READING_METHODS = new Set<unknown>(
  [Array, Map, Set].flatMap(({ prototype }) =>
    'at concat entries flat get has includes indexOf join keys lastIndexOf slice values'
      .split(' ')
      .map((name) => Reflect.get(prototype, name) as unknown),
  ),
)

/**
 * Keeps what a page does to its data from other pages and from the caller, for one stream.
 *
 * Pages run one at a time on a working copy that is made once. Templates cannot change data except through
 * an assignment or users' code, so only what is handed to those is noted, and it is set back when the page is done.
 * Of a large value, only the parts that the code then reads are noted (`view.ts`). Class instances cannot be
 * copied; they are set back in the same way.
 */
export class Isolation implements Guard, Witness {
  ledger = new Ledger(true)
  /** A working copy is always set back to one state, so its snapshot is kept. */
  private readonly snapshots = new WeakMap<object, Snapshot>()
  /** Large values that hold no data of pages, such as those of globals. */
  private unrelated = new WeakSet<object>()
  private noted = new Map<object, Snapshot>()
  private exposed = new Set<object>()

  copiesFor(kind: Kind): WorkingCopies {
    return new WorkingCopies(kind, this)
  }

  /** What a class instance holds is not copied, so it must be known before anything is. */
  findInstances(values: unknown[]): void {
    const found = new Set(values.filter(isObject))
    for (const value of found) {
      if (!isCopyable(value)) this.ledger.addInstance(value)
      else for (const inner of ownValues(value)) if (isObject(inner)) found.add(inner)
    }
  }

  /** Runs a page, or other code that gets its data. If that needs a real object where it got a view, it runs again. */
  run<Result>(work: () => Result | PromiseLike<Result>): Result | PromiseLike<Result> {
    const finish = (result: Result): Result => (this.setBack(), result)
    const retry = (thrown: unknown): Result | PromiseLike<Result> => {
      this.setBack()
      if (!this.ledger.allowsViews || !isRefusedView(thrown)) throw thrown
      this.ledger = new Ledger(false)
      return this.run(work)
    }
    let result: Result | PromiseLike<Result>
    try {
      result = work()
    } catch (thrown) {
      return retry(thrown)
    }
    // Sync work is set back at once, before another stream that shares a class instance can see it.
    return result instanceof Promise ? result.then(finish, retry) : finish(result as Result)
  }

  /** Runs sync work in the middle of a page that `isUntouched`, and sets back what that work changes. */
  aside<Result>(work: () => Result): Result {
    const { noted, exposed } = this
    this.noted = new Map()
    this.exposed = new Set()
    try {
      return work()
    } finally {
      this.setBack()
      this.noted = noted
      this.exposed = exposed
    }
  }

  /** The running page is known to have changed no shared object, or none `among` some. It looks at only a few. */
  isUntouched(among?: WeakSet<object>): boolean {
    let count = 0
    for (const [object, snapshot] of this.noted) {
      if (among && !among.has(object)) continue
      if (++count > FEW_PARTS || !snapshot.isUnchanged()) return false
    }
    return true
  }

  /** Makes a working copy of plain data that nobody else holds, as it is now. */
  adopt(part: object): void {
    this.ledger.addCopy(part, true)
    this.snapshots.delete(part)
  }

  private setBack(): void {
    if (this.exposed.size === 0 && this.noted.size === 0) return
    for (const [object, snapshot] of this.noted) {
      if (!snapshot.isUnchanged()) snapshot.restore()
      if (isView(object)) this.ledger.views.get(object)?.values.clear()
    }
    this.noted = new Map()
    this.exposed = new Set()
  }

  private note(value: object): Snapshot {
    let snapshot = this.noted.get(value)
    if (snapshot !== undefined) return snapshot
    const isCopy = this.ledger.isCopy(value)
    snapshot = isCopy ? (this.ledger.views.get(value) ?? this.snapshots.get(value)) : undefined
    if (snapshot === undefined) {
      snapshot = takeSnapshot(value)
      if (isCopy) this.snapshots.set(value, snapshot)
    }
    this.noted.set(value, snapshot)
    return snapshot
  }

  onReach(value: object, from?: View): void {
    if (from !== undefined && this.exposed.has(from.proxy)) {
      from.values.add(value)
      this.expose(value)
    } else if (this.ledger.holdsCode(value) && !this.noted.has(value)) {
      for (const part of nearParts(value)) if (this.ledger.isShared(part)) this.note(part)
    }
  }

  onWrite(view: View): void {
    this.note(view.proxy)
  }

  /** A getter or a method of the very object that holds a page's variables is about to run. */
  beforeGetter(holder: object): void {
    if (!hasPrivateFields(holder))
      for (const part of nearParts(holder)) if (part === holder || this.ledger.isShared(part)) this.note(part)
  }

  expose(value: unknown): void {
    if (!isObject(value) || this.exposed.has(value)) return
    this.exposed.add(value)
    const found = [value]
    let [count, holdsData] = [0, false]
    for (const holder of found) {
      holdsData ||= this.ledger.isShared(holder) || isView(holder)
      for (const inner of this.contentsOf(holder)) {
        count++
        if (!isObject(inner)) continue
        if (this.exposed.has(inner)) holdsData ||= this.ledger.isShared(inner) || isView(inner)
        else found.push((this.exposed.add(inner), inner))
      }
    }
    if (!holdsData && count > FEW_PARTS) for (const holder of found) this.unrelated.add(holder)
  }

  /** Notes an object if it is shared. One that the page made needs no note, but may hold some that do. */
  private contentsOf(holder: object): Iterable<unknown> {
    if (this.ledger.isShared(holder)) return this.note(holder).values
    if (isView(holder) || this.unrelated.has(holder)) return []
    if (isPlainData(holder)) return ownValues(holder)
    return holder instanceof Map || holder instanceof Set ? takeSnapshot(holder).values : []
  }

  beforeWrite(holder: object, values: unknown[]): void {
    if (this.ledger.isShared(holder)) this.note(holder)
    else if (this.unrelated.has(holder) && values.some(isObject)) this.unrelated = new WeakSet()
    // Users' code has seen the holder, or will be taken to have, so it can reach what goes in now.
    if (this.exposed.has(holder) || this.noted.has(holder)) for (const value of values) this.expose(value)
  }

  beforeMethod(holder: unknown, method: Callable, args: unknown[]): void {
    if (isObject(holder) && !args.some((arg) => typeof arg === 'function')) {
      if (READING_METHODS.has(method)) return
      if (SHALLOW_METHODS.has(method)) return this.beforeWrite(holder, args)
    }
    // Undoing only the public half of an object's state could leave it inconsistent.
    if (isObject(holder) && (isPlainData(holder) || !hasPrivateFields(holder))) this.expose(holder)
    for (const arg of args) this.expose(arg)
  }

  /** `value` as it is now, to outlast the page. Only what has changed, or holds what has, is copied for that. */
  detach<Value>(value: Value): Value {
    const changed = new Set(
      [...this.noted].filter(([, snapshot]) => !snapshot.isUnchanged()).map(([object]) => object),
    )
    if (changed.size === 0) return value
    const holders = new Map<unknown, object[]>()
    for (const [holder, { values }] of this.noted) {
      for (const inner of values)
        if (isObject(inner) && !holders.get(inner)?.push(holder)) holders.set(inner, [holder])
    }
    for (const object of changed) for (const holder of holders.get(object) ?? []) changed.add(holder)
    const copies = new Map<object, object>()
    const get = (object: object): object | undefined =>
      copies.get(object) ?? (!changed.has(object) && this.ledger.isReady(object) ? object : undefined)
    return copyData(value, { get, set: (object, copy) => copies.set(object, copy) }, () => {}) as Value
  }
}
