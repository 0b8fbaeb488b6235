import * as types from 'node:util/types'
import { hasGetter, isSimple } from './copy.js'

type Holder = Record<PropertyKey, unknown>

/** One object's own state at one time. What it holds is referred to, not copied. */
export interface Snapshot {
  /** The values that the object holds. */
  readonly values: readonly unknown[]
  isUnchanged(): boolean
  restore(): void
}

export function sameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false
  return true
}

export function restoreProperties(
  target: object,
  keys: string[],
  values: unknown[],
  properties?: PropertyDescriptor[],
): void {
  // Removing every key first brings back their order too.
  for (const key of Object.keys(target)) Reflect.deleteProperty(target, key)
  keys.forEach((key, index) => {
    const usual = { value: values[index], writable: true, enumerable: true, configurable: true }
    // A sealed object takes back its values only.
    if (!Reflect.defineProperty(target, key, properties?.[index] ?? usual))
      Reflect.set(target, key, usual.value)
  })
}

export function restoreList(target: object, keys: string[], values: unknown[], length: number): void {
  Reflect.set(target, 'length', 0)
  for (const key of Object.keys(target)) Reflect.deleteProperty(target, key)
  keys.forEach((key, index) => Reflect.set(target, key, values[index]))
  Reflect.set(target, 'length', length)
}

const ACCESSOR = Symbol('accessor')

class PropertiesSnapshot implements Snapshot {
  readonly values: unknown[]
  private readonly keys: string[]
  private readonly properties: PropertyDescriptor[] | undefined

  constructor(private readonly target: Holder) {
    const keys = (this.keys = Object.keys(target))
    // Getters are never run for this.
    this.values = keys.map((key) => (hasGetter(target, key) ? ACCESSOR : target[key]))
    if (!isSimple(target, keys))
      this.properties = keys.map((key) => Object.getOwnPropertyDescriptor(target, key)!)
  }

  isUnchanged(): boolean {
    const { target, keys, values } = this
    if (!sameItems(keys, Object.keys(target))) return false
    for (let i = 0; i < keys.length; i++) {
      if (values[i] !== ACCESSOR && !Object.is(values[i], target[keys[i]])) return false
    }
    return true
  }

  restore(): void {
    restoreProperties(this.target, this.keys, this.values, this.properties)
  }
}

class ListSnapshot implements Snapshot {
  readonly values: unknown[]
  private readonly length: number
  private readonly keys: string[]

  constructor(private readonly target: unknown[]) {
    this.length = target.length
    this.keys = Object.keys(target)
    this.values = Object.values(target)
  }

  isUnchanged(): boolean {
    return this.target.length === this.length && sameItems(this.values, Object.values(this.target))
  }

  restore(): void {
    restoreList(this.target, this.keys, this.values, this.length)
  }
}

function collectionSnapshot(target: Map<unknown, unknown> | Set<unknown>): Snapshot {
  const entries = [...target.entries()]
  const values = entries.flat()
  const restore = (): void => {
    target.clear()
    for (const [key, value] of entries) {
      if (types.isMap(target)) target.set(key, value)
      else target.add(key)
    }
  }
  return { values, isUnchanged: () => sameItems(values, [...target.entries()].flat()), restore }
}

function numberSnapshot(read: () => number, write: (value: number) => void): Snapshot {
  const before = read()
  return { values: [], isUnchanged: () => Object.is(read(), before), restore: () => write(before) }
}

export function takeSnapshot(target: object): Snapshot {
  if (Array.isArray(target)) return new ListSnapshot(target)
  if (types.isMap(target) || types.isSet(target)) return collectionSnapshot(target as Set<unknown>)
  if (types.isDate(target))
    return numberSnapshot(
      () => target.getTime(),
      (time) => target.setTime(time),
    )
  if (types.isRegExp(target))
    return numberSnapshot(
      () => target.lastIndex,
      (index) => (target.lastIndex = index),
    )
  if (ArrayBuffer.isView(target)) {
    const bytes = new Uint8Array(target.buffer, target.byteOffset, target.byteLength)
    const before = bytes.slice()
    return {
      values: [],
      isUnchanged: () => Buffer.compare(bytes, before) === 0,
      restore: () => bytes.set(before),
    }
  }
  return new PropertiesSnapshot(target as Holder)
}
