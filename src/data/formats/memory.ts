// Node ends without a word about the file when its heap is full, so the readers of big files look ahead.
import type * as V8 from 'node:v8'
import type * as Vm from 'node:vm'
import { lazyPackage } from '../../text/lazy.js'
import { DataFault } from './fault.js'
import { MEGABYTE } from './limits.js'

const v8 = lazyPackage<typeof V8>('node:v8')
const vm = lazyPackage<typeof Vm>('node:vm')

/** V8 counts the space for new objects into its limit, but cannot keep anything there. */
const NURSERY = (parseInt(process.versions.node) < 23 ? 48 : 192) * MEGABYTE
/** V8 gives up on a heap that stays fuller than this. */
const MOST_KEPT = 0.8
/** The gap to `MOST_KEPT` keeps one collection from following another. */
const MOST_USED = 0.9

/** What each piece of a text built by `+=` takes until the text is read. */
export const BYTES_IN_A_PIECE = 32

function heapSize(): number {
  const limit = v8().getHeapStatistics().heap_size_limit
  return Math.max(limit - NURSERY, limit / 4)
}

function collectGarbage(): void {
  if (globalThis.gc) return globalThis.gc()
  v8().setFlagsFromString('--expose-gc')
  const collect = vm().runInNewContext('globalThis.gc') as (() => void) | undefined
  v8().setFlagsFromString('--no-expose-gc')
  collect?.()
}

/** Whether the heap can take this many more bytes. Garbage never decides the answer. */
export function hasRoomFor(bytes: number): boolean {
  if (bytes < MEGABYTE) return true
  const size = heapSize()
  const share = (): number => (v8().getHeapStatistics().used_heap_size + bytes) / size
  if (share() < MOST_USED) return true
  if (bytes > size * MOST_KEPT) return false
  collectGarbage()
  return share() < MOST_KEPT
}

export function needRoomFor(bytes: number): void {
  if (hasRoomFor(bytes)) return
  const size = Math.round(heapSize() / MEGABYTE)
  throw new DataFault(
    `this data needs more memory than the limit of ${size} MB for Node's heap allows. ` +
      `Split it, or set NODE_OPTIONS=--max-old-space-size=${size * 4}`,
    0,
  )
}

const STEPS_BETWEEN_LOOKS = 1 << 15

/** Looks at the heap now and then, as a reader goes along. */
export class HeapWatch {
  #steps = 0

  /** `reserve` is what the reader may yet need all at once. */
  advance(steps: number, reserve = 0): void {
    this.#steps += steps
    if (this.#steps < STEPS_BETWEEN_LOOKS) return
    this.#steps = 0
    needRoomFor(MEGABYTE + reserve)
  }
}
