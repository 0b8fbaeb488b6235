import { Fault } from '../../errors/fault.js'
import { checkListSize, checkTextSize } from '../limits.js'
import type { Steps } from '../program.js'
import { drive, ready, settleAll } from '../async/promises.js'
import type { Render } from '../render.js'
import { IS_FULL } from '../target.js'

const NO_ITEMS: unknown[] = []

/** What a loop indexes. As in Nunjucks, a value without a `length` gives no turns. */
export function toItems(render: Render, value: unknown): unknown {
  if (Array.isArray(value)) return value
  if (!value) return NO_ITEMS
  if (typeof value !== 'object' || !(Symbol.iterator in ready(value))) return value
  if (value instanceof Map || value instanceof Set || 'length' in value)
    return [...(value as Iterable<unknown>)]
  const items: unknown[] = []
  for (const item of value as Iterable<unknown>) checkListSize(render.limits, items.push(item))
  return items
}

/** The keys and values of an object, inherited ones too. */
export function toPairs(object: Record<string, unknown>): [string, unknown][] {
  const pairs: [string, unknown][] = []
  for (const key in object) pairs.push([key, object[key]])
  return pairs
}

export function unpack(item: unknown): unknown {
  if (item === undefined || item === null) throw new Fault(`cannot unpack an item that is ${item}`)
  return ready(item)
}

/** `loop`. It is one object for all turns, and only Nunjucks' fields show when it is dumped. */
export class Loop {
  index = 0
  index0 = 0
  revindex = 0
  revindex0 = 0
  first = true
  last = true
  length: number
  readonly #items: ArrayLike<unknown>
  readonly #firstIndex: number
  readonly #depth: number | undefined

  constructor(items: ArrayLike<unknown>, length: number, firstIndex: number, depth?: number) {
    this.length = length
    this.#items = items
    this.#firstIndex = firstIndex
    this.#depth = depth
  }

  static at(loop: Loop, turn: number): Loop {
    loop.index = turn + loop.#firstIndex
    loop.index0 = turn
    loop.revindex = loop.length - turn
    loop.revindex0 = loop.length - turn - 1
    loop.first = turn === 0
    loop.last = turn === loop.length - 1
    return loop
  }

  get previtem(): unknown {
    return this.#items[this.index0 - 1]
  }

  get nextitem(): unknown {
    return this.#items[this.index0 + 1]
  }

  get depth(): number | undefined {
    return this.#depth
  }

  get depth0(): number | undefined {
    return this.#depth && this.#depth - 1
  }

  cycle(...values: unknown[]): unknown {
    if (values.length === 0) throw new Fault('loop.cycle() needs at least one value')
    return values[this.index0 % values.length]
  }
}

/** `asyncAll`: starts every turn without waiting for the one before. */
export function* allTurns(render: Render, count: number, turn: (index: number) => Steps): Steps {
  const turns: (string | Promise<string>)[] = []
  try {
    for (let index = 0; index < count; index++) turns.push(drive(render, turn(index)))
  } catch (error) {
    turns.push(Promise.reject(error))
  }
  let text = ''
  const parts = yield* settleAll(turns)
  for (const part of parts) checkTextSize(render.limits, (text += part).length)
  return IS_FULL && render.tracer ? render.tracer.handJoined(text, parts) : text
}
