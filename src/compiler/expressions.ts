import { filters as builtInFilters } from '../builtins/index.js'
import { isRestricted } from '../runtime/values/members.js'
import { syntaxError } from '../syntax/lexer.js'
import * as N from '../syntax/nodes.js'
import { compileSpread } from './arguments.js'
import { compileCall, compileFilter } from './calls.js'
import { quote, type Emitter } from './emitter.js'
import { labelOf, pathOf } from './labels.js'
import { compileLoopField } from './loops.js'
import { compileMacroValue } from './macros.js'
import { compileOperators } from './operators.js'
import { compileStatement } from './statements.js'
import { compileTagCall } from './tags.js'
import { readName } from './variables.js'
import { watchedHolder, watchedIfTested } from './watching.js'

/** An expression whose value is stored or passed on, so that a method must stay tied to its object. */
export function compileValue(e: Emitter, node: N.Node): string {
  return compileExpression(e, node, true)
}

/** The result is always safe to use as an operand. */
export function compileExpression(e: Emitter, node: N.Node, isKept = false): string {
  switch (node.typename) {
    case 'Literal':
    case 'TemplateData':
      return compileLiteral(e, (node as N.Literal).value)
    case 'Symbol':
      return watchedIfTested(e, node, e.awaited(readName(e, (node as N.Name).value, node as N.Name), node))
    case 'LookupVal':
      return watchedIfTested(e, node, compileLookup(e, node as N.LookupVal, isKept))
    case 'FunCall':
      return compileCall(e, node as N.FunCall)
    case 'Filter':
      return compileFilter(e, node as N.Filter)
    case 'Array':
    case 'Dict':
      return compileCollection(e, node as N.NodeList)
    case 'KeywordArgs':
      return `({${compilePairs(e, node as N.Dict)}__keywords:true})`
    case 'Group':
      // As in Nunjucks, `(a, b)` is no tuple: its value is `b`.
      return `(${(node as N.Group).children.map((item) => compileExpression(e, item, isKept)).join(',')})`
    case 'InlineIf': {
      const { cond, body, else_ } = node as N.InlineIf
      const test = compileExpression(e, cond)
      return `(${test}?${compileExpression(e, body, isKept)}:${else_ ? compileExpression(e, else_, isKept) : '""'})`
    }
    case 'Here':
      return 'T.path'
    case 'Spread':
      throw syntaxError('this call cannot take its arguments from "*"', node)
    case 'Caller':
      return compileMacroValue(e, node as N.Macro)
    case 'Capture':
      return compileCaptured(e, (node as N.Capture).body)
    // Custom tags pass these as arguments.
    case 'Output':
    case 'NodeList':
      return compileCaptured(e, node)
    case 'CallExtension':
    case 'CallExtensionAsync':
      return compileTagCall(e, node as N.CallExtension)
    default:
      return compileOperators(e, node, isKept)
  }
}

function compileCollection(e: Emitter, node: N.NodeList): string {
  const fixed = e.options.isPage ? e.analysis.literals.get(node) : undefined
  if (fixed !== undefined) return e.call('fresh', e.constant(fixed))
  if (node.typename === 'Dict') return `({${compilePairs(e, node as N.Dict)}})`
  return `[${node.children.map((item) => compileValue(e, item)).join(',')}]`
}

function compileCaptured(e: Emitter, body: N.Node): string {
  return (
    e.fn.captured?.get(body) ??
    e.kept(e.delegated(`(${e.outputFunction(body, '', () => compileStatement(e, body))})()`))
  )
}

function compileLiteral(e: Emitter, value: unknown): string {
  if (e.options.isPage && typeof value !== 'object') return e.constant(value)
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'number') return value < 0 ? `(${value})` : String(value)
  if (value === null || value === undefined || typeof value === 'boolean') return String(value)
  return value instanceof RegExp
    ? `new RegExp(${quote(value.source)},${quote(value.flags)})`
    : e.constant(value)
}

