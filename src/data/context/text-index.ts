// Where each text stands in data. Pages share most of their data, so each object is looked through once.
import { storedAt } from '../../warnings/values.js'

interface Slot {
  holder: object
  key: string
}

class TextIndex {
  /** The slots that hold each text and each object. */
  private readonly slots = new Map<unknown, Slot[]>()
  private readonly walked = new Set<object>()

  /** The keys that lead from `variables` to a text, for up to `most` of the slots that hold it. No getter runs. */
  waysTo(text: string, variables: object, most: number): string[][] {
    const ways: string[][] = []
    const names = new Map<object, string>()
    for (const [name, value] of Object.entries(variables) as [string, unknown][]) {
      if (value === text) ways.push([name])
      else if (isHolder(value) && !names.has(value)) names.set(value, name)
    }
    this.walk(names.keys())
    for (const slot of this.slots.get(text) ?? []) {
      if (ways.length >= most) break
      const way = this.wayTo(slot, names)
      if (way) ways.push(way)
    }
    return ways
  }

  private walk(values: Iterable<object>): void {
    const found = [...values]
    for (const holder of found) {
      if (this.walked.has(holder)) continue
      this.walked.add(holder)
      for (const key of Object.keys(holder)) {
        const value = storedAt(holder, key)
        if (isHolder(value)) found.push(value)
        else if (typeof value !== 'string') continue
        if (!this.slots.get(value)?.push({ holder, key })) this.slots.set(value, [{ holder, key }])
      }
    }
  }

  /** The shortest way to a slot from one of some named objects. */
  private wayTo(slot: Slot, names: Map<object, string>): string[] | undefined {
    const ways = new Map([[slot.holder, [slot.key]]])
    for (const [object, keys] of ways) {
      if (names.has(object)) return [names.get(object)!, ...keys]
      for (const { holder, key } of this.slots.get(object) ?? [])
        if (!ways.has(holder)) ways.set(holder, [key, ...keys])
    }
    return undefined
  }
}

let current: TextIndex | undefined

/** It serves the questions that are asked in one go. After those the data may change, and the memory is wanted back. */
export function currentIndex(): TextIndex {
  if (!current) queueMicrotask(() => (current = undefined))
  return (current ??= new TextIndex())
}

const isHolder = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)
