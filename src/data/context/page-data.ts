import { isProxy } from 'node:util/types'
import { isPlainObject } from '../../runtime/values/members.js'
import type { DataSource } from '../../runtime/program.js'
import type { FileLists } from '../../text/file-lists.js'
import { hasGetter } from '../isolation/copy.js'
import type { Isolation } from '../isolation/isolation.js'
import type { WorkingCopies } from '../isolation/working-copies.js'
import { merge, type MergeRule } from './merge.js'
import { valueAt, type Origin } from './origins.js'

export interface Layer {
  values: object
  origin: Origin
  /** Its variables, where those are not its own keys but are worked out by the plugin, and need no copy. */
  keys?: string[]
  /** Where its copies are kept, if it is the same for several pages. */
  copies?: WorkingCopies
  /** The data files that each variable came from. */
  files?: Map<string, string[]>
  /** The files that it has passed over, by the variable that each would have given. */
  skipped?: Map<string, string>
  /** The one file that it is, if it is one. */
  path?: string
  /** The sidecar or the `_data` file that it is, if it is one. */
  file?: string
  /** The folder whose `_data` file it is, if it is one. */
  folder?: string
  /** What each of its `files` holds, as an object that stays the same while the file does. */
  parsed?: Map<string, object>
}

function holds(values: object, name: string): boolean {
  return name in values && (Object.hasOwn(values, name) || !(name in Object.prototype))
}

function valueIn(values: object, name: string): unknown {
  const value: unknown = Reflect.get(values, name)
  // A method of a class needs its instance, where a function among plain data gets the context.
  return typeof value === 'function' && !isPlainObject(values) && !Object.hasOwn(values, name)
    ? value.bind(values)
    : value
}

function runsCode({ values, keys }: Layer, name: string): boolean {
  return keys === undefined && (!isPlainObject(values) || isProxy(values) || hasGetter(values, name))
}

/** What a variable is in a layer of the global data, as values that stay the same while it does. Undefined if that takes code. */
export function stateIn(
  layer: Layer,
  name: string,
  printOf: (value: unknown) => unknown,
): unknown[] | undefined {
  const { values, files, parsed, copies } = layer
  if (!holds(values, name)) return [undefined]
  if (parsed) return files!.get(name)!.map((path) => parsed.get(path))
  return runsCode(layer, name) ? undefined : [printOf(copies!.sourceOf(valueIn(values, name)))]
}

/** A page's variables. Each is copied and merged from the layers, weakest first, when it is first read. */
export class PageData implements DataSource {
  /** The names that have been asked for, in vain too. */
  readonly asked = new Set<string>()
  /** Those that have been read. */
  readonly values = new Map<string, unknown>()
  private copies: WorkingCopies

  constructor(
    readonly layers: Layer[],
    private readonly rule: MergeRule,
    private readonly isolation: Isolation,
  ) {
    this.copies = isolation.copiesFor('page')
  }

  /** Forgets what has been read, for a render that starts over. */
  afresh(): this {
    if (this.values.size === 0) return this
    this.values.clear()
    this.copies = this.isolation.copiesFor('page')
    return this
  }

  has(name: string): boolean {
    this.asked.add(name)
    return this.layers.some(({ values }) => holds(values, name))
  }

  keys(): string[] {
    const names = new Set<string>()
    this.layers.forEach(({ values, keys = Object.keys(values) }) => keys.forEach((name) => names.add(name)))
    return Array.from(names)
  }

  get(name: string): unknown {
    if (this.values.has(name)) return this.values.get(name)
    this.asked.add(name)
    let merged: unknown
    for (const layer of this.layers) {
      const { values, copies = this.copies } = layer
      if (!holds(values, name)) continue
      if (runsCode(layer, name)) this.isolation.beforeGetter(values)
      const value = valueIn(values, name)
      const copy = layer.keys ? value : copies.of(value)
      merged = merged === undefined ? copy : merge(merged, copy, this.rule)
    }
    this.values.set(name, merged)
    return merged
  }

  /** The layers that have a value under some nested keys, the strongest first. */
  trace([name, ...keys]: readonly string[]): { layer: Layer; value: unknown }[] {
    return this.layers
      .filter(({ values }) => holds(values, name))
      .map((layer) => ({ layer, value: valueAt(valueIn(layer.values, name), keys) }))
      .filter(({ value }) => value !== undefined)
      .reverse()
  }

  /** The data files behind some variables. */
  filesOf(names: Set<string>): FileLists {
    const lists: string[][] = []
    for (const { files } of this.layers) {
      if (files) for (const name of names) if (files.has(name)) lists.push(files.get(name)!)
    }
    return lists
  }

  /** The data files that could have given a variable that nothing gave. Removing a key changes a page too. */
  filesLacking(names: Set<string>, globals: object): string[] {
    const paths = this.layers.filter(({ path }) => path !== undefined).map(({ path }) => path!)
    const isLacking = (name: string): boolean =>
      name !== 'noCache' &&
      !Object.hasOwn(globals, name) &&
      !this.layers.some(({ values }) => holds(values, name))
    return paths.length > 0 && [...names].some(isLacking) ? paths : []
  }
}

/** Some of a source's variables, without the others. */
export function only(names: string[], source: DataSource): DataSource {
  return { has: (name) => names.includes(name), get: (name) => source.get(name), keys: () => names }
}

/** A source as an ordinary object, whose values are fetched when they are read. */
export function lazyObject(source: DataSource, lend = (value: unknown) => value): Record<string, unknown> {
  const object = {}
  for (const name of source.keys()) {
    const get = (): unknown => lend(source.get(name))
    const set = (value: unknown): void => {
      Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true })
    }
    Object.defineProperty(object, name, {
      get,
      set,
      enumerable: true,
      configurable: true,
    })
  }
  return object
}
