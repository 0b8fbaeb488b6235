// The scope pass: finds what each scope sets and who can see it, before any code is written.
import { syntaxError } from '../syntax/lexer.js'
import * as N from '../syntax/nodes.js'
import type { CompileOptions } from './options.js'
import { fixedValue, NOT_FIXED } from './fixed-values.js'
import { Scope, type Local, type ScopeKind, type Unit } from './scope.js'

export interface Analysis {
  /** The scope that a node opens, by its body. */
  scopes: Map<N.Node, Scope>
  /** The definition of each block name that counts. */
  blocks: Map<string, N.Block>
  hasLayout: boolean
  /** The value of each list and object that is made of literals alone. */
  literals: Map<N.Node, object>
}

/** The fields of `loop` that compiled code works out without the object. */
export const LOOP_FIELDS = new Set(['index', 'index0', 'revindex', 'revindex0', 'first', 'last', 'length'])

/** `self.title()` gives `title`. */
export function selfBlockName({ name, args }: N.FunCall): string | undefined {
  const isSelf = name.typename === 'LookupVal' && N.isName((name as N.LookupVal).target, 'self')
  return isSelf && args.children.length === 0 ? N.constantKey(name as N.LookupVal) : undefined
}

export function importedNames(node: N.FromImport): [name: N.Name, alias: string][] {
  return node.names.children.map((item) => {
    const { key, value } = item.typename === 'Pair' ? (item as N.Pair) : { key: item, value: item }
    return [key as N.Name, (value as N.Name).value]
  })
}

interface MacroParameters {
  positional: string[]
  defaulted: { name: string; value: N.Node }[]
}

export function parametersOf(node: N.Macro): MacroParameters {
  const { children } = node.args
  const pairs = children.flatMap((child) => (N.isName(child) ? [] : (child as N.Dict).children))
  return {
    positional: children.filter((child) => N.isName(child)).map((name) => name.value),
    defaulted: pairs.map(({ key, value }) => ({ name: String((key as N.Value).value), value })),
  }
}

/** A call block sees the variables of the macro that it calls, where that is defined in the same unit. */
function shareWithCallBlocks(all: Scope[]): void {
  const isCalling = (scope: Scope): boolean => scope.kind === 'macro' && (scope.usesCaller || scope.isShared)
  const calling = new Set(all.filter(isCalling).map(({ unit }) => unit))
  for (const { kind, unit } of all) if (kind === 'caller' && calling.has(unit)) unit.seesCallee = true
  for (const scope of all)
    if (scope.unit.seesCallee && (scope.kind === 'caller' || isCalling(scope.chain.at(-1)!))) scope.share()
}

class Analyser implements Analysis {
  readonly scopes = new Map<N.Node, Scope>()
  readonly blocks = new Map<string, N.Block>()
  hasLayout = false
  readonly literals = new Map<N.Node, object>()
  private readonly openBlocks = new Set<string>()
  /** Inside a set block or a custom tag, where Nunjucks lets a block's name be used again. */
  private captures = 0
  private rebindsLoop = false
  private hasCallBlock = false
  /** How many async loops, filters and tags have been met. */
  private callbacks = 0

  constructor(private readonly options: CompileOptions) {}

  run(root: N.Node): void {
    this.visit(root, this.open(root, 'root', null, { usesSuper: false, seesCallee: false }))
    const { scopes } = this
    if (this.hasCallBlock) shareWithCallBlocks([...scopes.values()])
    scopes.forEach((scope) => {
      if (scope.kind === 'loop' && (scope.usesLoopObject || scope.isShared || this.rebindsLoop))
        scope.addSlot('loop')
      if ((scope.kind === 'macro' || scope.kind === 'caller') && (scope.usesCaller || scope.isShared)) {
        scope.addSlot('caller')
      }
      // A parameter or loop variable is read by its alias, so its slot matters only to others and to `set`.
      scope.locals.forEach(({ name, isBound, isAssigned }) => {
        if (isBound && (scope.isShared || isAssigned)) scope.addSlot(name)
      })
    })
  }

