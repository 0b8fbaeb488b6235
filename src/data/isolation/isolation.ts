import type { Callable } from '../../runtime/calls/caller.js'
import type { Guard } from '../../runtime/program.js'
import { isCopyable, isObject, isPlainData, ownValues } from './copy.js'
import { Costs } from './costs.js'
import { Ledger } from './ledger.js'
import { needsRealObjects, READING_METHODS, SHALLOW_METHODS } from './methods.js'
import { FEW_PARTS, fewValuesOf, isLarge, nearParts } from './parts.js'
import { hasPrivateFields } from './private-fields.js'
import { isOwnProxy, isRefusedProxy, realOf } from './proxies.js'
import { isViewable, viewOf, type ViewListener } from './view.js'
import { Visit } from './visit.js'
import { WorkingCopies, type Kind, type Witness } from './working-copies.js'

/**
 * Keeps what a page does to its data from other pages and from the caller, for one stream.
 *
 * Pages run one at a time on a working copy that is made once. Templates cannot change data except through
 * an assignment or users' code, so only what is handed to those is noted, and it is set back when the page is done.
 * Class instances cannot be copied; they are set back in the same way.
 *
 * Once walking through a value has proved costly, and as long as no such walk has found a change, users' code gets
 * a view of it, and only the parts that it reads are noted. Templates keep the real object.
 */
export class Isolation implements Guard, Witness, ViewListener {
  readonly ledger = new Ledger()
  readonly copyCosts = new Costs()
  allowsProxies = true
  private readonly walkCosts = new Costs()
  /** Values that users' code has been seen to change. It may keep parts of them, which no view would see again. */
  private readonly changeable = new WeakSet<object>()
  private readonly views = new WeakMap<object, object>()
  private current: Visit | undefined

  private get visit(): Visit {
    return (this.current ??= new Visit(this.ledger))
  }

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

  /** Runs a page, or other code that gets its data. If that needs a real object where it got a Proxy, it runs again. */
  async run<Result>(work: () => Result | PromiseLike<Result>): Promise<Result> {
    try {
      // Sync work is set back at once, before another stream that shares a class instance can see it.
      const result = work()
      return result instanceof Promise ? await result : result
    } catch (thrown) {
      if (!this.allowsProxies || !this.ledger.hasProxies || !isRefusedProxy(thrown)) throw thrown
    } finally {
      this.setBack()
    }
    this.allowsProxies = false
    return this.run(work)
  }

  /** Runs sync work in the middle of a page that `isUntouched`, and sets back what that work changes. */
  aside<Result>(work: () => Result): Result {
    const outer = this.current
    this.current = undefined
    try {
      return work()
    } finally {
      this.setBack()
      this.current = outer
    }
  }

  /** The running page is known to have changed no shared object, or none `among` some. It looks at only a few. */
  isUntouched(among?: WeakSet<object>): boolean {
    return this.current?.journal.isUntouched(FEW_PARTS, among) ?? true
  }

  /** `value` as it is now, to outlast the page. */
  detach<Value>(value: Value): Value {
    return this.visit.detach(realOf(value))
  }

  private setBack(): void {
    if (this.current === undefined) return
    const { journal, foreseen, handedOut } = this.current
    this.current = undefined
    const changed = journal.setBack()
    if (changed.length === 0) return
    for (const value of handedOut)
      if (!isLarge(value)) for (const part of nearParts(value)) foreseen.add(part)
    if (changed.some((object) => !foreseen.has(object)))
      for (const value of handedOut) this.changeable.add(value)
  }

  private foresee(object: object): void {
    this.visit.foreseen.add(object)
    this.visit.note(object)
  }

  expose(value: unknown): void {
    if (!isObject(value)) return
    this.visit.handedOut.add(value)
    // A holder that is made anew for each page, such as a merged object, has no history of its own.
    for (const part of this.partsOfUnshared(value)) this.walkCosts.charge(part, this.visit.expose(part))
    this.walkCosts.charge(value, this.visit.expose(value))
  }

  private partsOfUnshared(value: object): object[] {
    if (this.ledger.isShared(value) || !isPlainData(value) || isOwnProxy(value)) return []
    const parts = (fewValuesOf(value) ?? []).filter(isObject).filter((part) => this.ledger.isShared(part))
    for (const part of parts) this.visit.handedOut.add(part)
    return parts
  }

