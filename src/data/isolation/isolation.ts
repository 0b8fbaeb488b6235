import type { Callable } from '../../runtime/calls/caller.js'
import type { Guard } from '../../runtime/program.js'
import { isCopyable, isObject, isPlainData, ownValues } from './copy.js'
import { Inventories } from './inventories.js'
import { Ledger } from './ledger.js'
import { Loans } from './loans.js'
import { READING_METHODS, SHALLOW_METHODS } from './methods.js'
import { nearParts } from './parts.js'
import { hasPrivateFields } from './private-fields.js'
import { isRefusedProxy, realOf } from './proxies.js'
import { isViewable, viewOf, type ViewListener } from './view.js'
import { Visit } from './visit.js'
import { WorkingCopies, type Kind, type Witness } from './working-copies.js'

/** The isolation of each owner's last build. */
const latest = new WeakMap<object, Isolation>()

/**
 * Keeps what a page does to its data from other pages and from the caller, for one stream.
 *
 * Pages run one at a time on a working copy that is made once. Templates cannot change data except through
 * an assignment or users' code, so only what is handed to those is recorded, and it is set back when the page is done.
 * Class instances cannot be copied; they are set back in the same way.
 *
 * Users' code gets a large value as a view, and only the parts that it reads are recorded, until it has read so many
 * that it is cheaper to compare the whole. Templates keep the real one.
 */
export class Isolation implements Guard, Witness, ViewListener {
  readonly ledger: Ledger
  readonly inventories: Inventories
  allowsProxies = true
  private readonly views = new WeakMap<object, object>()
  private current: Visit | undefined
  private readonly loans: Loans | undefined

  /** Builds that keep data for one another have the same `owner`. */
  constructor(owner?: object) {
    this.ledger = new Ledger(owner ?? {})
    this.inventories = new Inventories(this.ledger)
    if (!owner) return
    this.loans = new Loans(this.ledger)
    const earlier = latest.get(owner)
    earlier?.setBack()
    earlier?.loans?.setBack()
    latest.set(owner, this)
  }

  private get visit(): Visit {
    return (this.current ??= new Visit(this.ledger, this.inventories))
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

  /** A page, or other code that gets its data, is about to run. */
  begin(allowsProxies: boolean): void {
    this.allowsProxies = allowsProxies
  }

  /** Sync work must end at once, before another stream that shares a class instance can see what it has changed. */
  end(): void {
    this.allowsProxies = true
    this.setBack()
  }

  /** The work has failed because it needed a real object where it got a Proxy. */
  isRefusal(thrown: unknown): boolean {
    return this.ledger.hasProxies && isRefusedProxy(thrown)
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

  /** The running page is known to have changed no shared object, or none `among` some. */
  isUntouched(among?: WeakSet<object>): boolean {
    return this.current?.isUntouched(among) ?? true
  }

  /** `value` as it is now, to outlast the page. */
  detach<Value>(value: Value): Value {
    return this.visit.detach(realOf(value))
  }

  private setBack(): void {
    if (!this.current) return
    this.current.setBack()
    this.loans?.add(this.current.lent)
    this.current = undefined
  }

  /** What users' code gets for a value. */
  lend<Value>(value: Value): Value {
    if (!isObject(value)) return value
    const { visit, views } = this
    visit.knownChanges = undefined
    if (!visit.viewed.has(value)) {
      if (visit.expose(value, true)) return value
      if (!this.allowsProxies || !isViewable(value)) return (this.onWhole(value), value)
      visit.viewed.add(value)
      this.ledger.hasProxies = true
    }
    if (!views.has(value)) views.set(value, viewOf(value, this))
    return views.get(value) as Value
  }

  lendPart(part: unknown, holder: object): unknown {
    if (!isObject(part)) return part
    const { visit } = this
    visit.knownChanges = undefined
    if (visit.isScanned(part)) return part
    const isNew = !visit.exposed.has(part)
    const lent = this.lend(part)
    if (isNew && lent === part) visit.countRead(holder)
    return lent
  }

  takeBack(result: unknown): unknown {
    if (this.current) this.current.knownChanges = undefined
    return realOf(result)
  }

  onWhole(value: unknown): void {
    if (isObject(value)) this.visit.expose(value, false)
  }

  onBare(): void {
    this.visit.hasBareCopies = true
  }

  onWrite(target: object): void {
    if (this.ledger.isShared(target)) this.visit.note(target)
  }

  /** A getter can be given no view, so of large data only the parts nearest to the value are recorded. */
  onReach(value: object): void {
    const { ledger } = this
    if (ledger.isCopy(value)) this.visit.reached.push(value)
    if (ledger.isFreeOfCode(value)) return
    const code = ledger.codeIn(value)
    if (code.length > 0 && !this.visit.expose(code, true))
      for (const part of nearParts(value)) this.onWrite(part)
  }

  /** A getter or a method of the very object that holds a page's variables is about to run. */
  beforeGetter(holder: object): void {
    if (hasPrivateFields(holder) || this.visit.expose(holder, true, true)) return
    for (const part of nearParts(holder)) this.visit.note(part)
  }

  beforeWrite(holder: object, values: unknown[]): void {
    const { ledger } = this
    if (ledger.unrelated.has(holder) && values.some(isObject)) ledger.unrelated = new WeakSet()
    this.onWrite(holder)
    // Users' code has seen the holder, or may get it with an inventory that lacks what goes in now.
    if (ledger.isShared(holder) || this.current?.hasBareCopies || this.current?.exposed.has(holder))
      for (const value of values) this.onWhole(value)
  }

  beforeMethod(holder: unknown, method: Callable, args: unknown[]): unknown {
    if (isObject(holder) && !args.some((arg) => typeof arg === 'function')) {
      if (READING_METHODS.has(method)) return holder
      if (SHALLOW_METHODS.has(method)) return (this.beforeWrite(holder, args), holder)
    }
    args.forEach((arg, index) => (args[index] = this.lend(arg)))
    // Undoing only the public half of an object's state could leave it inconsistent.
    return isObject(holder) && (isPlainData(holder) || !hasPrivateFields(holder)) ? this.lend(holder) : holder
  }
}
