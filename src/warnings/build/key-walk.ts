// Goes through the keys of a build's data. None of the user's code runs.
import { isProxy } from 'node:util/types'

/** To go through more would slow a build. */
const MOST_KEYS = 300_000

type Visit = (key: string, value: unknown, holder: object, way: () => string[]) => void

/** With the getters and methods of its classes. */
function keysOf(holder: object): string[] {
  const parent = Object.getPrototypeOf(holder) as object | null
  const isLast = parent === null || parent === Object.prototype || parent === Date.prototype
  return isLast
    ? Object.keys(holder)
    : [...new Set([holder, parent].flatMap(Object.getOwnPropertyNames)), ...keysOf(parent)]
}

export class KeyWalk {
  /** Pages may share any part of their data. */
  private readonly seen = new WeakSet<object>()
  private count = 0

  /** False if some part could not be looked into. */
  through(data: object, visit: Visit): boolean {
    const ways: [object, () => string[]][] = [[data, () => []]]
    for (const [holder, way] of ways) {
      const isList = Array.isArray(holder)
      if (isProxy(holder) || (isList && holder.length > MOST_KEYS)) return false
      for (const key of isList ? Object.keys(holder) : keysOf(holder)) {
        if (++this.count > MOST_KEYS) return false
        const value: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value
        visit(key, value, holder, way)
        if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || this.seen.has(value))
          continue
        this.seen.add(value)
        ways.push([
          value instanceof Map || value instanceof Set ? [...value.values()] : value,
          () => [...way(), key],
        ])
      }
    }
    return true
  }
}
