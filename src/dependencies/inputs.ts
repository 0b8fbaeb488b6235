import { readdirSync, readFileSync, statSync } from 'node:fs'
import type { Environment } from '../engine/environment.js'
import type { Lookup } from '../engine/observer.js'
import type { Template } from '../engine/template.js'
import { isTrusted } from '../runtime/calls.js'
import { jinja } from '../runtime/jinja-switch.js'
import { isPlainObject } from '../runtime/members.js'
import type { DataSource } from '../runtime/program.js'
import { after, pending } from '../runtime/promises.js'
import { classSourceOf, digest, fingerprint } from './fingerprint.js'
import type { Reads } from './reads.js'

/** A lookup is checked by making it again, which also notices a file that has appeared or is now shadowed. */
export interface RecordedLookup {
  name: string
  parent?: string
  base?: string
  path?: string
  text?: string
}

type Prints = [name: string, print: string | undefined][]

/** What a page read that is not its own, with the fingerprint that each thing had. */
export interface Inputs {
  key: string
  lookups: RecordedLookup[]
  files: Prints
  globals: Prints
  variables: Prints
  /** The names of all global data, if the page listed them. */
  names: string | undefined
  /** The templates and declared files. */
  paths: string[]
}

/** An extension often holds the environment, so only its code and its plain settings count. */
function describeExtension(extension: object): unknown {
  const own = Object.entries(extension)
    .filter(([, value]) => typeof value !== 'object' || isPlainObject(value) || Array.isArray(value))
    .map(([name, value]) => [name, fingerprint(value)])
  return [classSourceOf(extension), own]
}

/** The fingerprint of all that shapes every page. */
export function settingsOf(env: Environment, more: unknown): string | undefined {
  const added = (table: object): unknown =>
    Object.entries(table).map(([name, fn]) => [name, fn.name, isTrusted(fn) || String(fn)])
  const opts = Object.entries(env.opts).filter(([name]) => name !== 'express')
  const extensions = env.extensionsList.map(describeExtension)
  return fingerprint([
    opts,
    added(env.filters),
    added(env.tests),
    env.asyncFilters,
    extensions,
    jinja.length > 0,
    more,
  ])
}

function printOfFile(path: string): string {
  try {
    return digest(statSync(path).isDirectory() ? readdirSync(path).join('/') : readFileSync(path))
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code)
  }
}

/** Works each value out once. */
function memo<Key, Value>(compute: (key: Key) => Value): ((key: Key) => Value) & { known: Map<Key, Value> } {
  const known = new Map<Key, Value>()
  const get = (key: Key): Value => {
    if (!known.has(key)) known.set(key, compute(key))
    return known.get(key)!
  }
  return Object.assign(get, { known })
}

/** The inputs as they are in one build. */
export class CurrentInputs {
  readonly file = memo(printOfFile)
  readonly global = memo((name: string) => {
    const objects = new Map<object, number>()
    const { globals } = this.env
    return { objects, print: fingerprint(Object.hasOwn(globals, name) ? globals[name] : undefined, objects) }
  })
  private readonly text = memo((template: Template) => digest(template.source))
  private readonly variable = memo((name: string) =>
    this.data.has(name) ? fingerprint(this.data.get(name)) : 'none',
  )
  private readonly names = memo(() => fingerprint(this.data.keys()))
  /** A promise only with an async loader. */
  readonly matches = memo(
    (inputs: Inputs) => this.matchesValues(inputs) && this.matchesLookups(inputs.lookups, 0),
  )

  constructor(
    private readonly env: Environment,
    private readonly data: DataSource,
  ) {}

  /** True if a page has changed this global, which later pages will then see. */
  recheckGlobal(name: string): boolean {
    const before = this.global(name).print
    this.global.known.delete(name)
    if (this.global(name).print === before) return false
    this.matches.known.clear()
    return true
  }

  record(
    reads: Reads,
    globals: Iterable<string>,
    variables: Iterable<string>,
    hasListed: boolean,
    base: string,
  ): Inputs {
    const lookups = new Map<string, RecordedLookup>()
    const files = new Set(reads.files)
    for (const lookup of reads.lookups) {
      if (lookup.env === this.env) {
        const recorded = this.recordLookup(lookup, base)
        lookups.set(`${recorded.name}\0${recorded.parent}`, recorded)
      } else if (lookup.template?.path) files.add(lookup.template.path)
    }
    const parts = {
      lookups: [...lookups.values()],
      files: Array.from(files, (path): Prints[0] => [path, this.file(path)]),
      globals: Array.from(globals, (name): Prints[0] => [name, this.global(name).print]),
      variables: Array.from(variables, (name): Prints[0] => [name, this.variable(name)]),
      names: hasListed ? this.names(undefined) : undefined,
    }
    return { ...parts, key: digest(JSON.stringify(parts)), paths: [...new Set(reads.paths())] }
  }

  private recordLookup({ name, from, template }: Lookup, base: string): RecordedLookup {
    const place = from && this.env.templates.dependsOnParent(name) ? { parent: from.path, base } : {}
    return { name, ...place, path: template?.path, text: template ? this.text(template) : undefined }
  }

  private matchesValues({ files, globals, variables, names }: Inputs): boolean {
    const same = (prints: Prints, now: (name: string) => string | undefined): boolean =>
      prints.every(([name, print]) => print !== undefined && print === now(name))
    return (
      same(variables, this.variable) &&
      same(globals, (name) => this.global(name).print) &&
      same(files, this.file) &&
      (names === undefined || names === this.names(undefined))
    )
  }

  /** A lookup that fails counts as a change. Rendering the page then reports it at its place. */
  private matchesLookups(lookups: RecordedLookup[], start: number): boolean | PromiseLike<boolean> {
    try {
      for (let i = start; i < lookups.length; i++) {
        const { name, parent, base, path, text } = lookups[i]
        const isSame = after(
          this.env.templates.resolve(name, parent, base),
          (template) => template?.path === path && (!template || this.text(template) === text),
        )
        if (pending(isSame))
          return isSame.then(
            (same) => same && this.matchesLookups(lookups, i + 1),
            () => false,
          )
        if (!isSame) return false
      }
      return true
    } catch {
      return false
    }
  }
}
