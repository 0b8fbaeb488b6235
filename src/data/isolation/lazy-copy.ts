import { isObject, shallowCopy } from './copy.js'
import { lazyCopies } from './proxies.js'

const INSPECT = Symbol.for('nodejs.util.inspect.custom')

function inspected(this: object): object {
  return Array.isArray(this) ? [...this] : { ...this }
}

/**
 * One page's copy of a large list or object that the caller may change between pages, so that no copy can be shared.
 * It is a Proxy that reads from the original until it is written to, and copies the parts as they are read.
 */
export class LazyCopy implements ProxyHandler<object> {
  readonly proxy: object
  private edited: object | undefined
  /** What has been put into it, which is the page's own and needs no copy. */
  private readonly given = new Set<unknown>()

  constructor(
    readonly original: object,
    private readonly onRead: (part: object, from: LazyCopy) => unknown,
  ) {
    // With the original as its target, a proxy of frozen data could hand out no copies.
    const blank = Array.isArray(original) ? [] : (Object.create(Object.getPrototypeOf(original)) as object)
    this.proxy = new Proxy(
      Object.defineProperty(blank, INSPECT, { value: inspected, configurable: true }),
      this,
    )
    lazyCopies.add(this.proxy)
  }

  private get current(): object {
    return this.edited ?? this.original
  }

  private edit(): object {
    return (this.edited ??= shallowCopy(this.original))
  }

  isGiven(part: object): boolean {
    return this.edited !== undefined && this.given.has(part)
  }

  get(_: object, key: PropertyKey, receiver: unknown): unknown {
    const { current } = this
    const value: unknown = Reflect.get(current, key, receiver)
    return isObject(value) && Object.hasOwn(current, key) ? this.onRead(value, this) : value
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
    if (isObject(property.value)) property.value = this.onRead(property.value, this)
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

  setPrototypeOf(): boolean {
    return false
  }
}
