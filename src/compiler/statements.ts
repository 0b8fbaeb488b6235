import * as N from '../syntax/nodes.js'
import { quote, type Emitter } from './emitter.js'
import { compileExpression, compileValue, refusingPromise, required } from './expressions.js'
import { labelOf } from './labels.js'
import { compileFor, compileJump, hasWholeTurns } from './loops.js'
import { compileMacro, shownToCallers } from './macros.js'
import { inputOf } from './origins.js'
import { compileTagCall } from './tags.js'
import {
  compileBlock,
  compileExtends,
  compileFromImport,
  compileImport,
  compileInclude,
} from './templates.js'
import {
  compileText,
  compileTyped,
  isSilent,
  joinableTextIn,
  SHORT_TEXT,
  shortTextIn,
  type Around,
} from './text.js'
import { bindName, openScope, writeName } from './variables.js'
import { isWatched, marked, printedWatched, watched, watchedOutput } from './watching.js'

const NOTHING_AROUND: Around = { before: '', after: '' }

export function compileStatement(e: Emitter, node: N.Node): string {
  switch (node.typename) {
    case 'Root':
    case 'NodeList':
      return compileBody(e, node, NOTHING_AROUND)
    case 'Output':
      return (node as N.Output).children.reduce((code, child) => code + compileOutput(e, child), '')
    case 'If':
    case 'IfAsync':
      return compileIf(e, node as N.If, NOTHING_AROUND)
    case 'Switch':
      return compileSwitch(e, node as N.Switch)
    case 'For':
    case 'AsyncEach':
    case 'AsyncAll':
      return compileFor(e, node as N.For)
    case 'Break':
    case 'Continue':
      return compileJump(e, node)
    case 'Set':
      return compileSet(e, node as N.Assign)
    case 'With':
      return compileWith(e, node as N.With)
    case 'Autoescape':
      return compileAutoescape(e, node as N.Autoescape)
    case 'Macro':
      return compileMacro(e, node as N.Macro)
    case 'Block':
      return compileBlock(e, node as N.Block)
    case 'Extends':
      return compileExtends(e, node as N.Extends)
    case 'Include':
      return compileInclude(e, node as N.Include)
    case 'Import':
      return compileImport(e, node as N.Import)
    case 'FromImport':
      return compileFromImport(e, node as N.FromImport)
    case 'CallExtension':
    case 'CallExtensionAsync': {
      const escaping = (node as N.CallExtension).autoescape === false ? 'false' : e.escaping
      return print(e, node, compileTagCall(e, node as N.CallExtension), escaping)
    }
    default: {
      // A custom tag may return a bare expression, which is evaluated like that of a do tag.
      const expression = node.typename === 'Do' ? (node as N.Do).expr : node
      return `${e.site(expression)};${refusingPromise(e, expression, compileExpression(e, expression))};\n`
    }
  }
}

/** A list of statements, between two texts. */
function compileBody(e: Emitter, body: N.Node | null, { before, after }: Around): string {
  const isList = body?.typename === 'NodeList' || body?.typename === 'Root'
  const nodes = isList ? (body as N.NodeList).children : body ? [body] : []
  // What a template prints beside its layout is dropped.
  const isUnseen = body?.typename === 'Root' && nodes.some((node) => node.typename === 'Extends')
  let code = ''
  let text = before
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i]
    const own = isUnseen ? N.textIn(node) : joinableTextIn(e, node)
    if (own !== undefined) {
      if (!isUnseen) text += own
    } else if (isSilent(node)) {
      code += compileStatement(e, node)
    } else if (
      !e.options.isPage &&
      !e.options.isMapped &&
      text.length <= SHORT_TEXT &&
      (node.typename === 'If' || hasWholeTurns(e, node))
    ) {
      const around = { before: text, after: shortTextIn(e, nodes[i + 1]) }
      code +=
        node.typename === 'If' ? compileIf(e, node as N.If, around) : compileFor(e, node as N.For, around)
      text = ''
      if (around.after) i++
    } else {
      code += compileText(e, text) + compileStatement(e, node)
      text = ''
    }
  }
  return code + compileText(e, text + after)
}

/** Adds a value to the output. */
function print(e: Emitter, { lineno, colno }: N.Node, value: string, escaping: string | undefined): string {
  const { buffer, sheet } = e.fn
  const textOf = (code: string): string =>
    escaping === undefined ? e.call('out', 'r', code) : e.call('print', 'r', escaping, code)
  const marked = (code: string): string =>
    e.options.isMarked
      ? e.call('markedValue', 'r', code, textOf('t'), escaping ?? 'r.opts.autoescape')
      : textOf(code)
  if (e.isTraced)
    return `${buffer}+=${sheet}.print(${buffer},${e.constant({ lineno, colno })},t=${value},${marked('t')});\n`
  return `${buffer}+=${marked(e.options.isMarked ? `t=${value}` : value)};\n`
}

/** The body of a set block or a filter block, if `value` is one. */
function capturedBy(value: N.Node): N.Node | undefined {
  const node = inputOf(value)
  return node.typename === 'Capture' ? (node as N.Capture).body : undefined
}

