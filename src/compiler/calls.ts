import { filters as builtInFilters } from '../builtins/index.js'
import { Mark } from '../runtime/values/marks.js'
import * as N from '../syntax/nodes.js'
import { selfBlockName } from './analysis.js'
import { compileArguments, isSpread, SPREAD } from './arguments.js'
import { quote, type Emitter } from './emitter.js'
import {
  compileExpression,
  compileMember,
  compileUsed,
  compileValue,
  refusingPromise,
} from './expressions.js'
import { labelOf } from './labels.js'
import { definedAroundMacro, readName } from './variables.js'
import { listFilterOf } from './spots.js'
import { isWatched, marked, watched } from './watching.js'

/**
 * Calls `callee`, which marks `site` as reached. Arguments may move on from there, so the last one marks it again.
 */
function invoke(e: Emitter, callee: string, site: string, compileList: () => string[]): string {
  const { escaping, options } = e
  const fn =
    escaping === undefined || options.isPrecompiled
      ? callee
      : e.call('underAutoescape', 'r', escaping, callee)
  const sitesBefore = e.sites.length
  const args = compileList()
  if (e.sites.length > sitesBefore) {
    const last = args.pop()!
    const dots = last.startsWith(SPREAD) ? SPREAD : ''
    args.push(`${dots}(t=${last.slice(dots.length)},${site},t)`)
  }
  const list = args.reduce((code, arg) => `${code},${arg}`, '')
  if (e.options.async) return e.delegated(e.call('callAndWait', 'c', fn, `[${list.slice(1)}]`))
  return `${fn}.call(c${list})`
}

/** Calls a filter or a test. A built-in needs no guard, and is called as it is. */
function invokeRegistered(
  e: Emitter,
  kind: 'filter' | 'test',
  name: string,
  site: string,
  compileList: () => string[],
): string {
  const key = quote(name)
  const fn = `(${site},(t=r.host.${kind}s[${key}])?.[${e.helper('TRUSTED')}]?t:${e.call(kind, 'c', 't', key)})`
  return invoke(e, fn, site, compileList)
}

/** How deep built-in filters look into their input. Most read a list's items, and an attribute of each. */
const LEVELS_READ = new Map([
  ...['attr', 'count', 'first', 'last', 'length', 'random'].map((name) => [name, 0] as const),
  ...['dump', 'tojson'].map((name) => [name, Infinity] as const),
])

/** The built-in filters that take their input as text. */
const TEXT_FILTERS = new Set(
  'capitalize center e escape forceescape indent lower nl2br safe string striptags title trim truncate upper urlize wordwrap'.split(
    ' ',
  ),
)

/** Those that take a list, and make nothing of an object or of a key that its items lack. */
const LIST_FILTERS = new Set(
  'batch first groupby join last random reject rejectattr reverse select selectattr sort sum'.split(' '),
)

/** Those that may change nothing but white space, as any filter of the user's may. Their result can keep the map and the marks of its input. */
const SPACE_FILTERS = new Set('center indent replace safe string trim wordwrap'.split(' '))

/** Their result is text, in which NaN is no longer a value. */
const NUMBER_METHODS = new Set(['toExponential', 'toFixed', 'toLocaleString', 'toPrecision'])

/** In a run of filters of text, only the first can get anything else. */
function watchedInput(e: Emitter, node: N.Filter, name: string, inputCode: string): string {
  const use = TEXT_FILTERS.has(name) ? 'text' : LIST_FILTERS.has(name) ? 'filter' : undefined
  const { lineno, colno, args } = node
  const input = args.children[0]
  if (!isWatched(e, input)) return inputCode
  const code = use !== 'text' && input === e.printed ? watched(e, 'input', input, inputCode, null) : inputCode
  if (use === undefined || (input.typename === 'Filter' && TEXT_FILTERS.has(N.filterName(input).value)))
    return code
  return watched(e, use, input, code, use === 'text' ? { lineno, colno, name } : listFilterOf(node))
}

export function compileFilter(e: Emitter, node: N.Filter): string {
  const name = N.filterName(node).value
  const site = e.site(node, `filtered by ${name} at`, `the filter "${name}"`)
  const [input, ...rest] = node.args.children
  const isBuiltIn = Object.hasOwn(builtInFilters, name)
  if (!isBuiltIn) {
    e.blame(input)
    e.outline?.filters.push(N.filterName(node))
  }
  const compileInput = (): string => {
    if (name === 'default' || name === 'd') return compileValue(e, input)
    const code = watchedInput(e, node, name, compileUsed(e, input, !isBuiltIn))
    if (!isBuiltIn) return code
    return e.options.async ? e.settled(code, LEVELS_READ.get(name) ?? 2) : refusingPromise(e, input, code)
  }
  const call = (prefix: string): string =>
    invokeRegistered(e, 'filter', name, site, () => {
      const args = [prefix + compileInput(), ...compileArguments(e, rest)]
      return isBuiltIn ? args : withLastMarked(e, node, args)
    })
  const { isMarked } = e.options
  if (!(e.isTraced || isMarked) || (isBuiltIn && !SPACE_FILTERS.has(name))) return call('')
  const kept = e.variable('v')
  e.fn.spares.push(kept)
  const result = isMarked ? e.call('keepingMarks', call(`${kept}=`), kept) : call(`${kept}=`)
  return e.isTraced ? `r.tracer.carry(${result},${kept})` : result
}

