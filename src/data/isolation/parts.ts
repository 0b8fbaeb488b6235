// Questions about what a value holds.
import { isMap, isProxy, isRegExp, isSet } from 'node:util/types'
import { hasGetter, isObject, isPlainData, ownValues } from './copy.js'
import { hasPrivateFields } from './private-fields.js'
import { isOwnProxy } from './proxies.js'

/** A value with no more parts than this, at all depths, is cheap to copy and to compare as a whole. */
export const FEW_PARTS = 300

/** Counting an object's keys means listing them, so the answer is kept where there are many. */
const wide = new WeakSet<object>()

/** What an object, a Map or a Set holds. The plugin's own proxies watch themselves, and count as empty. */
export function valuesOf(object: object): unknown[] {
  if (isOwnProxy(object) || ArrayBuffer.isView(object)) return []
  if (isPlainData(object)) return ownValues(object)
  return isMap(object) || isSet(object) ? [...object.keys(), ...object.values()] : ownValues(object)
}

/** An object's own values, or undefined if they are many. */
export function fewValuesOf(object: object): unknown[] | undefined {
  if (isMap(object) || isSet(object)) return object.size > FEW_PARTS ? undefined : [...object.values()]
  if (ArrayBuffer.isView(object) || wide.has(object)) return undefined
  const values = ownValues(object)
  if (values.length <= FEW_PARTS) return values
  if (!Array.isArray(object)) wide.add(object)
  return undefined
}

export const isWide = (object: object): boolean => fewValuesOf(object) === undefined

/** It has more than a few parts, leaving out those that `isDone` with. A cycle counts as endless. */
export function isLarge(value: object, isDone?: (part: object) => boolean): boolean {
  const found = [value]
  let count = 0
  for (const holder of found) {
    const values = fewValuesOf(holder)
    if (values === undefined || (count += values.length) > FEW_PARTS) return true
    for (const part of values) if (isObject(part) && !isDone?.(part)) found.push(part)
  }
  return false
}

/** An object and the objects nearest to it, however large it is. */
export function nearParts(value: object): object[] {
  const found = new Set([value])
  const near: object[] = []
  for (const holder of found) {
    const values = isOwnProxy(holder) ? undefined : fewValuesOf(holder)
    if (values === undefined) continue
    if (near.push(holder) > FEW_PARTS) break
    for (const part of values) if (isObject(part)) found.add(part)
  }
  return near
}

const CONVERSIONS = ['toString', 'valueOf', 'toJSON', Symbol.toPrimitive, Symbol.iterator]

function hasOwnCode(object: object): boolean {
  return (
    CONVERSIONS.some((key) => Object.hasOwn(object, key)) ||
    (!Array.isArray(object) && Object.getOwnPropertyNames(object).some((key) => hasGetter(object, key)))
  )
}

const classesWithCode = new WeakMap<object, boolean>()

function inheritsCode(object: object): boolean {
  const prototype = Object.getPrototypeOf(object) as object | null
  if (prototype === null || prototype === Object.prototype) return false
  let answer = classesWithCode.get(prototype)
  if (answer === undefined) {
    const isNative =
      Object.hasOwn(prototype, 'constructor') && String(prototype.constructor).includes('[native code]')
    answer = !isNative && (hasOwnCode(prototype) || inheritsCode(prototype))
    classesWithCode.set(prototype, answer)
  }
  return answer
}

/** Merely reading or printing it may change it: it has a getter or a conversion, or it is a regular expression. */
export function changesWhenRead(object: object): boolean {
  if (isProxy(object)) return !isOwnProxy(object)
  if (isRegExp(object)) return true
  if (ArrayBuffer.isView(object)) return false
  if (isPlainData(object)) return hasOwnCode(object)
  return (hasOwnCode(object) || inheritsCode(object)) && !hasPrivateFields(object)
}