/** Renders such a body in line, where `break` can leave it. */
function capture(e: Emitter, value: N.Node): string {
  const body = capturedBy(value)
  if (body === undefined) return ''
  const { fn } = e
  const outer = { buffer: fn.buffer, sheet: fn.sheet }
  const { buffer, sheet } = Object.assign(fn, { buffer: e.variable('o'), sheet: e.variable('m') })
  const code = compileStatement(e, body)
  Object.assign(fn, outer)
  fn.captured ??= new Map()
  fn.captured.set(body, e.kept(e.call('sized', 'r', e.plain(e.ended(sheet, buffer)))))
  return `let ${buffer}=""${e.newSheet(sheet)};{${code}}`
}

function compileOutput(e: Emitter, node: N.Node): string {
  if (node instanceof N.TemplateData) return compileTyped(e, node)
  const start = `${capture(e, node)}${e.site(node)};`
  return start + watchedOutput(e, node, () => compilePrint(e, node))
}

function compilePrint(e: Emitter, node: N.Node): string {
  const code = e.settled(compileExpression(e, node), 1)
  const value = e.options.throwOnUndefined || e.options.strict ? required(e, node, code, true) : code
  if (isWatched(e, node) && e.escaping === undefined)
    return `${e.fn.buffer}+=${printedWatched(e, node, value)};\n`
  return print(e, inputOf(node), watched(e, 'print', node, value, null), e.escaping)
}

function compileCondition(e: Emitter, node: N.Node): string {
  return `${e.site(node)},${compileExpression(e, node)}`
}

/** With `elif`, the branches follow one another in a labelled block: V8 parses a long `else if` chain recursively. */
function compileIf(e: Emitter, first: N.If, around: Around): string {
  if (first.else_?.typename !== 'If') {
    const start = `if(${compileCondition(e, first.cond)}){${compileBody(e, first.body, around)}}`
    const otherwise = compileBody(e, first.else_, around)
    return otherwise ? `${start}else{${otherwise}}\n` : `${start}\n`
  }
  const label = e.variable('if')
  let code = ''
  let node: N.Node | null = first
  do {
    const { cond, body } = node as N.If
    code += `if(${compileCondition(e, cond)}){${compileBody(e, body, around)}break ${label}}`
    node = (node as N.If).else_
  } while (node?.typename === 'If')
  return `${label}:{${code}${compileBody(e, node, around)}}\n`
}

function compileSwitch(e: Emitter, node: N.Switch): string {
  let code = `switch(${compileCondition(e, node.expr)}){`
  for (const { cond, body } of node.cases) {
    // A case with nothing at all in it falls through to the next.
    code += `case(${compileCondition(e, cond)}):{${compileStatement(e, body)}}${body.children.length > 0 ? 'break;' : ''}`
  }
  return `${code}${node.default ? `default:{${compileStatement(e, node.default)}}` : ''}}\n`
}

const ALWAYS_DEFINED = new Set(['Dict', 'Array', 'Concat', 'Add'])

function compileAssigned(e: Emitter, node: N.Assign, source: N.Node): string {
  const code = compileValue(e, source)
  if (!isWatched(e, source)) return code
  if (!node.value) return marked(e, 'capture', source, code, null)
  // At the top level a variable hides others even while it is undefined. To write `undefined` is to ask for none.
  if (e.scope.kind === 'root' || ALWAYS_DEFINED.has(source.typename) || N.isName(source, 'undefined'))
    return code
  const names = node.targets.filter((target) => N.isName(target)).map(({ value }) => value)
  for (const name of names) e.scope.local(name).mayBeUnset = true
  return watched(e, 'set', source, code, { lineno: node.lineno, colno: node.colno, names })
}

function compileSet(e: Emitter, node: N.Assign): string {
  const source = node.value ?? node.body!
  const [first] = node.targets
  if (node.targets.length === 1 && N.isName(first) && node.value && !capturedBy(source))
    return `${e.site(source)};t=${compileAssigned(e, node, source)};${writeName(e, first.value, 't')}\n`
  const value = e.variable('value')
  let code = `${capture(e, source)}${e.site(source)};const ${value}=${compileAssigned(e, node, source)};`
  for (const target of node.targets) {
    if (N.isName(target)) {
      code += writeName(e, target.value, value)
    } else {
      const { target: holder, val: key } = target as N.LookupVal
      const args = [compileExpression(e, holder), compileExpression(e, key), value, quote(labelOf(holder))]
      code += `${e.call('assignMember', 'r', ...args, e.site(target))};`
    }
  }
  return `{${code}}\n`
}

function compileWith(e: Emitter, node: N.With): string {
  const values = node.values.map(({ value }) => `(${e.site(value)},${compileValue(e, value)})`)
  return e.inScope(node.body, () => {
    let code = openScope(e)
    node.values.forEach(({ key }, index) => (code += bindName(e, (key as N.Name).value, values[index])))
    return `{${code}${shownToCallers(e, compileStatement(e, node.body))}}\n`
  })
}

function compileAutoescape(e: Emitter, { expr, body }: N.Autoescape): string {
  const outer = e.escaping
  const isFixed = expr.typename === 'Literal'
  const setting = isFixed ? String(!!(expr as N.Literal).value) : e.variable('escapes')
  const start = isFixed ? '' : `const ${setting}=(${compileCondition(e, expr)});`
  e.escaping = setting
  const code = compileStatement(e, body)
  e.escaping = outer
  return `{${start}${code}}\n`
}
