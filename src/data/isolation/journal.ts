// The state of objects as one flat list, which is quick to compare. What an object holds is referred to, not copied.
//
//   object, prototype, n, key, value, key, value, …
//   object, ITEMS,     n, item, item, …     for a plain list, and the inner state of a map, set, date, pattern or buffer
import * as types from 'node:util/types'
import { isTrusted } from '../../runtime/calls/trust.js'
import { hasGetter, isObject } from './copy.js'

export type Journal = unknown[]
type Holder = Record<string, unknown>

const ITEMS = Symbol('items')
/** Getters are never run for this. */
const ACCESSOR = Symbol('accessor')
const accessors = new WeakMap<object, PropertyDescriptorMap>()

const bytesOf = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength)

function itemsOf(object: object): unknown[] | undefined {
  // This has any other keys of a list too.
  if (Array.isArray(object))
    return Object.getPrototypeOf(object) === Array.prototype ? Object.values(object) : undefined
  if (types.isDate(object)) return [object.getTime()]
  if (types.isMap(object) || types.isSet(object)) return [...object.entries()].flat()
  if (types.isRegExp(object)) return [object.lastIndex]
  return ArrayBuffer.isView(object) ? [bytesOf(object).toString('latin1')] : undefined
}

/** Removing every key first brings back their order too. */
function empty(object: object, prototype: object): void {
  Reflect.setPrototypeOf(object, prototype)
  if (Array.isArray(object)) Reflect.set(object, 'length', 0)
  for (const key of Object.keys(object)) Reflect.deleteProperty(object, key)
}

function restoreItems(object: object, state: unknown[]): void {
  if (Array.isArray(object)) {
    empty(object, Array.prototype)
    state.forEach((item, index) => Reflect.set(object, index, item))
  } else if (types.isDate(object)) object.setTime(state[0] as number)
  else if (types.isRegExp(object)) object.lastIndex = state[0] as number
  else if (ArrayBuffer.isView(object)) bytesOf(object).write(state[0] as string, 'latin1')
  else if (types.isMap(object) || types.isSet(object)) {
    object.clear()
    for (let i = 0; i < state.length; i += 2) {
      if (types.isMap(object)) object.set(state[i], state[i + 1])
      else object.add(state[i])
    }
  }
}

/** Adds an object to a journal, and the objects that it holds to `found`. Gives the number of its parts. */
export function record(journal: Journal, object: object, found?: Set<object>): number {
  const prototype: unknown = Object.getPrototypeOf(object)
  let items = prototype === Object.prototype ? undefined : itemsOf(object)
  if (Array.isArray(object) && items?.length !== object.length) items = undefined
  const start = journal.push(object, items ? ITEMS : prototype, 0)
  if (items) for (const item of items) journal.push(item)
  else
    for (const key of Object.keys(object))
      journal.push(key, hasGetter(object, key) ? ACCESSOR : (object as Holder)[key])
  const length = (journal[start - 1] = journal.length - start)
  for (let i = start; i < journal.length; i++) {
    const value = journal[i]
    if (isObject(value)) found?.add(value)
    else if (value === ACCESSOR && !accessors.has(object))
      accessors.set(object, Object.getOwnPropertyDescriptors(object))
  }
  return items ? length : length / 2
}

/** A getter of the plugin's gives way to a value that is assigned. One of the user's may do so to remember its result. */
const isOverwritten = (object: object, key: string): boolean =>
  !hasGetter(object, key) && isTrusted(accessors.get(object)![key].get)

function isUnchanged(journal: Journal, at: number): boolean {
  const object = journal[at] as Holder
  const length = journal[at + 2] as number
  const start = at + 3
  if (journal[at + 1] === ITEMS) {
    const items = itemsOf(object)
    if (items?.length !== length || (Array.isArray(object) && object.length !== length)) return false
    for (let i = 0; i < length; i++) if (!Object.is(items[i], journal[start + i])) return false
    return true
  }
  if (journal[at + 1] !== Object.getPrototypeOf(object)) return false
  let i = start
  for (const key in object) {
    if (key !== journal[i]) {
      if (Object.hasOwn(object, key)) return false
    } else if (
      journal[i + 1] === ACCESSOR ? !isOverwritten(object, key) : Object.is(object[key], journal[i + 1])
    )
      i += 2
    else return false
  }
  return i === start + length
}

export function restore(journal: Journal, at: number): void {
  const [object, prototype, length] = journal.slice(at, at + 3) as [Holder, object | typeof ITEMS, number]
  const state = journal.slice(at + 3, at + 3 + length)
  if (prototype === ITEMS) return restoreItems(object, state)
  empty(object, prototype)
  for (let i = 0; i < state.length; i += 2) {
    const [key, value] = [state[i] as string, state[i + 1]]
    const usual = { value, writable: true, enumerable: true, configurable: true }
    // A sealed object takes back its values only.
    if (value === ACCESSOR) Reflect.defineProperty(object, key, accessors.get(object)![key])
    else if (!Reflect.defineProperty(object, key, usual)) Reflect.set(object, key, value)
  }
}

const nextAfter = (journal: Journal, at: number): number => at + 3 + (journal[at + 2] as number)

export function eachEntry(journal: Journal, visit: (object: object, at: number) => void): void {
  for (let at = 0; at < journal.length; at = nextAfter(journal, at)) visit(journal[at] as object, at)
}

export function changesIn(journal: Journal, changed = new Set<object>()): Set<object> {
  for (let at = 0; at < journal.length; at = nextAfter(journal, at))
    if (!isUnchanged(journal, at)) changed.add(journal[at] as object)
  return changed
}
