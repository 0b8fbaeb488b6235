import * as N from './nodes.js'
import { parsePrimary, parseSignature } from './operands.js'
import type { Parser } from './parser.js'
import * as T from './tokens.js'

/** Loosest first. Each operator has a level of its own, so `a * b // c` is `a * (b // c)`, as in Nunjucks. */
const ARITHMETIC: [string, typeof N.BinOp][] = [
  ['~', N.Concat],
  ['+', N.Add],
  ['-', N.Sub],
  ['*', N.Mul],
  ['/', N.Div],
  ['//', N.FloorDiv],
  ['%', N.Mod],
  ['**', N.Pow],
]
const LEVELS = new Map(ARITHMETIC.map(([operator], level) => [operator, level]))
const COMPARISONS = new Set(['==', '===', '!=', '!==', '<', '>', '<=', '>='])
/** Words that may follow a test without being its argument. */
const KEYWORDS = new Set('and or not if else in is as import with without ignore raw recursive'.split(' '))

export function parseExpression(parser: Parser): N.Node {
  parser.descend()
  // Most expressions are one operand, which need not climb through every level of precedence.
  const first = parser.peekToken()?.value === 'not' ? undefined : parseUnary(parser)
  const next = parser.peekToken()?.type
  const goesOn = next === T.TOKEN_SYMBOL || next === T.TOKEN_OPERATOR || next === T.TOKEN_TILDE
  let node = first && !goesOn ? first : parseOr(parser, first)
  if (parser.skipSymbol('if')) {
    const condition = parseOr(parser)
    const otherwise = parser.skipSymbol('else') ? parseExpression(parser) : null
    node = new N.InlineIf(node.lineno, node.colno, condition, node, otherwise)
  }
  parser.ascend()
  return node
}

/** At each level, `first` is the leftmost operand if that has been read. */
export function parseOr(parser: Parser, first?: N.Node): N.Node {
  let node = parseAlternatives(parser, first)
  let links = 0
  // `??` is a word to Nunjucks, and `a??b` a name, so it is an operator only by itself.
  for (; parser.skipSymbol('??'); links++) {
    parser.descend()
    node = new N.Coalesce(node.lineno, node.colno, node, parseAlternatives(parser))
  }
  parser.ascend(links)
  return node
}

function parseAlternatives(parser: Parser, first?: N.Node): N.Node {
  let node = parseAnd(parser, first)
  while (parser.skipSymbol('or')) node = new N.Or(node.lineno, node.colno, node, parseAnd(parser))
  return node
}

function parseAnd(parser: Parser, first?: N.Node): N.Node {
  let node = first ? parseIn(parser, first) : parseNot(parser)
  while (parser.skipSymbol('and')) node = new N.And(node.lineno, node.colno, node, parseNot(parser))
  return node
}

function parseNot(parser: Parser): N.Node {
  const token = parser.peekToken()
  if (!token || !parser.skipSymbol('not')) return parseIn(parser)
  parser.descend()
  const node = new N.Not(token.lineno, token.colno, parseNot(parser))
  parser.ascend()
  return node
}

function parseIn(parser: Parser, first?: N.Node): N.Node {
  let node = parseIs(parser, first)
  for (;;) {
    const isNegated = parser.skipSymbol('not')
    if (!parser.skipSymbol('in')) return isNegated ? parser.unexpected('"in" after "not"') : node
    node = new N.In(node.lineno, node.colno, node, parseIs(parser))
    if (isNegated) node = new N.Not(node.lineno, node.colno, node)
  }
}

function parseIs(parser: Parser, first?: N.Node): N.Node {
  const subject = parseCompare(parser, first)
  if (!parser.skipSymbol('is')) return subject
  const isNegated = parser.skipSymbol('not')
  const node = new N.Is(subject.lineno, subject.colno, subject, parseTest(parser))
  return isNegated ? new N.Not(node.lineno, node.colno, node) : node
}

/** `odd`, `divisibleby(3)`, or Jinja's forms without brackets: `divisibleby 3`, `in [1, 2]`. */
function parseTest(parser: Parser): N.Node {
  const { lineno, colno } = parser.peekToken() ?? parser.unexpected('the name of a test')
  const isIn = parser.skipSymbol('in')
  const test = isIn ? new N.Name(lineno, colno, 'in') : parseCompare(parser)
  const next = parser.peekToken()
  const hasArgument =
    next?.type === T.TOKEN_SYMBOL
      ? !KEYWORDS.has(next.value) && !/^[?&]/.test(next.value)
      : [T.TOKEN_STRING, T.TOKEN_INT, T.TOKEN_FLOAT, T.TOKEN_BOOLEAN, T.TOKEN_NONE].includes(next?.type ?? '')
  if (!isIn && !(hasArgument && N.isName(test))) return test
  return new N.FunCall(lineno, colno, test, new N.NodeList(lineno, colno, [parseUnary(parser)]))
}

function parseCompare(parser: Parser, leftmost?: N.Node): N.Node {
  const first = parseArithmetic(parser, 0, leftmost)
  let operands: N.CompareOperand[] | undefined
  for (;;) {
    const token = parser.peekToken()
    if (token?.type !== T.TOKEN_OPERATOR || !COMPARISONS.has(token.value)) break
    parser.nextToken()
    operands ??= []
    operands.push(new N.CompareOperand(token.lineno, token.colno, parseArithmetic(parser, 0), token.value))
  }
  return operands ? new N.Compare(first.lineno, first.colno, first, operands) : first
}

function parseArithmetic(parser: Parser, loosest: number, first?: N.Node): N.Node {
  let node = first ?? parseUnary(parser)
  for (;;) {
    const token = parser.peekToken()
    const isOperator = token?.type === T.TOKEN_OPERATOR || token?.type === T.TOKEN_TILDE
    const level = isOperator ? LEVELS.get(token.value) : undefined
    if (level === undefined || level < loosest) return node
    parser.nextToken()
    node = new ARITHMETIC[level][1](node.lineno, node.colno, node, parseArithmetic(parser, level + 1))
  }
}

/** A sign binds tighter than a filter: `-x | abs` is `(-x) | abs`. */
export function parseUnary(parser: Parser, withoutFilters = false): N.Node {
  const token = parser.peekToken()
  let node: N.Node
  if (token?.type === T.TOKEN_OPERATOR && (token.value === '-' || token.value === '+')) {
    parser.nextToken()
    parser.descend()
    node = new (token.value === '-' ? N.Neg : N.Pos)(token.lineno, token.colno, parseUnary(parser, true))
    parser.ascend()
  } else {
    node = parsePrimary(parser)
  }
  return withoutFilters ? node : parseFilters(parser, node)
}

export function parseFilters(parser: Parser, input: N.Node): N.Node {
  let node = input
  let links = 0
  for (; parser.skip(T.TOKEN_PIPE); links++) {
    parser.descend()
    node = parseFilterCall(parser, node)
  }
  parser.ascend(links)
  return node
}

export function parseFilterCall(parser: Parser, input: N.Node): N.Node {
  const name = parser.parseName('the name of a filter')
  while (parser.skipValue(T.TOKEN_OPERATOR, '.')) name.value += `.${parser.parseName('a name').value}`
  const hasArguments = parser.peekToken()?.type === T.TOKEN_LEFT_PAREN
  const args = hasArguments ? parseSignature(parser) : new N.NodeList(name.lineno, name.colno)
  args.children.unshift(input)
  return new N.Filter(name.lineno, name.colno, name, args)
}