  private open(body: N.Node, kind: ScopeKind, parent: Scope | null, unit: Unit): Scope {
    const scope = new Scope(this.scopes.size, kind, parent, unit)
    this.scopes.set(body, scope)
    return scope
  }

  private declare(scope: Scope, name: string): Local {
    if (name === 'loop') this.rebindsLoop = true
    return scope.declare(name)
  }

  private bind(scope: Scope, name: string): void {
    this.declare(scope, name).isBound = true
  }

  private define(scope: Scope, name: string): void {
    this.declare(scope, name).isDefined = true
    if (scope.parent) scope.addSlot(name)
  }

  private assign(scope: Scope, name: string): void {
    scope.addSlot(name)
    for (let outer: Scope | null = scope; outer; outer = outer.parent) outer.local(name).isAssigned = true
    if (name === 'loop') this.rebindsLoop = true
  }

  private visitChildren(node: N.Node, scope: Scope): void {
    N.eachChild(node, (child) => this.visit(child, scope))
  }

  private visitAll(nodes: N.Node[], scope: Scope): void {
    for (let i = 0; i < nodes.length; i++) this.visit(nodes[i], scope)
  }

  private visit(node: N.Node, scope: Scope): void {
    switch (node.typename) {
      case 'Literal':
      case 'TemplateData':
        return
      case 'Output':
      case 'NodeList':
      case 'Root':
      case 'Group':
      case 'KeywordArgs':
        return this.visitAll((node as N.NodeList).children, scope)
      case 'Dict':
      case 'Array': {
        const value = fixedValue(node)
        if (value === NOT_FIXED) return this.visitAll((node as N.NodeList).children, scope)
        return void this.literals.set(node, value as object)
      }
      case 'Or':
      case 'And':
      case 'Concat':
      case 'Add':
        this.visit((node as N.BinOp).left, scope)
        return this.visit((node as N.BinOp).right, scope)
      case 'Pair':
        return this.visit((node as N.Pair).value, scope)
      case 'Symbol':
        return this.visitName((node as N.Name).value, scope)
      case 'LookupVal': {
        const lookup = node as N.LookupVal
        if (N.isName(lookup.target, 'loop') && LOOP_FIELDS.has(N.constantKey(lookup) ?? '')) return
        this.visit(lookup.target, scope)
        return this.visit(lookup.val, scope)
      }
      case 'FunCall':
        if (N.isName((node as N.FunCall).name, 'super')) scope.unit.usesSuper = true
        if (selfBlockName(node as N.FunCall) !== undefined) scope.share()
        this.visit((node as N.FunCall).name, scope)
        return this.visit((node as N.FunCall).args, scope)
      case 'Filter':
        if (this.options.callbackFilters.includes(N.filterName(node).value)) this.callbacks++
        return this.visit((node as N.Filter).args, scope)
      case 'If':
      case 'InlineIf':
        return this.visitIf(node as N.If, scope)
      case 'For':
      case 'AsyncEach':
      case 'AsyncAll':
        return this.visitLoop(node as N.For, scope)
      case 'Break':
      case 'Continue': {
        const loop = scope.chain.find(({ kind }) => kind === 'loop')
        if (loop) loop.jumps = true
        if (loop && node.typename === 'Break') loop.breaks = true
        return
      }
      case 'Set':
        for (const target of (node as N.Assign).targets)
          if (N.isName(target)) this.assign(scope, target.value)
        return this.visitCapturing(node, scope)
      case 'CallExtension':
      case 'CallExtensionAsync':
        if (node.typename !== 'CallExtension') this.callbacks++
        return this.visitCapturing(node, scope)
      case 'With':
        return this.visitWith(node as N.With, scope)
      case 'Macro':
        this.define(scope, (node as N.Macro).name.value)
        return this.visitMacro(node as N.Macro, 'macro', scope)
      case 'Caller':
        this.hasCallBlock = true
        return this.visitMacro(node as N.Macro, 'caller', scope)
      case 'Block':
        return this.visitBlock(node as N.Block, scope)
      case 'Extends':
        this.hasLayout = true
        scope.chain.at(-1)!.share()
        break
      case 'Include':
        scope.share()
        break
      case 'Import':
        this.define(scope, (node as N.Import).target.value)
        if ((node as N.Import).withContext) scope.share()
        break
      case 'FromImport':
        for (const [, alias] of importedNames(node as N.FromImport)) this.define(scope, alias)
        if ((node as N.FromImport).withContext) scope.share()
        break
    }
    this.visitChildren(node, scope)
  }

