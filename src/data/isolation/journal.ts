import { isSimple } from './copy.js'
import { markOf } from './marks.js'
import { restoreList, restoreProperties, sameItems, takeSnapshot, type Snapshot } from './snapshot.js'

/** The length of a plain list, the keys of a plain object, or a snapshot of anything else. */
type Shape = number | string[] | Snapshot

/** An array that grows is copied, and for a moment takes more than twice its size. */
const CHUNK_SIZE = 1 << 14

/** One object in the journal. Its values lie in `chunk` from `start` to `end`. */
interface Entry {
  object: object
  shape: Shape
  chunk: unknown[]
  start: number
  end: number
}

function isUnchanged({ object, shape, chunk, start, end }: Entry): boolean {
  if (typeof shape === 'number') {
    if (Object.getPrototypeOf(object) !== Array.prototype || (object as unknown[]).length !== shape)
      return false
  } else if (!Array.isArray(shape)) return shape.isUnchanged()
  else if (Object.getPrototypeOf(object) !== Object.prototype || !sameItems(shape, Object.keys(object)))
    return false
  const values = Object.values(object)
  if (values.length !== end - start) return false
  for (let i = 0; i < values.length; i++) if (!Object.is(values[i], chunk[start + i])) return false
  return true
}

function restore({ object, shape, chunk, start, end }: Entry): void {
  if (typeof shape === 'object' && !Array.isArray(shape)) return shape.restore()
  const values = chunk.slice(start, end)
  Reflect.setPrototypeOf(object, typeof shape === 'number' ? Array.prototype : Object.prototype)
  if (typeof shape === 'number') restoreList(object, Object.keys(values), values, shape)
  else restoreProperties(object, shape, values)
}

/**
 * The state that objects had before a page could change them. Plain data lies flat, each object followed by its shape
 * and its values, since a snapshot for each of a million records would not fit in the heap.
 */
export class Journal {
  private readonly chunks: unknown[][] = []
  private lastKeys: string[] = []

  /** Records an object, and gives the values that it holds. */
  add(object: object): readonly unknown[] {
    let chunk = this.chunks.at(-1)
    if (chunk === undefined || chunk.length > CHUNK_SIZE) this.chunks.push((chunk = []))
    const shape = this.plainShapeOf(object)
    const values = shape === undefined ? [] : Object.values(object)
    if (shape === undefined || (typeof shape === 'number' && shape !== values.length)) {
      const snapshot = takeSnapshot(object)
      chunk.push(object, snapshot)
      return snapshot.values
    }
    chunk.push(object, shape)
    for (const value of values) chunk.push(value)
    return values
  }

  private plainShapeOf(object: object): number | string[] | undefined {
    const prototype: unknown = Object.getPrototypeOf(object)
    if (Array.isArray(object)) return prototype === Array.prototype ? object.length : undefined
    if (prototype !== Object.prototype) return undefined
    const keys = Object.keys(object)
    if (!markOf(object)?.hasNoGetters && !isSimple(object, keys)) return undefined
    return sameItems(keys, this.lastKeys) ? this.lastKeys : (this.lastKeys = keys)
  }

  /** Stops at the first entry that `test` refuses. */
  private every(test: (entry: Entry) => boolean): boolean {
    for (const chunk of this.chunks) {
      for (let end = 0; end < chunk.length;) {
        const object = chunk[end] as object
        const shape = chunk[end + 1] as Shape
        const start = end + 2
        end = start + (typeof shape === 'number' ? shape : Array.isArray(shape) ? shape.length : 0)
        if (!test({ object, shape, chunk, start, end })) return false
      }
    }
    return true
  }

  private changes(): Entry[] {
    const changed: Entry[] = []
    this.every((entry) => isUnchanged(entry) || changed.push(entry) > 0)
    return changed
  }

  /** None of its objects, or none `among` some, has changed, and they are at most `limit`. */
  isUntouched(limit: number, among?: WeakSet<object>): boolean {
    let count = 0
    return this.every(
      (entry) => among?.has(entry.object) === false || (++count <= limit && isUnchanged(entry)),
    )
  }

  changed(): object[] {
    return this.changes().map(({ object }) => object)
  }

  /** Sets back the objects that have changed, and gives them. */
  setBack(): object[] {
    return this.changes().map((entry) => (restore(entry), entry.object))
  }
}
