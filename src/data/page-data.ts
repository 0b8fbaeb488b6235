import { isPlainObject } from '../runtime/members.js'
import type { DataSource } from '../runtime/program.js'
import type { Copies } from './copy.js'
import { merge, type MergeRule } from './merge.js'
import type { WorkingCopies } from './working-copies.js'

export interface Layer {
  values: object
  /** Its variables, where those are not its own keys. */
  keys?: string[]
  /** Where its copies are kept, if it is the same for several pages. */
  copies?: Copies
  /** The data files that each variable came from. */
  files?: Map<string, string[]>
  /** The one file that it is, if it is one. */
  path?: string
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

/** A page's variables. Each is copied and merged from the layers, weakest first, when it is first read. */
export class PageData implements DataSource {
  /** The names that have been asked for, in vain too, and whether all were listed. */
  readonly asked = new Set<string>()
  isListed = false
  private readonly values = new Map<string, unknown>()
  private readonly copies: Copies

  constructor(
    private readonly layers: Layer[],
    private readonly rule: MergeRule,
    private readonly working: WorkingCopies,
  ) {
    this.copies = working.forOneFile(false)
  }

  has(name: string): boolean {
    this.asked.add(name)
    return this.layers.some(({ values }) => holds(values, name))
  }

  keys(): string[] {
    this.isListed = true
    return [...new Set(this.layers.flatMap(({ values, keys }) => keys ?? Object.keys(values)))]
  }

  get(name: string): unknown {
    if (this.values.has(name)) return this.values.get(name)
    this.asked.add(name)
    let merged: unknown
    for (const { values, copies = this.copies } of this.layers) {
      if (!holds(values, name)) continue
      const copy = this.working.copy(valueIn(values, name), copies)
      merged = merged === undefined ? copy : merge(merged, copy, this.rule)
    }
    this.values.set(name, merged)
    return merged
  }

  /** The data files behind some variables. */
  filesOf(names: Set<string>): string[] {
    const paths: string[] = []
    for (const { files } of this.layers) {
      if (files) for (const name of names) paths.push(...(files.get(name) ?? []))
    }
    return paths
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

  /** Some variables as each layer gives them, leaving out the layers of `shared`. */
  ownEntries(names: Set<string>, shared: PageData): [layer: number, name: string, value: unknown][] {
    const entries: [number, string, unknown][] = []
    this.layers.forEach((layer, index) => {
      if (shared.layers.includes(layer)) return
      const { values, keys = isPlainObject(values) ? Object.getOwnPropertyNames(values) : names } = layer
      for (const name of keys)
        if (names.has(name) && holds(values, name)) entries.push([index, name, valueIn(values, name)])
    })
    return entries
  }
}

/** Some of a source's variables, without the others. */
export function only(names: string[], source: DataSource): DataSource {
  return { has: (name) => names.includes(name), get: (name) => source.get(name), keys: () => names }
}

/** A source as an ordinary object, whose values are fetched when they are read. */
export function lazyObject(source: DataSource, onRead?: (value: unknown) => void): Record<string, unknown> {
  const object = {}
  for (const name of source.keys()) {
    const get = (): unknown => {
      const value = source.get(name)
      onRead?.(value)
      return value
    }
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
