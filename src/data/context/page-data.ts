import { isProxy } from 'node:util/types'
import { isPlainObject } from '../../runtime/values/members.js'
import type { DataSource } from '../../runtime/program.js'
import { hasGetter } from '../isolation/copy.js'
import type { Isolation } from '../isolation/isolation.js'
import type { WorkingCopies } from '../isolation/working-copies.js'
import { fingerprint } from './fingerprint.js'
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
  /** The folder whose `_data` file it is, if it is one. */
  folder?: string
  /** Stands in for the fingerprint of its variables, where those are more than plain data. */
  print?(): string | undefined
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

/** The fingerprints of the values that several pages share. */
const prints = new WeakMap<WorkingCopies, Map<unknown, string | undefined>>()

function sharedPrint(value: unknown, copies: WorkingCopies): string | undefined {
  const known = prints.get(copies) ?? new Map<unknown, string | undefined>()
  prints.set(copies, known)
  if (!known.has(value)) known.set(value, fingerprint(copies.sourceOf(value)))
  return known.get(value)
}

function printIn(layer: Layer, name: string): string | undefined {
  if (layer.print) return layer.print()
  if (runsCode(layer, name)) return undefined
  const value = valueIn(layer.values, name)
  return layer.copies ? sharedPrint(value, layer.copies) : fingerprint(value)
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

  /** A text that changes whenever one of some variables does. Undefined if one is more than plain data. */
  printOf(names: Iterable<string>): string | undefined {
    let text = ''
    for (const name of names) {
      for (const layer of this.layers) {
        if (!holds(layer.values, name)) continue
        const print = printIn(layer, name)
        if (print === undefined) return undefined
        text += `${print}\0`
      }
      text += '\n'
    }
    return text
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