  private isCostly(value: object): boolean {
    return this.walkCosts.isHigh(value) && !this.changeable.has(value) && !this.visit.exposed.has(value)
  }

  private deservesView(value: unknown): value is object {
    if (!isObject(value) || !this.allowsProxies) return false
    return (
      (this.isCostly(value) || this.partsOfUnshared(value).some((part) => this.isCostly(part))) &&
      isViewable(value)
    )
  }

  private viewOf(target: object): object {
    if (!this.views.has(target)) this.views.set(target, viewOf(target, this))
    this.ledger.hasProxies = true
    this.visit.lent.add(target)
    this.visit.handedOut.add(target)
    return this.views.get(target)!
  }

  /** What users' code gets for a value. */
  lend(value: unknown): unknown {
    return this.deservesView(value) ? this.viewOf(value) : (this.expose(value), value)
  }

  lendAll(fn: Callable, values: unknown[]): unknown[] {
    // The real ones come first: what they hold stays real within a view too, and so is still one object.
    for (const value of values) if (!this.deservesView(value) || needsRealObjects(fn)) this.expose(value)
    return values.map((value) =>
      this.deservesView(value) && !needsRealObjects(fn) ? this.viewOf(value) : value,
    )
  }

  takeBack(result: unknown): unknown {
    return realOf(result)
  }

  onRead(part: object, mayBeView: boolean): object {
    const { visit } = this
    if (visit.exposed.has(part)) return part
    const isHeavy = visit.lent.has(part) || (mayBeView && isViewable(part) && isLarge(part))
    if (isHeavy && this.allowsProxies && !this.changeable.has(part)) return this.viewOf(part)
    visit.expose(part)
    return part
  }

  onWhole(value: unknown): void {
    this.visit.expose(value)
  }

  onWrite(target: object): void {
    if (this.ledger.isShared(target)) this.visit.note(target)
  }

  onReach(value: object, from?: object): void {
    if (from !== undefined && this.current?.exposed.has(from)) return this.expose(value)
    if (this.ledger.isFreeOfCode(value)) return
    if (!this.looksBehindCode(value))
      return this.ledger.hasCodeNear(value) ? this.foreseeNear(value) : undefined
    const { code, walked } = this.ledger.codeIn(value)
    if (code.length === 0) return
    if (this.ledger.hasCodeNear(value)) this.foreseeNear(value)
    this.visit.handedOut.add(value)
    this.walkCosts.charge(
      this,
      code.reduce((sum, part) => sum + this.visit.expose(part), walked),
    )
  }

  /** A getter or a method of the very object that holds a page's variables is about to run. */
  beforeGetter(holder: object): void {
    if (hasPrivateFields(holder) || this.visit.foreseen.has(holder)) return
    this.foresee(holder)
    this.foreseeNear(holder)
    if (!this.looksBehindCode(holder)) return
    this.visit.handedOut.add(holder)
    this.walkCosts.charge(this, this.visit.expose(holder, true))
  }

  /** A getter can be given no view. All getters share one account, and once that is spent only near parts are noted. */
  private looksBehindCode(value: object): boolean {
    return !this.walkCosts.isHigh(this) || this.changeable.has(value)
  }

  private foreseeNear(value: object): void {
    for (const part of nearParts(value)) if (this.ledger.isShared(part)) this.foresee(part)
  }

  beforeWrite(holder: object, values: unknown[]): void {
    const { ledger } = this
    if (ledger.isShared(holder)) this.foresee(holder)
    else if (ledger.unrelated.has(holder) && values.some(isObject)) ledger.unrelated = new WeakSet()
    // Users' code has seen the holder, or will be taken to have, so it can reach what goes in now.
    if (this.current?.has(holder)) for (const value of values) this.expose(value)
  }

  beforeMethod(holder: unknown, method: Callable, args: unknown[]): unknown {
    if (isObject(holder) && !args.some((arg) => typeof arg === 'function')) {
      if (READING_METHODS.has(method)) return holder
      if (SHALLOW_METHODS.has(method)) return (this.beforeWrite(holder, args), holder)
    }
    // Undoing only the public half of an object's state could leave it inconsistent.
    const isUndone = isObject(holder) && (isPlainData(holder) || !hasPrivateFields(holder))
    const [self, ...lent] = this.lendAll(method, [isUndone ? holder : undefined, ...args])
    lent.forEach((arg, index) => (args[index] = arg))
    return self ?? holder
  }
}
