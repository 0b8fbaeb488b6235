import { syntaxError } from '../syntax/lexer.js'
import * as N from '../syntax/nodes.js'
import { compileTest } from './calls.js'
import { quote, type Emitter } from './emitter.js'
import { compileExpression, compileUsed, refusingPromise } from './expressions.js'
import { labelOf } from './labels.js'
import { addNegation } from './outline.js'
import { textAtEnd } from './spots.js'
import { isWatched, watched } from './watching.js'

const BINARY = new Map(
  Object.entries({
    Or: '||',
    And: '&&',
    Concat: '+""+ ',
    Add: ' + ',
    Sub: ' - ',
    Mul: '*',
    Div: '/',
    Mod: '%',
  }),
)
const UNARY = new Map(Object.entries({ Not: '!', Neg: '- ', Pos: '+ ' }))
const OTHERS = new Set(['Compare', 'FloorDiv', 'Pow', 'In', 'Is'])
/** Brackets around one of these change nothing beside `~` or `+`. */
const BINDS_TIGHTER = new Set(['Mul', 'Div', 'FloorDiv', 'Mod', 'Pow'])
const COMPARISON = /^([=!]==?|[<>]=?)$/

/** A short list whose search may stop early, since that skips no look-up: `["x", "y"]` or `[undefined, null]`. */
function isFewChoices(items: N.Node[]): boolean {
  const isPlain = ({ typename }: N.Node, index: number): boolean =>
    typename === 'Literal' || (typename === 'Symbol' && index === 0)
  return items.length > 0 && items.length <= 8 && items.every(isPlain)
}

function compileIn(e: Emitter, item: N.Node, container: N.Node): string {
  const value = compileExpression(e, item)
  const choices = container.typename === 'Array' && !e.options.async ? (container as N.List).children : []
  if (isFewChoices(choices))
    return `(t=${value},${choices.map((choice) => `t===${compileExpression(e, choice)}`).join('||')})`
  return e.call(
    'contains',
    value,
    compileExpression(e, container),
    quote(labelOf(container)),
    e.site(container),
  )
}

const isOperator = ({ typename }: N.Node): boolean =>
  BINARY.has(typename) || UNARY.has(typename) || OTHERS.has(typename)

/** How an operator uses an operand. */
type Use = 'tested' | 'kept' | 'computed'

/**
 * Nunjucks writes operators out as JavaScript without brackets, so JavaScript's precedence decides
 * and not the tree's: `not a == b` is `(!a) == b`, and `1 ~ 2 + 3` is "123". Writing them flat keeps that.
 */
class FlatOperators {
  joinsText = false

  constructor(private readonly e: Emitter) {}

  write(node: N.Node, use: Use): string {
    const { typename } = node
    if (node instanceof N.Coalesce) return this.writeCoalesce(node, use)
    if (BINARY.has(typename)) return this.writeBinary(node as N.BinOp, use)
    const sign = UNARY.get(typename)
    if (sign) return sign + this.writeUnary(node as N.UnaryOp)
    const { e } = this
    const { left, right } = node as N.BinOp
    switch (typename) {
      case 'Compare':
        return this.writeComparison(node as N.Compare)
      case 'FloorDiv':
        return `Math.floor(${this.write(left, 'computed')}/${this.write(right, 'computed')})`
      case 'Pow':
        return `Math.pow(${this.write(left, 'computed')},${this.write(right, 'computed')})`
      case 'In':
        return compileIn(e, left, right)
      case 'Is':
        return `${compileTest(e, node as N.BinOp)}===true`
    }
    if (use === 'tested' || use === 'kept') return compileExpression(e, node, use === 'kept')
    return refusingPromise(e, node, compileUsed(e, node))
  }

  private writeUnary(node: N.UnaryOp): string {
    if (node.typename !== 'Not') return this.write(node.target, 'computed')
    if (this.e.outline) addNegation(node, this.e.outline)
    return this.write(node.target, 'tested')
  }

  /** JavaScript refuses `??` beside `||` or `&&` without brackets. */
  private writeCoalesce({ left, right }: N.Coalesce, use: Use): string {
    return `((${this.write(left, use)})??(${this.write(right, use)}))`
  }

  /** Iterates down the left side, so that a long chain does not grow the stack. */
  private writeBinary(top: N.BinOp, outerUse: Use): string {
    const { typename } = top
    if (typename === 'Concat' || typename === 'Add') this.joinsText = true
    const isLogical = typename === 'Or' || typename === 'And'
    const use = !isLogical ? 'computed' : outerUse === 'kept' ? 'kept' : 'tested'
    const operands: N.Node[] = []
    let node: N.Node = top
    for (; node.typename === typename; node = (node as N.BinOp).left) operands.push((node as N.BinOp).right)
    operands.push(node)
    return operands
      .reverse()
      .map((_, index) => this.writeOperand(operands, index, use, typename))
      .join(BINARY.get(typename))
  }

  private writeOperand(operands: N.Node[], index: number, use: Use, operator: string): string {
    const node = operands[index]
    const code = this.write(node, use)
    const isJoined =
      (operator === 'Concat' || operator === 'Add') && (!isOperator(node) || BINDS_TIGHTER.has(node.typename))
    if (!isJoined || !isWatched(this.e, node)) return code
    const [before, after] = [textAtEnd(operands[index - 1], 'right'), textAtEnd(operands[index + 1], 'left')]
    return watched(this.e, 'join', node, code, [before, after])
  }

  private writeComparison({ expr, ops }: N.Compare): string {
    const use = ops.some(({ type }) => type[0] === '<' || type[0] === '>') ? 'computed' : 'tested'
    let code = this.write(expr, use)
    for (const operand of ops) {
      if (!COMPARISON.test(operand.type)) throw syntaxError(`unknown comparison ${operand.type}`, operand)
      code += operand.type + this.write(operand.expr, use)
    }
    return code
  }
}

export function compileOperators(e: Emitter, node: N.Node, isKept: boolean): string {
  const { typename } = node
  if (!isOperator(node)) {
    throw syntaxError(`a ${typename} node cannot be used as a value`, node)
  }
  const operators = new FlatOperators(e)
  const code = operators.write(node, isKept ? 'kept' : 'tested')
  return operators.joinsText ? e.call('sized', 'r', code) : `(${code})`
}
