/**
 * `root`, `block` and `macro` start afresh. The others lie inside their parent.
 * `branch` is the else part of a loop.
 */
export type ScopeKind = 'root' | 'block' | 'macro' | 'caller' | 'loop' | 'branch' | 'with'

/** A template's top level or one block, with the macros and call blocks written in it. */
export interface Unit {
  /** The block's name. */
  name?: string
  usesSuper: boolean
  /** Call blocks here also see the variables of the macro that they call, if it is defined here too. */
  seesCallee: boolean
}

/** The JavaScript variables of a loop that is being compiled. */
export interface LoopState {
  index: string
  length: string
  /** A recursive loop's function, and its depth. */
  recurse?: { name: string; depth: string }
}

/** What one scope knows of one name. */
export interface Local {
  name: string
  /** Its JavaScript variable, if it becomes an alias somewhere in the scope. */
  variable: string | undefined
  /** The JavaScript variable that it is an alias of so far. */
  alias: string | undefined
  slot: number | undefined
  /** A parameter or a loop variable, which is an alias from the start. */
  isBound: boolean
  /** A macro or an import. */
  isDefined: boolean
  /** It is set in this scope, or in one inside it. */
  isAssigned: boolean
  /** A watched `set` so far may have left it undefined. */
  mayBeUnset: boolean
}

/** What is kept of a scope for the warnings. */
export interface ScopeOutline {
  /** Its own variables. */
  names: string[]
  parent: ScopeOutline | undefined
  /** It is a macro, or lies in one. */
  isInMacro: boolean
}

/**
 * Nunjucks resolves a name in two ways, and their mismatches show in pages, so both are kept.
 *
 * - An alias is fixed while compiling: a loop variable, a positional parameter, or a macro or import
 *   from its tag on. It hides everything else, even when its value is undefined.
 * - A slot is tried while running, innermost first, and skipped while undefined. `set` writes slots,
 *   and they are all that includes and blocks can see.
 */
export class Scope {
  readonly slots: string[] = []
  readonly locals = new Map<string, Local>()
  /** Another function can see the slots, so they live in a `Frame` and not in JavaScript locals. */
  isShared = false
  usesCaller = false
  usesLoopObject = false
  breaks = false
  /** It holds `break` or `continue`. */
  jumps = false
  /** Nunjucks would turn this loop into `asyncEach`. */
  holdsCallbacks = false
  loop: LoopState | undefined = undefined
  /** For a macro, the scope that its tag stands in. */
  writtenIn: Scope | null = null
  /** This scope and those around it, innermost first. */
  readonly chain: Scope[]
  private declaredCount = 0
  private known: ScopeOutline | undefined = undefined

  constructor(
    readonly id: number,
    readonly kind: ScopeKind,
    readonly parent: Scope | null,
    readonly unit: Unit,
  ) {
    this.chain = parent ? [this, ...parent.chain] : [this]
  }

  local(name: string): Local {
    let local = this.locals.get(name)
    if (local === undefined) {
      local = {
        name,
        variable: undefined,
        alias: undefined,
        slot: undefined,
        isBound: false,
        isDefined: false,
        isAssigned: false,
        mayBeUnset: false,
      }
      this.locals.set(name, local)
    }
    return local
  }

  declare(name: string): Local {
    const local = this.local(name)
    local.variable ??= `a${this.id}_${this.declaredCount++}`
    return local
  }

  addSlot(name: string): void {
    this.local(name).slot ??= this.slots.push(name) - 1
  }

  /** The JavaScript variable that a name is an alias of so far, in this scope or one around it. */
  alias(name: string): string | undefined {
    return this.locals.get(name)?.alias ?? this.parent?.alias(name)
  }

  /** The JavaScript for a slot, if this scope has one of that name. */
  slot(name: string): string | undefined {
    const index = this.locals.get(name)?.slot
    if (index === undefined) return undefined
    return this.isShared ? `v${this.id}[${index}]` : `s${this.id}_${index}`
  }

  /** The slots of the scopes around this one are reached through frames, while running. */
  get hasOwnOuter(): boolean {
    return this.parent === null || (this.kind === 'caller' && this.unit.seesCallee)
  }

  /** This scope and those around it whose slots compiled code names directly. */
  get reach(): Scope[] {
    const { chain } = this
    return this.unit.seesCallee ? chain.slice(0, chain.findIndex((scope) => scope.hasOwnOuter) + 1) : chain
  }

  /** The JavaScript for the frame behind `reach`. */
  get outer(): string {
    if (!this.hasOwnOuter) return this.parent!.outer
    if (this.kind === 'caller') return `g${this.id}`
    return this.kind === 'macro' ? 'null' : 'f'
  }

  /** The JavaScript for the frame behind this scope's own. */
  get frameBehind(): string {
    return this.hasOwnOuter ? this.outer : this.parent!.frame
  }

  /** The JavaScript for the frame that shows this shared scope to another function. */
  get frame(): string {
    return this.slots.length > 0 ? `f${this.id}` : this.frameBehind
  }

  /** Whether a name is a variable of this scope, or of one around it. */
  has(name: string): boolean {
    const local = this.locals.get(name)
    return (local?.variable ?? local?.slot) !== undefined || (this.parent?.has(name) ?? false)
  }

  mayBeUnset(name: string): boolean {
    return this.locals.get(name)?.mayBeUnset || (this.parent?.mayBeUnset(name) ?? false)
  }

  names(): string[] {
    return this.chain.flatMap(({ outline }) => outline.names)
  }

  /** It is asked for once the scope pass is over. */
  get outline(): ScopeOutline {
    if (this.known) return this.known
    const names: string[] = []
    this.locals.forEach(({ name, variable, slot }) => (variable ?? slot) !== undefined && names.push(name))
    const parent = this.parent?.outline
    return (this.known = { names, parent, isInMacro: parent?.isInMacro ?? this.kind === 'macro' })
  }

  share(): void {
    this.isShared = true
    if (this.parent && !this.parent.isShared) this.parent.share()
  }
}
