import { syntaxError } from '../syntax/lexer.js'
import * as N from '../syntax/nodes.js'
import type { Emitter } from './emitter.js'
import { compileExpression, compileUsed } from './expressions.js'
import { shownToCallers } from './macros.js'
import type { LoopState } from './scope.js'
import { compileStatement } from './statements.js'
import { joinTurns, type Around } from './text.js'
import { bindName, currentLoop, openScope } from './variables.js'
import { pathOf } from './labels.js'
import { watched } from './watching.js'

interface LoopVariables extends LoopState {
  items: string
  /** True while running if the loop unpacks an object's keys and values. */
  isObject?: string
  around?: Around
}

/** `loop.index` and its like, worked out from the counter where the loop needs no object. */
export function compileLoopField(e: Emitter, node: N.LookupVal): string | undefined {
  const scope = N.isName(node.target, 'loop') ? currentLoop(e) : undefined
  if (!scope?.loop || scope.slot('loop') !== undefined) return undefined
  const { index, length } = scope.loop
  const fields: Record<string, string> = {
    index: `${index}+${e.options.firstIndex}`,
    index0: index,
    revindex: `${length}-${index}`,
    revindex0: `${length}-${index}-1`,
    first: `${index}===0`,
    last: `${index}===${length}-1`,
    length,
  }
  return `(${fields[N.constantKey(node)!]})`
}

function bindTargets(e: Emitter, node: N.For, loop: LoopVariables): string {
  const names = N.loopTargets(node)
  const item = e.awaited(`${loop.items}[${loop.index}]`, node.arr)
  if (!loop.isObject) return bindName(e, names[0], item)
  // Nunjucks hides the variables unpacked from a list, but not from an object, from includes and blocks.
  // Its async loops do not.
  const visibleIf = !e.scope.holdsCallbacks && !node.filter && !node.recursive ? loop.isObject : undefined
  const row = e.variable('row')
  const parts = names.map((name, index) => bindName(e, name, `${row}[${index}]`, visibleIf))
  return `const ${row}=${e.call('unpack', item, e.site(node.name))};${parts.join('')}`
}

function compileItemFilter(e: Emitter, node: N.For, condition: N.Node, loop: LoopVariables): string {
  const { items, index } = loop
  const kept = e.variable('kept')
  return e.inScope(condition, () => {
    const start = `{const ${kept}=[];${openScope(e)}for(let ${index}=0;${index}<${items}.length;${index}++){`
    const test = `${bindTargets(e, node, loop)}${e.site(condition)};if(${compileExpression(e, condition)})`
    return `${start}${test}${kept}.push(${items}[${index}])}${items}=${kept}}`
  })
}

function newLoopObject(e: Emitter, { items, length, recurse }: LoopVariables): string {
  return `new ${e.call('Loop', items, length, String(e.options.firstIndex), recurse?.depth ?? 'void 0')}`
}

function compileBody(e: Emitter, body: N.Node, jumps: { Break: string; Continue: string }): string {
  const outer = e.fn.jumps
  e.fn.jumps = jumps
  const code = compileStatement(e, body)
  e.fn.jumps = outer
  return code
}

/** All turns share one scope, so a variable set in one turn is there in the next. */
function compileTurns(e: Emitter, node: N.For, loop: LoopVariables): string {
  const { items, index, length, around } = loop
  const { body, eachTurn, atEnd } = around
    ? joinTurns(e, node.body as N.NodeList, index, around)
    : { body: node.body, eachTurn: '', atEnd: '' }
  const { buffer } = e.fn
  const label = e.variable('loop')
  const slot = e.scope.slot('loop')
  const object = e.variable('state')
  const declarations = `${openScope(e)}let ${index}=0;${slot ? `const ${object}=${newLoopObject(e, loop)};` : ''}`
  const aside = e.variable('aside')
  const shift = (sign: string, text: string): string =>
    e.isTraced ? `${e.fn.sheet}.aside${sign}=${text}.length,` : ''
  const watch = `${aside}=${e.call('spill', 'r', aside, buffer, `${index}-${length}`, e.site(node))},${shift('+', buffer)}${buffer}=""`
  const turn =
    `if(${index}>${length}||${buffer}.length>r.largeOutput)${watch};${bindTargets(e, node, loop)}` +
    `${slot ? `${slot}=Loop.at(${object},${index});` : ''}\n` +
    eachTurn +
    compileBody(e, body, { Break: `break ${label};`, Continue: `continue ${label};` })
  const turns = shownToCallers(e, `${label}:for(;${index}<${items}.length;${index}++){${turn}}`)
  return `{${declarations}let ${aside}="";${turns}if(${aside})${shift('-', aside)}${buffer}=${aside}+${buffer};${atEnd}}`
}

