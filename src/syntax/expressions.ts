import * as N from './nodes.js'
import { parsePrimary, parseSignature } from './operands.js'
import type { Parser } from './parser.js'
import * as T from './tokens.js'

const [COALESCE, OR, AND, NOT, IN, IS, COMPARE] = [1, 2, 3, 4, 5, 6, 7]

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

/** How tightly each operator binds, and its node if that just holds two operands. */
const OPERATORS = new Map<string, { level: number; Node?: typeof N.BinOp }>([
  // `??` is a word to Nunjucks, and `a??b` a name, so it is an operator only by itself.
  ['??', { level: COALESCE, Node: N.Coalesce }],
  ['or', { level: OR, Node: N.Or }],
  ['and', { level: AND, Node: N.And }],
  // After an operand, `not` can only start `not in`.
  ['not', { level: IN }],
  ['in', { level: IN, Node: N.In }],
  ['is', { level: IS }],
  ...['==', '===', '!=', '!==', '<', '>', '<=', '>='].map((sign) => [sign, { level: COMPARE }] as const),
  ...ARITHMETIC.map(([sign, Node], index) => [sign, { level: COMPARE + 1 + index, Node }] as const),
])

/** Words that may follow a test without being its argument. */
const KEYWORDS = new Set('and or not if else in is as import with without ignore raw recursive'.split(' '))

const mayBeOperator = (token: T.Token | null): token is T.Token =>
  token !== null &&
  (token.type === T.TOKEN_SYMBOL || token.type === T.TOKEN_OPERATOR || token.type === T.TOKEN_TILDE)

export function parseExpression(parser: Parser): N.Node {
  parser.descend()
  let node = parseOperators(parser, COALESCE)
  if (parser.skipSymbol('if')) {
    const condition = parseOr(parser)
    const otherwise = parser.skipSymbol('else') ? parseExpression(parser) : null
    node = new N.InlineIf(node.lineno, node.colno, condition, node, otherwise)
  }
  parser.ascend()
  return node
}

export function parseOr(parser: Parser): N.Node {
  return parseOperators(parser, COALESCE)
}

/** An operand, with all the operators after it that bind at least as tightly as `loosest`. */
function parseOperators(parser: Parser, loosest: number): N.Node {
  const first = parser.peekToken()
  const isNegated = loosest <= NOT && first?.value === 'not' && first.type === T.TOKEN_SYMBOL
  let node = isNegated ? parseNot(parser) : parseUnary(parser)
  let tightest = isNegated ? AND : Infinity
  let links = 0
  for (let token; mayBeOperator((token = parser.peekToken()));) {
    const operator = OPERATORS.get(token.value)
    if (operator === undefined || operator.level < loosest || operator.level > tightest) break
    const { level, Node } = operator
    if (level === COALESCE) {
      parser.descend()
      links++
    }
    if (Node) {
      parser.nextToken()
      node = new Node(node.lineno, node.colno, node, parseOperators(parser, level + 1))
    } else if (level === COMPARE) node = parseCompare(parser, node)
    else node = level === IS ? parseIs(parser, node) : parseNotIn(parser, node)
    // A test cannot be tested again without brackets.
    tightest = level === IS ? IN : level
  }
  if (links > 0) parser.ascend(links)
  return node
}

function parseNot(parser: Parser): N.Node {
  const { lineno, colno } = parser.nextToken()!
  parser.descend()
  const node = new N.Not(lineno, colno, parseOperators(parser, NOT))
  parser.ascend()
  return node
}

function parseNotIn(parser: Parser, item: N.Node): N.Node {
  const { lineno, colno } = item
  parser.nextToken()
  if (!parser.skipSymbol('in')) parser.unexpected('"in" after "not"')
  return new N.Not(lineno, colno, new N.In(lineno, colno, item, parseOperators(parser, IS)))
}

function parseIs(parser: Parser, subject: N.Node): N.Node {
  parser.nextToken()
  const isNegated = parser.skipSymbol('not')
  const node = new N.Is(subject.lineno, subject.colno, subject, parseTest(parser))
  return isNegated ? new N.Not(node.lineno, node.colno, node) : node
}

/** `odd`, `divisibleby(3)`, or Jinja's forms without brackets: `divisibleby 3`, `in [1, 2]`. */
function parseTest(parser: Parser): N.Node {
  const { lineno, colno } = parser.peekToken() ?? parser.unexpected('the name of a test')
  const isIn = parser.skipSymbol('in')
  const test = isIn ? new N.Name(lineno, colno, 'in') : parseOperators(parser, COMPARE)
  const next = parser.peekToken()
  const hasArgument =
    next?.type === T.TOKEN_SYMBOL
      ? !KEYWORDS.has(next.value) && !/^[?&]/.test(next.value)
      : [T.TOKEN_STRING, T.TOKEN_INT, T.TOKEN_FLOAT, T.TOKEN_BOOLEAN, T.TOKEN_NONE].includes(next?.type ?? '')
  if (!isIn && !(hasArgument && N.isName(test))) return test
  return new N.FunCall(lineno, colno, test, new N.NodeList(lineno, colno, [parseUnary(parser)]))
}

function parseCompare(parser: Parser, first: N.Node): N.Node {
  const operands: N.CompareOperand[] = []
  for (let token; mayBeOperator((token = parser.peekToken()));) {
    if (OPERATORS.get(token.value)?.level !== COMPARE) break
    parser.nextToken()
    const operand = parseOperators(parser, COMPARE + 1)
    operands.push(new N.CompareOperand(token.lineno, token.colno, operand, token.value))
  }
  return new N.Compare(first.lineno, first.colno, first, operands)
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
  return withoutFilters || parser.peekToken()?.type !== T.TOKEN_PIPE ? node : parseFilters(parser, node)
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
