import { isObject, shallowCopy } from './copy.js'
import type { Snapshot } from './snapshot.js'

export interface ViewListener {
  /** Gives the working copy of a part that is being read. */
  onRead(view: View, part: object): unknown
  onWrite(view: View): void
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom')

function inspected(this: object): object {
  return Array.isArray(this) ? [...this] : { ...this }
}

/**
 * The working copy of a large list or object: a proxy that reads from the original until it is written to.
 * It reports each read and write, so nobody has to walk through it to learn what has changed.
 */
export class View implements ProxyHandler<object>, Snapshot {
  readonly proxy: object
  /** The parts that users' code has taken from it. */
  readonly values = new Set<object>()
  private edited: object | undefined
  /** What has been put into it, which is the page's own and needs no copy. */
  private readonly given = new Set<unknown>()

  constructor(
    public original: object,
    private readonly listener: ViewListener,
  ) {
    // With the original as its target, a proxy of frozen data could hand out no copies.
    const blank = Array.isArray(original) ? [] : (Object.create(Object.getPrototypeOf(original)) as object)
    this.proxy = new Proxy(
      Object.defineProperty(blank, INSPECT, { value: inspected, configurable: true }),
      this,
    )
  }

  /** Stops following the original, and takes a working copy of each part now. */
  settle(): void {
    this.original = shallowCopy(this.proxy)
  }

  isUnchanged(): boolean {
    return this.edited === undefined
  }

  restore(): void {
    this.edited = undefined
    this.given.clear()
  }

  private get current(): object {
    return this.edited ?? this.original
  }

  private edit(): object {
    this.listener.onWrite(this)
    return (this.edited ??= shallowCopy(this.original))
  }

  isGiven(part: object): boolean {
    return this.edited !== undefined && this.given.has(part)
  }

  get(_: object, key: PropertyKey, receiver: unknown): unknown {
    const { current } = this
    const value: unknown = Reflect.get(current, key, receiver)
    return isObject(value) && Object.hasOwn(current, key) ? this.listener.onRead(this, value) : value
  }

  has(_: object, key: PropertyKey): boolean {
    return key in this.current
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.current)
  }

  getOwnPropertyDescriptor(blank: object, key: PropertyKey): PropertyDescriptor | undefined {
    const property = Reflect.getOwnPropertyDescriptor(this.current, key)
    if (property === undefined) return undefined
    property.configurable = !(key === 'length' && Array.isArray(blank))
    if (!('value' in property)) return property
    if (isObject(property.value)) property.value = this.listener.onRead(this, property.value)
    property.writable = true
    return property
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: unknown): boolean {
    // This ends in `defineProperty`, or in a setter that gets the proxy as `this`.
    return Reflect.set(this.edit(), key, value, receiver)
  }

  defineProperty(_: object, key: PropertyKey, property: PropertyDescriptor): boolean {
    if (isObject(property.value)) this.given.add(property.value)
    return Reflect.defineProperty(this.edit(), key, property)
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    return Reflect.deleteProperty(this.edit(), key)
  }

  preventExtensions(): boolean {
    return false
  }
}

/** JavaScript can neither freeze a view nor pass one to `structuredClone`. This is the failure of such a try. */
export function isRefusedView(thrown: unknown): boolean {
  return thrown instanceof Error && /could not be cloned|'preventExtensions' on proxy/.test(thrown.message)
}
