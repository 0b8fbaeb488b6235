import { Fault } from '../errors/fault.js'
import type { Callable, Caller } from '../runtime/calls/caller.js'
import { checkListSize } from '../runtime/limits.js'
import { byPosition, limitsOf } from './arguments.js'

interface Cycler {
  current: unknown
  reset(): void
  next(): unknown
}

/** No finite number has more digits than this. */
const MOST_DIGITS = 309

/** Shorter ranges are not added up: a page may make any number of those, and soon drops them. */
const LONG_RANGE = 10_000

/** The numbers from `start` up to, or down to, `stop`, which is left out. */
function range(this: unknown, start?: unknown, stop?: unknown, step?: unknown): unknown[] {
  const from = (stop === undefined ? 0 : start) as number
  const to = (stop === undefined ? start : stop) as number
  const by = (stop === undefined ? 1 : step || 1) as number
  const limits = limitsOf(this)
  if (typeof from === 'number' && typeof by === 'number') checkListSize(limits, (to - from) / by)
  const items: unknown[] = []
  for (let item: unknown = from; by > 0 ? (item as number) < to : (item as number) > to;) {
    // A step can be too small to change a large number. To a text, Nunjucks appends it, maybe for ever.
    checkListSize(limits, items.push(item))
    item = (item as number) + by
    if (typeof item === 'string' && item.length > MOST_DIGITS) throw new Fault('range needs numbers')
  }
  const used = items.length > LONG_RANGE && (this as Partial<Caller> | undefined)?.render?.used
  const most = 20 * limits.range
  if (used && (used.ranged += items.length) > most) {
    throw new Fault(`the length of all ranges is past the limit of ${most} (20 * envOptions.limits.range)`)
  }
  return items
}

/** An object whose `next()` gives the arguments in turn, again and again. */
function cycler(...items: unknown[]): Cycler {
  let index = -1
  return {
    current: null,
    reset() {
      index = -1
      this.current = null
    },
    next() {
      index = index + 1 < items.length ? index + 1 : 0
      return (this.current = items[index])
    },
  }
}

/** A function that gives nothing on its first call, and the separator from then on. */
function joiner(...args: unknown[]): () => unknown {
  const separator = byPosition(['sep'], args)[0] || ','
  let calls = 0
  return () => (calls++ > 0 ? separator : '')
}

/** A new table of the built-in globals, for one environment to add to. */
export function createGlobals(): Record<string, Callable> {
  return { range, cycler, joiner }
}
