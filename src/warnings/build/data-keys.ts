// Goes through the keys of a build's data. None of the user's code runs.
import { isProxy } from 'node:util/types'
import type { Data } from '../site-facts.js'

/** To go through more would slow a build. */
const MOST_KEYS = 300_000
/** Their values are template code. */
const CODE_KEYS = ['permalink', 'paginate', 'computed']

/** A key of data, with its object and the keys that lead to that. */
export interface DataKey {
  value: unknown
  holder: object
  way(): string[]
  /** 1 at the top, where it is a variable, and 0 further in. */
  variables: number
}

/** What is learnt from one object of data. */
export interface DataKeys {
  /** The outermost key of each name. */
  firsts: Map<string, DataKey>
  /** The words in its template code. */
  words: string[]
  /** Other data with which it has an object in common. That object's keys are listed there. */
  others: Set<DataKeys>
  /** False if some part could not be looked into. */
  isWhole: boolean
}

/** With the getters and methods of its classes. */
function keysOf(holder: object): string[] {
  const parent = Object.getPrototypeOf(holder) as object | null
  const isLast = parent === null || parent === Object.prototype || parent === Date.prototype
  return isLast || Array.isArray(holder)
    ? Object.keys(holder)
    : [...new Set([holder, parent].flatMap(Object.getOwnPropertyNames)), ...keysOf(parent)]
}

type Visit = (key: string, value: unknown, holder: object, way: () => string[]) => void

/** Visits each key and item, the nearest first, and enters each object that `isNew`. It gives how many, or Infinity if it gave up. */
export function walk(
  data: object,
  visit: Visit,
  isNew?: (value: object) => boolean,
  most = MOST_KEYS,
): number {
  const ways = new Map<object, () => string[]>([[data, () => []]])
  let count = 0
  for (const [held, way] of ways) {
    if (isProxy(held) || (Array.isArray(held) && held.length > most)) return Infinity
    const holder = held instanceof Map || held instanceof Set ? [...held.values()] : held
    for (const key of keysOf(holder)) {
      if (++count > most) return Infinity
      const value: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value
      visit(key, value, holder, way)
      if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || ways.has(value))
        continue
      if (isNew?.(value) ?? true) ways.set(value, () => [...way(), key])
    }
  }
  return count
}

const ofFiles = new WeakMap<object, DataKeys>()

/** Learns the keys of each object once. What is read from a file never changes, but the user's code may change its objects between builds. */
export class KeyLearner {
  private readonly ofCode = new WeakMap<object, DataKeys>()
  /** Pages may share any part of the data from code. Null stands for the data of all pages. */
  private readonly owners = new WeakMap<object, DataKeys | null>()
  private left = MOST_KEYS

  keysOf({ values, origin }: Data, isCommon = false): DataKeys {
    const known = origin.cuts ? ofFiles : this.ofCode
    if (known.has(values)) return known.get(values)!
    const keys: DataKeys = { firsts: new Map(), words: [], others: new Set(), isWhole: false }
    known.set(values, keys)
    const visit: Visit = (key, value, holder, way) => {
      if (Array.isArray(holder) || keys.firsts.has(key)) return
      keys.firsts.set(key, { value, holder, way, variables: Number(holder === values) })
      if (holder !== values || !CODE_KEYS.includes(key)) return
      walk(
        [value],
        (_, code) => typeof code === 'string' && keys.words.push(...(code.match(/[\p{L}\w]+/gu) ?? [])),
      )
    }
    const isNew = (value: object): boolean => {
      const owner = this.owners.get(value)
      if (owner) keys.others.add(owner)
      else if (owner === undefined) this.owners.set(value, isCommon ? null : keys)
      return owner === undefined
    }
    try {
      if (origin.cuts) keys.isWhole = walk(values, visit) < Infinity
      else keys.isWhole = (this.left -= walk(values, visit, isNew, this.left)) >= 0
    } catch {
      // A subclass of Map may throw, which must not fail a build.
    }
    return keys
  }
}