export function compileTest(e: Emitter, node: N.BinOp): string {
  const { left, right } = node
  const call = 'name' in right ? (right as N.FunCall) : undefined
  const name = String(N.testName(node).value)
  const site = e.site(right, `tested by ${name} at`, `the test "${name}"`)
  e.outline?.tests.push(N.testName(node))
  const operands = [left, ...(call?.args.children ?? [])]
  return invokeRegistered(e, 'test', name, site, () => compileArguments(e, operands))
}

const isBlankBody = (node: N.Node): boolean => node instanceof N.Caller && N.isBlank(node.body)

/** Keys that come from `**object` were not written for this call, and a blank call block has nothing to lose. */
const keysOf = ({ children }: N.KeywordArgs): N.Name[] =>
  children
    .filter((pair) => !(pair instanceof N.SpreadPair || isBlankBody(pair.value)))
    .map(({ key }) => key as N.Name)

/** The last argument is the last thing that happens before a call, and holds its keywords. */
function withLastMarked(e: Emitter, node: N.FunCall, args: string[]): string[] {
  const last = args.length - 1
  const written = node.args.children[last]
  if (!e.outline || written === undefined || isSpread(written)) return args
  args[last] = marked(e, 'call', node, args[last], written instanceof N.KeywordArgs ? keysOf(written) : null)
  return args
}

export function compileCall(e: Emitter, node: N.FunCall): string {
  const { name: target, args } = node
  const { unit } = e.scope
  if (N.isName(target, 'super') && unit.name !== undefined) {
    const text = e.call('superText', 'inherited', quote(unit.name), e.site(node))
    const safe = e.options.isMarked ? e.call('safeOutput', 'r', quote(Mark.macro), `${text}.val`) : text
    return e.isTraced ? `r.tracer.carry(${safe},inherited)` : safe
  }
  const label = labelOf(target)
  const site = e.site(node, `${label}() called from`, `${label}()`)
  if (target instanceof N.LookupVal && target.target instanceof N.LookupVal) e.blame(target.target)
  const recurse = N.isName(target, 'loop') && e.scope.chain.find(({ loop }) => loop?.recurse)?.loop?.recurse
  if (recurse) {
    const items = args.children.length > 0 ? compileUsed(e, args.children[0]) : 'null'
    const check = e.call('checkDepth', 'r', '"loop"', site)
    return e.safe(e.delegated(`${recurse.name}(${items},${recurse.depth}+1,${check})`))
  }
  const call = invoke(e, compileCallee(e, target, quote(label), site), site, () =>
    withLastMarked(e, node, compileArguments(e, args.children)),
  )
  e.firstPrintedSpot = e.spots.length
  const blockName = selfBlockName(node)
  if (blockName === undefined) return call
  e.outline?.calledBlocks.add(blockName)
  const helper = e.options.isPrecompiled ? 'block' : 'calledBlock'
  const block = e.delegated(e.call(helper, 'c', quote(blockName), e.scope.frame, site))
  return `(${readName(e, 'self')}===void 0?${e.safe(block)}:${call})`
}

/** Nunjucks hides what a loop defines from the macros in it. It is used only for a call that would else fail. */
function orDefinedAround(e: Emitter, node: N.Node, code: string): string {
  const hidden = N.isName(node) ? definedAroundMacro(e, node.value) : undefined
  return hidden === undefined ? code : `(${code}??${hidden})`
}

function compileCallee(e: Emitter, target: N.Node, label: string, site: string): string {
  if (target.typename === 'LookupVal') {
    const lookup = target as N.LookupVal
    const key = N.constantKey(lookup) ?? ''
    const code = orDefinedAround(e, lookup.target, compileExpression(e, lookup.target))
    const holder = NUMBER_METHODS.has(key) ? watched(e, 'input', lookup.target, code, null) : code
    return e.call('method', 'c', `t=${holder}`, compileMember(e, 't', lookup), quote(key), label, site)
  }
  const fn = orDefinedAround(e, target, compileValue(e, target))
  const makesObject = N.isName(target, 'namespace') || N.isName(target, 'dict')
  return e.call('callee', 'c', makesObject ? e.call('objectMaker', fn) : fn, label, e.scope.outer, site)
}
