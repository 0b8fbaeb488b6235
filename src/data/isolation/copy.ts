import { isProxy } from 'node:util/types'
import { isPlainObject } from '../../runtime/values/members.js'
import { isOwnProxy, realOf } from './proxies.js'

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

/** A list or an object of no class. */
export function isPlainData(value: unknown): boolean {
  return isPlainObject(value) || (Array.isArray(value) && Object.getPrototypeOf(value) === Array.prototype)
}

const getterOf = Reflect.get(Object.prototype, '__lookupGetter__') as (key: string) => unknown

export const hasGetter = (object: object, key: string): boolean => getterOf.call(object, key) !== undefined

/** A user's proxy may answer for keys that it does not list, as a dictionary does, so a copy would lose them. */
export function isCopyable(value: object): boolean {
  return isPlainData(value) && (!isProxy(value) || Array.isArray(value) || isOwnProxy(value))
}

/** What an object holds, without running its getters. */
export function ownValues(object: object): unknown[] {
  if (Array.isArray(object)) return object
  const values: unknown[] = []
  for (const key of Object.keys(object))
    if (!hasGetter(object, key)) values.push((object as Record<string, unknown>)[key])
  return values
}

/** It has enumerable values under string keys and nothing else, so it needs no descriptors, which are slow. */
export function isSimple(object: object, keys: string[]): boolean {
  for (const key of keys) if (key === '__proto__' || hasGetter(object, key)) return false
  return (
    Object.getOwnPropertyNames(object).length === keys.length &&
    Object.getOwnPropertySymbols(object).length === 0
  )
}

/** The copy of each object that has one. Sharing it keeps objects that were identical so. */
export interface CopyTable {
  get(original: object): object | undefined
  set(original: object, copy: object): unknown
}

/**
 * Copies plain objects and arrays, at any depth and with cycles. Other objects stay themselves,
 * since a copy would lack their private state; `onKept` hears of each.
 */
export function copyData(value: unknown, copies: CopyTable, onKept: (instance: object) => void): unknown {
  const unfinished: [original: Record<PropertyKey, unknown>, copy: Record<PropertyKey, unknown>][] = []
  const start = (given: unknown): unknown => {
    if (!isObject(given)) return given
    const part = realOf(given)
    if (!isCopyable(part)) return (onKept(part), part)
    let copy = copies.get(part)
    if (copy === undefined) {
      copy = (Array.isArray(part) ? [] : Object.getPrototypeOf(part) ? {} : Object.create(null)) as object
      copies.set(part, copy)
      unfinished.push([part, copy] as (typeof unfinished)[number])
    }
    return copy
  }
  const top = start(value)
  for (const [original, copy] of unfinished) {
    const keys = Object.keys(original)
    const isList = Array.isArray(original)
    if (isList) for (let i = 0; i < original.length; i++) copy[i] = start(original[i])
    if (isList ? keys.length === original.length : isSimple(original, keys)) {
      if (!isList) for (const key of keys) copy[key] = start(original[key])
      continue
    }
    for (const key of Reflect.ownKeys(original)) {
      if (Object.hasOwn(copy, key)) continue
      const property = Object.getOwnPropertyDescriptor(original, key)!
      const loosened = 'value' in property ? { value: start(property.value), writable: true } : {}
      Object.defineProperty(copy, key, { ...property, ...loosened, configurable: true })
    }
  }
  return top
}

/** A copy that can be written to, and holds the very same parts. */
export function shallowCopy(original: object): object {
  const get = (part: object): object | undefined => (part === original && !isStarted ? undefined : part)
  let isStarted = false
  return copyData(original, { get, set: () => (isStarted = true) }, () => {}) as object
}
