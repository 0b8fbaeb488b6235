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
  /** What `self.title()` runs, where that is not in `blocks`. */
  calledBlocks?: Map<string, Body>
  /** Where it was compiled from a source. */
  template?: Loaded
}

/** A place where compiled code can fail. Code carries only the index of the one it has reached. */
export interface Site {
  line: number
  column: number
  /** What is called here, for "… failed". */
  subject?: string
  /** The key or variable whose value is used here. For a key, `Render.holder` has it. */
  key?: { name: string; isVariable: boolean }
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

/** Writes the values of an output that is no HTML. */
export interface Escaper {
  escape(text: string): string
  /** The output is JSON or JavaScript, so JSON is its markup. */
  readonly takesJson?: boolean
  /** The output has no markup, and `escape` changes nothing. */
  readonly isPlain?: boolean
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

/** What a template does with a value that is reported when it is unusual. */
export type ValueUse =
  | 'print'
  /** It is an operand of `~` or `+`. */
  | 'join'
  /** It goes into a built-in filter of text. */
  | 'text'
  /** It goes into a built-in filter of lists. */
  | 'filter'
  /** It goes into any other filter on its way to being printed, or into a method that formats numbers. */
  | 'input'
  /** A loop with one name goes over it. */
  | 'loop'
  /** A condition asks whether it is true. */
  | 'condition'
  /** A local variable is set to it. */
  | 'set'
  /** It is a variable from further out, read where a local of the same name may have been left undefined. */
  | 'outer'
  /** It is a template, included where a local variable has been left undefined. */
  | 'unset'
  /** It holds the keyword arguments that a macro gets. */
  | 'keywords'

/** What is reported every time: the last argument of a call, the template of a tag, and the text of a set block. */
export type EventUse = 'call' | 'include' | 'extend' | 'capture'

export type Use = ValueUse | EventUse

/** A watched place in a template. `compiler/spots.ts` has what else is known of it. */
export interface Spot {
  use: Use
  lineno: number
  colno: number
  /** The quote of the attribute that the template's text has opened before its print, or else empty text. */
  quote: string
  /** Empty text that is printed here may be a default, and no value that somebody has chosen. */
  mayBeDefault: boolean
}

/** An unusual value at a watched place. */
export interface SeenValue {
  spot: Spot
  value: unknown
  /** For `a.b.c`, the value of `a` where that is a local variable. For `a[0].b`, the value of `a[0]`. */
  root: unknown
  template: Loaded
  context: object
  outer: Frame | null
}

export interface Inspector {
  /** A render has begun, with this context. */
  start(context: object): void
  see(seenValue: SeenValue): void
  /** Text is printed unescaped, between quotes that it holds too. With `wantsAllMarkup`, it may stand anywhere. */
  seeMarkup?(seenValue: SeenValue): void
  readonly wantsAllMarkup?: boolean
  /** `depth` counts the calls that are under way. */
  mark(spot: Spot, value: unknown, template: Loaded, depth: number): void
  /** A layout is about to run, with the page's own text as its variable `content`. */
  wrap(layout: Loaded, content: string): void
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
  /** The user's code has named a file with `addDependency`. */
  declare?(path: string): void
  noCache?(): void
}

/** Hears of data just before code that could change it runs. */
export interface Guard {
  /** Anything reachable from `value` may change. The result is the value, or a stand-in that watches it. */
  lend(value: unknown): unknown
  /** The value that a result stands in for, or else the result. */
  takeBack(result: unknown): unknown
  /** Only `holder` itself may change, by taking in `values`. */
  beforeWrite(holder: object, values: unknown[]): void
  /** Gives the method's `this`, and puts stand-ins into `args`. */
  beforeMethod(holder: unknown, method: Callable, args: unknown[]): unknown
}
