import { isProxy } from 'node:util/types'
import type { Callable } from '../../runtime/calls/caller.js'
import { isObject, isPlainData } from './copy.js'
import { hasHiddenState } from './private-fields.js'
import { realOf, viewed } from './proxies.js'

export interface ViewListener {
  /** Gives what users' code gets for a part that it reads. */
  lendPart(part: unknown, holder: object): unknown
  /** Users' code gets the real value, and can reach all that it holds. */
  onWhole(value: unknown): void
  onWrite(target: object): void
}

function isCollection(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object)
  return prototype === Map.prototype || prototype === Set.prototype
}

/** Its methods work with a Proxy as `this`, or can be made to. */
export function isViewable(object: object): boolean {
  return !isProxy(object) && (isPlainData(object) || isCollection(object) || !hasHiddenState(object))
}

/** JavaScript makes a Proxy give the very value of such a property. */
function isFixed(property: PropertyDescriptor | undefined): boolean {
  return property?.configurable === false && property.writable === false
}

class View implements ProxyHandler<object> {
  constructor(protected readonly listener: ViewListener) {}

  get(target: object, key: PropertyKey, receiver: unknown): unknown {
    const value: unknown = Reflect.get(target, key, receiver)
    const part = this.listener.lendPart(value, target)
    if (Object.is(part, value) || !isFixed(Reflect.getOwnPropertyDescriptor(target, key))) return part
    this.listener.onWhole(value)
    return value
  }

  getOwnPropertyDescriptor(target: object, key: PropertyKey): PropertyDescriptor | undefined {
    const property = Reflect.getOwnPropertyDescriptor(target, key)
    if (property && isObject(property.value)) property.value = this.get(target, key, target)
    return property
  }

  // An assignment ends here too, or in a setter that gets the view as `this`.
  defineProperty(target: object, key: PropertyKey, property: PropertyDescriptor): boolean {
    this.listener.onWrite(target)
    return Reflect.defineProperty(target, key, property)
  }

  deleteProperty(target: object, key: PropertyKey): boolean {
    this.listener.onWrite(target)
    return Reflect.deleteProperty(target, key)
  }

  setPrototypeOf(target: object, prototype: object | null): boolean {
    this.listener.onWrite(target)
    return Reflect.setPrototypeOf(target, prototype)
  }
}

/** The methods of a Map or a Set need the real one. A look-up reaches one value, and any other may reach all. */
class CollectionView extends View {
  override get(target: object, key: PropertyKey): unknown {
    const value = super.get(target, key, target)
    if (typeof value !== 'function' || key === 'constructor' || Object.hasOwn(target, key)) return value
    return (...args: unknown[]) => {
      const call = (): unknown => (value as Callable).apply(target, args.map(realOf))
      if (key === 'get' || key === 'has') return this.listener.lendPart(call(), target)
      this.listener.onWhole(target)
      return call()
    }
  }
}

/** A Proxy that reports each read and write, so that nobody has to walk through `target` to learn what has changed. */
export function viewOf(target: object, listener: ViewListener): object {
  const view = new Proxy(target, new (isCollection(target) ? CollectionView : View)(listener))
  viewed.set(view, target)
  return view
}