function compilePairs(e: Emitter, { children }: N.Dict): string {
  let code = ''
  for (const pair of children) {
    const { key, value } = pair
    if (pair instanceof N.SpreadPair) {
      code += `${compileSpread(e, 'spreadMembers', value)},`
      continue
    }
    if (key.typename !== 'Symbol' && key.typename !== 'Literal')
      throw syntaxError('a key must be a name or a string', key)
    const name = String((key as N.Value).value)
    // In JavaScript only the computed form makes `__proto__` an ordinary key.
    code += `${name === '__proto__' ? `[${quote(name)}]` : quote(name)}:${compileValue(e, value)},`
  }
  return code
}

/** A member of `holder`, which is JavaScript. */
export function compileMember(e: Emitter, holder: string, node: N.LookupVal): string {
  const { val } = node
  if (val.typename === 'Slice') {
    const { start, stop, step } = val as N.Slice
    const bounds = [start, stop, step].map((bound) => (bound ? compileExpression(e, bound) : 'null'))
    return e.call('slice', holder, ...bounds, e.site(val))
  }
  const name = N.constantKey(node)
  const key = name === undefined ? compileExpression(e, val) : quote(name)
  const isFixed = val.typename === 'Literal' && !isRestricted(String((val as N.Literal).value))
  return isFixed ? `${holder}?.[${key}]` : e.call('getMember', holder, key)
}

const keptHolder = (e: Emitter, code: string): string =>
  e.options.isPrecompiled ? code : `(r.holder=${code})`

function compileLookup(e: Emitter, node: N.LookupVal, isKept: boolean): string {
  const field = compileLoopField(e, node)
  if (field !== undefined) return field
  const target = watchedHolder(e, node, compileExpression(e, node.target))
  const holder =
    e.blamed.has(node) || e.options.strict || e.options.throwOnUndefined ? keptHolder(e, target) : target
  if (!isKept) return e.awaited(compileMember(e, holder, node), node)
  const code =
    N.constantKey(node) === undefined || e.options.isPage
      ? e.call('held', 'r', `t=${holder}`, compileMember(e, 't', node))
      : `(typeof(u=${compileMember(e, `(t=${holder})`, node)})=="function"?${e.call('held', 'r', 't', 'u')}:u)`
  return e.awaited(code, node)
}

/** Makes `code`, the value of `node`, fail when it is undefined, or with `refusesNull` null. */
export function required(e: Emitter, node: N.Node, code: string, refusesNull = false): string {
  if (node.typename === 'Literal' && (node as N.Literal).value !== null) return code
  const path = pathOf(node)
  const root = path.length > 0 ? readName(e, path[0]) : 'null'
  const { outer } = e.scope
  const refuse = e.call(
    'refuseMissing',
    'c',
    outer,
    't',
    quote(labelOf(node)),
    `[${path.map(quote)}]`,
    root,
    e.site(node),
  )
  e.blame(node)
  return `((t=${code})${refusesNull ? '==null' : '===void 0'}?${refuse}:t)`
}

/** An expression that is looped over, filtered or computed with. */
export function compileUsed(e: Emitter, node: N.Node, isKept = false): string {
  const code = compileExpression(e, node, isKept)
  return e.options.strict ? required(e, node, code) : code
}

const MAY_BE_PROMISE = new Set(['Symbol', 'LookupVal', 'FunCall', 'Filter', 'Group', 'InlineIf'])

function isBuiltInResult(node: N.Node): boolean {
  const name = node.typename === 'Filter' ? N.filterName(node).value : 'default'
  return name !== 'default' && name !== 'd' && Object.hasOwn(builtInFilters, name)
}

/** Makes sync code refuse a promise where it would become text. */
export function refusingPromise(e: Emitter, node: N.Node, code: string): string {
  return e.options.async || !MAY_BE_PROMISE.has(node.typename) || isBuiltInResult(node)
    ? code
    : `(typeof(t=${code})=="object"?${e.call('ready', 't')}:t)`
}
