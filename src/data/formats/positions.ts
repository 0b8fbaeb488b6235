// Where a key stands in a data file. The readers keep no positions, so the parsers are asked again when one is wanted.
import type * as Yaml from 'yaml'
import { isPlainObject } from '../../runtime/values/members.js'
import { jsonc } from './json.js'
import { toml } from './toml.js'
import { bareTokens } from './toml-tokens.js'
import { yaml } from './yaml-values.js'

/** Gives the offset of the deepest of some nested keys that is there. An index is a key too. */
export type Finder = (keys: readonly string[]) => number

export function yamlFinder(text: string): Finder {
  const { isAlias, isMap, isScalar, isSeq, parseDocument } = yaml()
  const document = parseDocument(text, { uniqueKeys: false, logLevel: 'silent' })
  type Node = Yaml.ParsedNode | null | undefined
  const step = (given: Node, key: string): [at: Node, value: Node] | undefined => {
    const node = (isAlias(given) ? given.resolve(document) : given) as Node
    if (isSeq(node)) return node.items[Number(key)] && [node.items[Number(key)], node.items[Number(key)]]
    const named = (name: string): Yaml.Pair<Node, Node> | undefined =>
      isMap(node) ? node.items.find((pair) => isScalar(pair.key) && pair.key.source === name) : undefined
    const [own, merged] = [named(key), named('<<')?.value]
    if (own) return [own.key, own.value]
    return merged
      ? (isSeq(merged) ? merged.items : [merged]).map((one) => step(one as Node, key)).find(Boolean)
      : undefined
  }
  return (keys) => {
    let [at, node]: Node[] = [undefined, document.contents]
    for (const key of keys) [at, node] = step(node, key) ?? [at, undefined]
    return at?.range?.[0] ?? 0
  }
}

export function jsonFinder(text: string): Finder {
  const root = jsonc().parseTree(text)
  return (keys) => {
    let [node, offset] = [root, 0]
    for (const key of keys) {
      const child =
        node?.type === 'array'
          ? node.children![Number(key)]
          : node?.children?.find((pair) => pair.children![0].value === key)
      offset = child?.offset ?? offset
      node = child?.type === 'property' ? child.children![1] : child
    }
    return offset
  }
}

interface Key {
  offset: number
  inner: Map<string, Key>
  /** The number of its tables so far, if it is a list of them. */
  tables?: number
}

function keyIn(outer: Key, name: string, offset: number): Key {
  if (!outer.inner.has(name)) outer.inner.set(name, { offset, inner: new Map() })
  return outer.inner.get(name)!
}

/** The table that a header opens. `header` is what its line gives when it is parsed alone. */
function tableOf(outer: Key, header: object, offset: number): Key {
  const [entry] = Object.entries(header) as [string, object][]
  if (!entry) return outer
  const key = keyIn(outer, entry[0], offset)
  const isNewTable = Array.isArray(entry[1])
  if (isNewTable) key.tables = (key.tables ?? 0) + 1
  const table = key.tables ? keyIn(key, String(key.tables - 1), offset) : key
  return isNewTable ? table : tableOf(table, entry[1], offset)
}

function addKeys(outer: Key, values: unknown, offset: number): void {
  if (!isPlainObject(values)) return
  for (const [name, value] of Object.entries(values)) addKeys(keyIn(outer, name, offset), value, offset)
}

function parsedOrEmpty(statement: string): object {
  try {
    return toml().parse(statement, { integersAsBigInt: 'asNeeded' })
  } catch {
    // The file has been saved again since it was read.
    return {}
  }
}

/** smol-toml has no positions, so it is given one statement at a time. A key stands where its first statement starts. */
export function tomlFinder(text: string): Finder {
  const root: Key = { offset: 0, inner: new Map() }
  let [table, start, depth] = [root, 0, 0]
  for (const { 0: token, index } of bareTokens(`${text}\n`)) {
    if (token === '[' || token === '{') depth++
    else if (token === ']' || token === '}') depth--
    if (token !== '\n' || depth > 0) continue
    const statement = text.slice(start, index + 1)
    const values = parsedOrEmpty(statement)
    if (statement.trimStart().startsWith('[')) table = tableOf(root, values, start)
    else addKeys(table, values, start)
    start = index + 1
  }
  return (keys) => {
    let key = root
    for (const name of keys) {
      if (!key.inner.has(name)) break
      key = key.inner.get(name)!
    }
    return key.offset
  }
}
