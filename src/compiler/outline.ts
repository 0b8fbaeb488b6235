// What is kept of a watched template as a whole. Like its spots, it is plain data.
import { filters } from '../builtins/index.js'
import * as N from '../syntax/nodes.js'
import type { Position } from '../syntax/tokens.js'
import type { Analysis } from './analysis.js'
import type { Scope, ScopeOutline } from './scope.js'
import type { Word } from './spots.js'
import type { Vocabulary } from './vocabulary.js'

export interface OuterBlock extends Position {
  name: Word
  isBlank: boolean
}

/** An include, a print or some text that stands between the outermost blocks. */
export interface Stray extends Position {
  text?: string
}

/** Templates with the same text may share one. */
export interface Outline {
  /** The scope of its top level. */
  scope: ScopeOutline
  blocks: Set<string>
  /** The blocks that it calls, as in `self.title()`. */
  calledBlocks: Set<string>
  hasLayout: boolean
  /** It extends its layout under no condition. */
  alwaysExtends: boolean
  /** A condition decides which layout it extends. */
  choosesLayout: boolean
  /** With a layout, its outermost blocks, and all that prints something between them, in order. */
  beside: (OuterBlock | Stray)[]
  /** Where it reads each name that is none of its local variables. */
  reads: Map<string, Position[]>
  /** The filters that are not built in. */
  filters: Word[]
  tests: Word<unknown>[]
  /** The templates that it names with a literal, and that must exist. */
  templates: Word<unknown>[]
  /** Each `not` before a comparison with no boolean, and the operator of that. */
  negations: Word[]
  vocabulary: Vocabulary
}

/** A function or a filter of the user's may stand there for what it does, as in `{{ list.push(1) }}`. */
function isOnlyForItsText(node: N.Node, top: Scope): boolean {
  const { name, args } = node as N.FunCall
  if (node.typename === 'Filter')
    return Object.hasOwn(filters, (name as N.Name).value) && isOnlyForItsText(args.children[0], top)
  if (['Group', 'InlineIf', 'And', 'Or'].includes(node.typename)) return node.findAll(N.FunCall).length === 0
  if (node.typename !== 'FunCall') return (node as N.Literal).value !== ''
  const root = name.typename === 'LookupVal' ? (name as N.LookupVal).target : name
  return N.isName(root) && !!top.locals.get(root.value)?.isDefined
}

function strayOf(node: N.Node | undefined, top: Scope): Stray[] {
  if (node === undefined) return []
  const { lineno, colno } = node
  if (node.typename === 'TemplateData')
    return [{ lineno, colno, text: String((node as N.TemplateData).value) }]
  return node.typename === 'Include' || isOnlyForItsText(node, top) ? [{ lineno, colno }] : []
}

function besideIn(root: N.Node, top: Scope): Outline['beside'] {
  const beside: Outline['beside'] = []
  function add(first: N.Node | null): void {
    let node = first
    // It iterates, so that a long run of elif does not grow the stack.
    for (; node?.typename === 'If' || node?.typename === 'For'; node = (node as N.If).else_)
      add((node as N.If).body)
    if (node?.typename === 'Root' || node?.typename === 'NodeList') {
      for (const child of (node as N.NodeList).children) add(child)
    } else if (node?.typename === 'Switch') {
      for (const { body } of (node as N.Switch).cases) add(body)
      add((node as N.Switch).default)
    } else if (node?.typename === 'Block') {
      const { lineno, colno, name, body } = node as N.Block
      beside.push({ lineno, colno, name, isBlank: N.isBlank(body) })
    } else if (node?.typename === 'Include') beside.push(...strayOf(node, top))
    else if (node?.typename === 'Output' && !N.isBlank(node))
      beside.push(...strayOf((node as N.Output).children[0], top))
  }
  add(root)
  return beside
}

export function addNegation({ lineno, colno, target }: N.Not, outline: Outline): void {
  if (target.typename !== 'Compare') return
  const [{ type, expr }] = (target as N.Compare).ops
  if (typeof (expr as N.Literal).value !== 'boolean') outline.negations.push({ lineno, colno, value: type })
}

export function addNamedTemplates(name: N.Node | null, outline: Outline): void {
  if (name?.typename === 'Literal') outline.templates.push(name as N.Literal)
  if (name?.typename !== 'InlineIf') return
  addNamedTemplates((name as N.InlineIf).body, outline)
  addNamedTemplates((name as N.InlineIf).else_, outline)
}

/** The emitter adds the names that the template mentions, as it comes to them. */
export function outlineOf(
  root: N.Node,
  { scopes, blocks, hasLayout }: Analysis,
  vocabulary: Vocabulary,
): Outline {
  const scope = scopes.get(root)!
  const tag = hasLayout ? (root as N.Root).children.find((node) => node instanceof N.Extends) : undefined
  return {
    scope: scope.outline,
    blocks: new Set(blocks.keys()),
    calledBlocks: new Set(),
    hasLayout,
    alwaysExtends: tag !== undefined,
    choosesLayout: hasLayout && (tag === undefined || tag.template.typename === 'InlineIf'),
    beside: hasLayout ? besideIn(root, scope) : [],
    reads: new Map(),
    filters: [],
    tests: [],
    templates: [],
    negations: [],
    vocabulary,
  }
}
