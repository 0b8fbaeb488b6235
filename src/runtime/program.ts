// The contract between compiled code, the runtime and the environment.
import type { Origin } from '../errors/template-error.js'
import type { Callable } from './calls/caller.js'
import type { Limits } from './limits.js'
import type { Frame } from './templates/frame.js'

/** Async code is compiled to generators, which yield only when they meet a real promise. */
export type Steps<Result = string> = Generator<PromiseLike<unknown>, Result, unknown>

/** A template's top level, or one of its blocks. `outer` holds the local variables that it inherits. */
export type Body = (context: object, outer: Frame | null) => string | Steps

export interface Program {
  root: Body
  blocks: Map<string, Body>
  /** Where it was compiled from a source. */
  template?: Loaded
}

/** A place where compiled code can fail. Code carries only the index of the one it has reached. */
export interface Site {
  line: number
  column: number
  /** What is called here, for "… failed". */
  subject?: string
  /** How an error from further in came this way, such as `included from`. */
  via?: string
  /** The local variables in scope, for suggestions. */
  scope?: { names(): string[] }
}

export interface Loaded extends Origin {
  programFor(render: { isAsync: boolean }): Program
}

export interface RuntimeOptions {
  autoescape?: boolean
  throwOnUndefined?: boolean
  strict?: boolean
  async?: boolean
  limits?: Partial<Limits>
}

/** What running templates need from an environment. */
export interface Host {
  opts: RuntimeOptions
  filters: Record<string, unknown>
  tests: Record<string, unknown>
  globals: Record<string, unknown>
  asyncFilters: string[]
  getExtension(name: string): unknown
}

/** Variables that are fetched when a template first asks for them. */
export interface DataSource {
  has(name: string): boolean
  get(name: string): unknown
  keys(): string[]
}

/**
 * What a template does with a value: prints it, joins it to another, loops over it, or sets a variable to it or to the
 * text of a block. The value of `text` is the input of a built-in filter of text, and that of `filter` of any other.
 * For `call` it is the last argument or the template that is used, and for `keywords` those that a macro gets. `outer` is a variable from further out, read in a scope that has a local of the same name.
 */
export type Use =
  'print' | 'join' | 'loop' | 'set' | 'capture' | 'text' | 'filter' | 'call' | 'keywords' | 'outer'

/** A watched place in a template. */
export interface Spot {
  use: Use
  /** The syntax of the value, and of the tag, filter or operator that uses it. */
  node: object
  owner: object
  scope: { names(): string[] }
}

/** An unusual value at a watched place. */
export interface Sight {
  spot: Spot
  value: unknown
  /** For `a.b.c`, the value of `a` where that is a local variable. */
  root: unknown
  template: Loaded
  context: object
  outer: Frame | null
}

export interface Inspector {
  /** A render has begun, with this context. */
  start(context: object): void
  see(sight: Sight): void
  /** A template without the page's variables has found no value for a name. */
  miss(context: object, name: string): void
}

/** Hears of what a render reads besides its data and templates. */
export interface Watcher {
  global?(name: string, value: unknown): void
  /** A filter, test, function or tag of the user's is about to run, or else a `method` of some value. */
  userCode?(method?: Callable): void
  readonly inspector?: Inspector | undefined
  file?(path: string): void
  noCache?(): void
}

/** Hears of data just before code that could change it runs. */
export interface Guard {
  /** Anything reachable from `value` may change. The result is the value, or a stand-in that watches it. */
  lend(value: unknown): unknown
  lendAll(fn: Callable, values: unknown[]): unknown[]
  /** The value that a result stands in for, or else the result. */
  takeBack(result: unknown): unknown
  /** Only `holder` itself may change, by taking in `values`. */
  beforeWrite(holder: object, values: unknown[]): void
  /** Gives the method's `this`, and puts stand-ins into `args`. */
  beforeMethod(holder: unknown, method: Callable, args: unknown[]): unknown
}
