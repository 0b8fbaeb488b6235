import type * as helpers from '../runtime/helpers.js'
import type { Site } from '../runtime/program.js'
import { constantKey, isName, LookupVal, type Node } from '../syntax/nodes.js'
import type { Position } from '../syntax/tokens.js'
import type { Analysis } from './analysis.js'
import type { CompileOptions } from './options.js'
import type { Outline } from './outline.js'
import type { Scope } from './scope.js'
import type { Spot } from './spots.js'
import type { Clues } from './vocabulary.js'

/** What holds only within one JavaScript function. */
export interface FunctionState {
  /** The variable that output goes to. */
  buffer: string
  /** In a traced template, the variable of that output's `Sheet`. */
  sheet: string
  /** The variables that it has to declare besides the usual ones. */
  spares: string[]
  /** The statements for `break` and `continue`. */
  jumps?: { Break: string; Continue: string }
  /** Bodies that are already rendered, and the variables that hold their text. */
  captured?: Map<Node, string>
}

const PLAIN = /^[\w./ -]*$/

/** The only way for a template's text to enter generated code. */
export const quote = (text: string): string => (PLAIN.test(text) ? `"${text}"` : JSON.stringify(text))

/**
 * The state of one compilation. Generated code uses these variables:
 *
 *   T the template, X its constants, S gives its sites, V, J, W and M watch values, P its program
 *   c the context, r the render, f the inherited frame
 *   o the output, m its map, p the index of the site reached, t and u values that are used at once
 */
export class Emitter {
  readonly sites: Site[] = []
  readonly spots: Spot[] = []
  readonly constants: unknown[] = []
  readonly helpers = new Set<string>()
  /** Expressions that run once, when the template is loaded, and their variables. */
  readonly hoisted = new Map<string, string>()
  readonly blocks = new Map<string, string>()
  /** The JavaScript for the setting of the nearest autoescape tag. */
  escaping: string | undefined
  fn: FunctionState = { buffer: 'o', sheet: 'm', spares: [] }
  /** In a watched template, what the `{{ … }}` that is being compiled starts from, before its filters. */
  printed: Node | undefined
  /** The first of the spots that no other print can follow before that one. A call may print, and so moves this on. */
  firstPrintedSpot = 0
  /** The look-ups whose holder an error may have to name. */
  readonly blamed = new Set<Node>()
  usesAsyncTag = false
  scope!: Scope
  private ids = 0

  constructor(
    readonly analysis: Analysis,
    readonly options: CompileOptions,
    /** Only a watched template has one. It fills while the code is written. */
    readonly outline?: Outline,
    readonly clues?: Clues,
  ) {
    this.escaping = options.autoescape?.toString()
  }

  /** Its functions record who has written what. See `runtime/tracing/`. */
  get isTraced(): boolean {
    return !!(this.options.isWatched || this.options.isMapped)
  }

  helper(name: keyof typeof helpers): string {
    this.helpers.add(name)
    return name
  }

  call(name: keyof typeof helpers, ...args: string[]): string {
    // Adding shares the pieces, where `join` would copy them again at each level of nesting.
    let code = `${this.helper(name)}(${args[0] ?? ''}`
    for (let i = 1; i < args.length; i++) code += `,${args[i]}`
    return `${code})`
  }

  variable(prefix: string): string {
    return `${prefix}$${this.ids++}`
  }

  /** Keeps a value out of the source, which makes that far quicker to compile. */
  constant(value: unknown): string {
    return `X[${this.constants.push(value) - 1}]`
  }

  hoist(code: string): string {
    if (!this.hoisted.has(code)) this.hoisted.set(code, this.variable('k'))
    return this.hoisted.get(code)!
  }

  /** The assignment that marks a place as reached. */
  site({ lineno, colno }: Position, via?: string, subject?: string): string {
    const { scope } = this
    return `p=${this.sites.push({ line: (lineno || 0) + 1, column: (colno || 0) + 1, via, subject, scope }) - 1}`
  }

  /** An error at the site that was made last is about the value of `node`. */
  blame(node: Node): void {
    const name = isName(node) ? node.value : node instanceof LookupVal ? constantKey(node) : undefined
    if (name === undefined || this.options.isPrecompiled || (isName(node) && this.scope.has(name))) return
    this.sites.at(-1)!.key = { name, isVariable: isName(node) }
    this.blamed.add(node)
  }

  /** The value of `code`, awaited if this is async code and it is a promise. */
  awaited(code: string, at?: Position): string {
    if (!this.options.async) return code
    return `(${this.helper('pending')}(t=${code})?(${at ? `${this.site(at)},` : ''}yield t):t)`
  }

  /** The value of `code`, with the promises in its first `levels` awaited if this is async code. */
  settled(code: string, levels: number): string {
    if (!this.options.async || levels === 0) return code
    return `(typeof(t=${code})=="object"?yield*${this.call('settleNested', 't', String(levels))}:t)`
  }

  /** The result of calling another compiled function. */
  delegated(code: string): string {
    return this.options.async ? `(yield*${code})` : code
  }

  inScope(body: Node, generate: (scope: Scope) => string): string {
    const outer = this.scope
    this.scope = this.analysis.scopes.get(body)!
    const code = generate(this.scope)
    this.scope = outer
    return code
  }

  /** Output as a safe value. `mark` says what it is to Markdown. */
  safe(code: string, mark = ''): string {
    return this.kept(
      this.options.isMarked
        ? this.call('safeOutput', 'r', quote(mark), code)
        : `new ${this.call('SafeString', code)}`,
    )
  }

  /** `code` makes a value of the output that a function has just returned. The value keeps its map. */
  kept(code: string): string {
    return this.isTraced ? `r.tracer.keep(${code})` : code
  }

  /** The declaration of the sheet for a new output. */
  newSheet(name: string): string {
    return this.isTraced ? `,${name}=new ${this.call('Sheet', 'r', 'T')}` : ''
  }

  /** `code` gives the whole of an output. */
  ended(sheet: string, code: string): string {
    return this.isTraced ? `${sheet}.end(${code})` : code
  }

  /** The statement that adds the result of another compiled function to the output. */
  nested(code: string, { lineno, colno }: Position): string {
    const { buffer, sheet } = this.fn
    const at = this.options.isMapped ? `,${this.constant({ lineno, colno })}` : ''
    return `${buffer}+=${this.isTraced ? `${sheet}.nest(${buffer},${code}${at})` : code};`
  }

  /** Output as plain text. */
  plain(code: string): string {
    return this.options.isMarked ? this.call('unmarked', 'r', code) : code
  }

  /** A function that returns its output, and gives whatever fails in it a place. */
  outputFunction(
    at: Position,
    parameters: string,
    generate: () => string,
    result = (code: string) => code,
  ): string {
    const outer = this.fn
    const spares: string[] = []
    this.fn = { buffer: 'o', sheet: 'm', spares }
    const start = this.site(at)
    const body = generate()
    this.fn = outer
    return (
      `function${this.options.async ? '*' : ''}(${parameters}){` +
      `${parameters === 'c,f' ? 'const r=c.render;' : ''}let o="",${['t,u', ...spares]},${start}${this.newSheet('m')};r.depth++;try{\n${body}` +
      `return ${result(this.ended('m', this.call('leave', 'r', 'o')))}` +
      `}catch(e){throw ${this.call('fail', 'e', 'r', 'T', 'S(p)')}}}`
    )
  }
}