  private visitName(name: string, scope: Scope): void {
    if (name === 'caller') {
      for (const outer of scope.chain) outer.usesCaller = true
    } else if (name === 'loop') {
      const loop = scope.chain.find(({ kind }) => kind === 'loop')
      if (loop) loop.usesLoopObject = true
    }
  }

  private visitCapturing(node: N.Node, scope: Scope): void {
    this.captures++
    this.visitChildren(node, scope)
    this.captures--
  }

  /** Iterates, so that a long run of elif does not grow the stack. */
  private visitIf(first: N.If, scope: Scope): void {
    let node: N.Node | null = first
    for (; node?.typename === first.typename; node = (node as N.If).else_) {
      this.visit((node as N.If).cond, scope)
      this.visit((node as N.If).body, scope)
    }
    if (node) this.visit(node, scope)
  }

  private visitLoop(node: N.For, scope: Scope): void {
    this.visit(node.arr, scope)
    if (node.filter) this.visitLoopPart(node, node.filter, 'branch', scope)
    this.visitLoopPart(node, node.body, 'loop', scope)
    if (node.else_) this.visitLoopPart(node, node.else_, 'branch', scope)
  }

  private visitLoopPart(node: N.For, part: N.Node, kind: ScopeKind, scope: Scope): void {
    const inner = this.open(part, kind, scope, scope.unit)
    for (const name of N.loopTargets(node)) this.bind(inner, name)
    if (kind === 'loop' && this.options.async && node.typename === 'AsyncAll') inner.share()
    const callbacksBefore = this.callbacks
    if (node.typename !== 'For') this.callbacks++
    this.visit(part, inner)
    inner.holdsCallbacks = this.callbacks > callbacksBefore
  }

  private visitWith(node: N.With, scope: Scope): void {
    const inner = this.open(node.body, 'with', scope, scope.unit)
    for (const { key, value } of node.values) {
      this.visit(value, scope)
      this.bind(inner, (key as N.Name).value)
    }
    this.visit(node.body, inner)
  }

  private visitMacro(node: N.Macro, kind: 'macro' | 'caller', scope: Scope): void {
    const inner = this.open(node.body, kind, kind === 'caller' ? scope : null, scope.unit)
    if (kind === 'macro') inner.writtenIn = scope
    const { positional, defaulted } = parametersOf(node)
    for (const name of positional) this.bind(inner, name)
    for (const { name, value } of defaulted) {
      this.assign(inner, name)
      this.visit(value, inner)
    }
    this.visit(node.body, inner)
  }

  private visitBlock(node: N.Block, scope: Scope): void {
    const name = node.name.value
    if (this.captures === 0) {
      if (this.openBlocks.has(name)) {
        const first = this.blocks.get(name)!.lineno + 1
        throw syntaxError(`the block "${name}" is already defined on line ${first}`, node.name)
      }
      this.openBlocks.add(name)
    }
    if (this.captures === 0 || !this.blocks.has(name)) this.blocks.set(name, node)
    scope.share()
    this.visit(node.body, this.open(node.body, 'block', null, { name, usesSuper: false, seesCallee: false }))
  }
}

export function analyse(root: N.Node, options: CompileOptions): Analysis {
  const analyser = new Analyser(options)
  analyser.run(root)
  return analyser
}
