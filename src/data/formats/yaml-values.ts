import type * as Yaml from 'yaml'
import { lazyPackage } from '../../text/lazy.js'
import { DataFault, duplicateKey } from './fault.js'
import { MAX_DEPTH, tooDeep } from './limits.js'
import { isMapping, numberOrText, setKey, type Mapping } from './values.js'

export const yaml = lazyPackage<typeof Yaml>('yaml')

const MAX_ALIASED_VALUES = 2_000_000
const CHARACTERS_IN_A_VALUE = 50

type Node = Yaml.ParsedNode
type Pair = Yaml.Pair<Node, Node | null>

interface Anchor {
  /** Undefined until the anchored node is complete. */
  value?: unknown
  /** How many values it stands for, with its own aliases written out. */
  size: number
  height: number
}

/** A phone number, and the time 10:30, of which the parser makes a number under `%YAML 1.1`. */
const NO_NUMBER = /^\+\d|:/

function scalarValue({ value, source, tag, type, range }: Yaml.Scalar.Parsed): unknown {
  // Ruby writes this tag before text in quotes, where it changes nothing.
  if (tag === '!' && type === 'PLAIN')
    throw new DataFault(
      'YAML takes this ! for a tag, and drops it. Put text that starts with ! in quotes',
      range[0],
    )
  if (typeof value === 'number')
    return tag ? value : NO_NUMBER.test(source) ? source : numberOrText(value, source)
  // Under `%YAML 1.1` the parser makes dates and buffers.
  return typeof value === 'symbol' || (typeof value === 'object' && value !== null) ? source : value
}

/**
 * Turns nodes into plain data. The package's own `toJS` takes quadratic time over aliases, as its test for
 * duplicate keys does over keys, and its alias limit cannot tell a bomb from a long honest file.
 */
export class YamlValues {
  #anchors = new Map<string, Anchor>()
  #size = 0
  #aliased = 0
  #deepest = 0

  read(node: Node | Pair | null, depth = 0): unknown {
    if (node === null) return null
    if (yaml().isPair(node)) return this.#mapping([node], depth + 1)
    if (yaml().isAlias(node)) return this.#alias(node, depth)
    if (!node.anchor) return this.#content(node, depth)
    if (node.anchor.includes(';')) {
      const reason = `YAML takes &${node.anchor} for an anchor, and drops it. Put text that starts with & in quotes`
      throw new DataFault(reason, node.range[0])
    }

    const anchor: Anchor = { size: 0, height: 0 }
    this.#anchors.set(node.anchor, anchor)
    const [size, deepest] = [this.#size, this.#deepest]
    this.#deepest = depth
    anchor.value = this.#content(node, depth)
    anchor.size = this.#size - size
    anchor.height = this.#deepest - depth
    this.#deepest = Math.max(deepest, this.#deepest)
    return anchor.value
  }

  #content(node: Exclude<Node, Yaml.Alias.Parsed>, depth: number): unknown {
    this.#size++
    if (yaml().isScalar(node)) {
      this.#size += Math.floor(node.source.length / CHARACTERS_IN_A_VALUE)
      return scalarValue(node)
    }
    this.#reach(depth + 1, node)
    if (yaml().isMap(node)) return this.#mapping(node.items, depth + 1)
    return node.items.map((item) => this.read(item, depth + 1))
  }

  #reach(depth: number, node: Node): void {
    if (depth > MAX_DEPTH) throw tooDeep(node.range[0])
    this.#deepest = Math.max(this.#deepest, depth)
  }

  #alias(node: Yaml.Alias.Parsed, depth: number): unknown {
    const { source: name, range } = node
    const anchor = this.#anchors.get(name)
    if (!anchor) {
      const reason = `the alias *${name} has no anchor &${name} before it. Put text that starts with * in quotes`
      throw new DataFault(reason, range[0])
    }
    if (anchor.value === undefined) {
      throw new DataFault(`the alias *${name} is inside its own anchor, so the data is circular`, range[0])
    }
    this.#size += anchor.size
    this.#aliased += anchor.size
    if (this.#aliased > MAX_ALIASED_VALUES) {
      const limit = MAX_ALIASED_VALUES.toLocaleString('en-US')
      throw new DataFault(`the aliases expand to more than ${limit} values. Nest or repeat fewer`, range[0])
    }
    this.#reach(depth + anchor.height, node)
    return anchor.value
  }

  #key(node: Node, depth: number): string {
    const value = this.read(node, depth)
    if (typeof value === 'object' && value !== null) {
      const reason = 'a list or mapping cannot be a key. Put text that starts with {{ or [ in quotes'
      throw new DataFault(reason, node.range[0])
    }
    if (yaml().isScalar(node) && node.type === 'PLAIN' && node.source.startsWith('\u00a0'))
      throw new DataFault('this line is indented with no-break spaces. Indent with spaces', node.range[0])
    return yaml().isScalar(node) ? node.source : String(value)
  }

  #mapping(pairs: Pair[], depth: number): Mapping {
    const mapping: Mapping = {}
    const typedKeys = new Set<string>()
    for (const pair of pairs) {
      const key = this.#key(pair.key, depth)
      const offset = pair.key.range[0]
      const value = this.read(pair.value, depth)
      if (key === '<<' && yaml().isScalar(pair.key) && pair.key.type === 'PLAIN')
        merge(mapping, value, offset)
      else if (typedKeys.has(key)) throw duplicateKey(key, offset)
      else {
        typedKeys.add(key)
        setKey(mapping, key, value)
      }
    }
    return mapping
  }
}

function merge(mapping: Mapping, sources: unknown, offset: number): void {
  for (const source of [sources].flat()) {
    if (!isMapping(source)) throw new DataFault('"<<" merges only a mapping or a list of mappings', offset)
    for (const key of Object.keys(source)) if (!Object.hasOwn(mapping, key)) setKey(mapping, key, source[key])
  }
}
