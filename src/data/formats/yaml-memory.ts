// The tokens of a YAML file take some 70 times its size, and the nodes that are composed of them half as much again.
import type * as Yaml from 'yaml'
import { BYTES_IN_A_PIECE, HeapWatch } from './memory.js'

const SMALL_TEXT = 20_000
const STEPS_FOR_AN_ITEM = 16

/** In bytes: what the composer makes of each sign of a `[…]` or `{…}`, where it cannot be stopped. */
const FLOW_COSTS = new Map(Object.entries({ '[': 360, '{': 360, ':': 360, '?': 360, ',': 160 }))
const BYTES_IN_A_LINE = 120

function bytesForText(lexeme: string): number {
  let bytes = lexeme[0] === '"' ? lexeme.length * BYTES_IN_A_PIECE : 0
  for (let at = lexeme.indexOf('\n', 1); at !== -1; at = lexeme.indexOf('\n', at + 1))
    bytes += BYTES_IN_A_LINE
  return bytes
}

/** Gives what to call after each lexeme, unless the text is too small to matter. */
export function watchYamlMemory(parser: Yaml.Parser, text: string): ((lexeme: string) => void) | undefined {
  if (text.length < SMALL_TEXT) return undefined
  const heap = new HeapWatch()
  // What the composer makes at one go: a scalar, or a flow collection with all that it holds.
  let [current, largest] = [0, 0]

  /** The composer goes through a block's items once, so each can be freed as it becomes a node. */
  function* handOver(this: unknown[]): Generator<unknown> {
    for (let index = 0; index < this.length; index++) {
      heap.advance(STEPS_FOR_AN_ITEM)
      yield this[index]
      this[index] = undefined
    }
  }

  return (lexeme) => {
    const top = parser.stack.at(-1)
    if (top?.type === 'block-map' || top?.type === 'block-seq') {
      Reflect.set(top.items, Symbol.iterator, handOver)
      current = 0
    }
    current += (FLOW_COSTS.get(lexeme) ?? 0) + bytesForText(lexeme)
    largest = Math.max(largest, current)
    heap.advance(lexeme.length, largest)
  }
}