/** Each turn of `asyncAll` has its own scope, which starts as the turn before has left it so far. */
function compileParallelTurns(e: Emitter, node: N.For, loop: LoopVariables): string {
  const { scope } = e
  const latest = e.variable('latest')
  const label = e.variable('turn')
  const turn = e.outputFunction(
    node,
    loop.index,
    () => {
      const start = `${openScope(e, `${latest}=[...${latest}]`)}${bindTargets(e, node, loop)}`
      const state = `${scope.slot('loop')}=Loop.at(${newLoopObject(e, loop)},${loop.index});`
      const body = compileBody(e, node.body, { Break: '', Continue: `break ${label};` })
      return `${start}${state}${shownToCallers(e, `${label}:{${body}}`)}`
    },
    (text) => e.kept(text),
  )
  return `let ${latest}=[];${e.nested(e.delegated(e.call('allTurns', 'r', loop.length, turn)), node)}`
}

function compileLoopOver(
  e: Emitter,
  node: N.For,
  sequence: string,
  recurse?: LoopState['recurse'],
  around?: Around,
): string {
  const loop: LoopVariables = {
    items: e.variable('items'),
    index: e.variable('i'),
    length: e.variable('n'),
    recurse,
    around,
  }
  const { items, length } = loop
  let code = `let ${items}=${e.call('toItems', 'r', sequence, e.site(node.arr))};`
  if (node.name.typename === 'Array') {
    loop.isObject = e.variable('isObject')
    code += `const ${loop.isObject}=!Array.isArray(${items});if(${loop.isObject})${items}=${e.call('toPairs', items)};`
  }
  if (node.filter) code += compileItemFilter(e, node, node.filter, loop)
  code += `const ${length}=${items}.length;`
  code += e.inScope(node.body, (scope) => {
    scope.loop = loop
    const isParallel = e.options.async && node.typename === 'AsyncAll' && !scope.breaks
    return (isParallel ? compileParallelTurns : compileTurns)(e, node, loop)
  })
  const { else_ } = node
  if (else_)
    code += e.inScope(
      else_,
      () => `if(!${length}){${openScope(e)}${shownToCallers(e, compileStatement(e, else_))}}`,
    )
  return `{${code}}\n`
}

/** Every turn of this loop runs its whole body, so the texts at its edges can be joined. */
export function hasWholeTurns(e: Emitter, node: N.Node): boolean {
  const { typename, body, else_, recursive } = node as N.For
  return (
    typename === 'For' &&
    !else_ &&
    !recursive &&
    body.typename === 'NodeList' &&
    !e.analysis.scopes.get(body)!.jumps
  )
}

export function compileFor(e: Emitter, node: N.For, around?: Around): string {
  const start = `${e.site(node.arr)};`
  const items = compileUsed(e, node.arr)
  const sequence =
    node.name.typename === 'Array'
      ? items
      : watched(e, 'loop', node.arr, items, { item: N.loopTargets(node)[0], list: pathOf(node.arr).at(-1) })
  if (!node.recursive) return start + compileLoopOver(e, node, sequence, undefined, around)
  const recurse = { name: e.variable('recurse'), depth: e.variable('depth') }
  const fn = e.outputFunction(node, `level,${recurse.depth}`, () =>
    compileLoopOver(e, node, 'level', recurse),
  )
  return `${start}{const ${recurse.name}=${fn};${e.nested(e.delegated(`${recurse.name}(${sequence},1)`), node)}}\n`
}

export function compileJump(e: Emitter, node: N.Node): string {
  const jump = e.fn.jumps?.[node.typename as 'Break' | 'Continue']
  if (jump) return jump
  const where = 'must be inside a loop, with no macro, block, call block or custom tag in between'
  throw syntaxError(`${node.typename.toLowerCase()} ${where}`, node)
}
