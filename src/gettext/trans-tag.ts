import * as N from '../syntax/nodes.js'
import type { Extension, Parser } from '../syntax/parser.js'
import { TOKEN_COLON, TOKEN_COMMA, TOKEN_OPERATOR, TOKEN_STRING } from '../syntax/tokens.js'
import { bareMessage, type Message } from './message.js'

/** The global that a trans block calls. No template can spell this name, so none can hide it. */
export const TRANS_FUNCTION = 'trans block'

/** The context, msgid and plural of each block. They are nodes, because a Markdown page's strings change after parsing. */
const messages = new WeakMap<N.Node, N.Literal[]>()

/** The message of a node that the trans tag has made. */
export function transMessageOf(node: N.Node): Message | undefined {
  const texts = messages.get(node)?.map(({ value }) => (value as string | null) ?? undefined)
  return texts && bareMessage({ msgctxt: texts[0], msgid: texts[1]!, msgid_plural: texts[2] })
}

interface Head {
  context?: string
  isTrimmed: boolean
  values: Map<string, N.Node>
}

function parseHead(parser: Parser): Head {
  const head: Head = { isTrimmed: false, values: new Map() }
  if (parser.peekToken()?.type === TOKEN_STRING) head.context = parser.nextToken()!.value
  while (!parser.skip(TOKEN_COLON) && !parser.atBlockEnd()) {
    const name = parser.parseName('the name of a variable')
    if (head.values.has(name.value)) parser.fail(`"${name.value}" is given twice`, name.lineno, name.colno)
    if (parser.skipValue(TOKEN_OPERATOR, '=')) head.values.set(name.value, parser.parseExpression())
    else if (name.value === 'trimmed' || name.value === 'notrimmed') head.isTrimmed = name.value === 'trimmed'
    else head.values.set(name.value, name)
    parser.skip(TOKEN_COMMA)
  }
  parser.advanceAfterBlockEnd('trans')
  return head
}

/** Texts and variables, in order. */
type Part = string | N.Name

function partsOf(parser: Parser, body: N.NodeList, values: Head['values']): Part[] {
  return body.children.map((node) => {
    const child = node.typename === 'Output' ? (node as N.Output).children[0] : node
    if (child.typename === 'TemplateData') return String((child as N.TemplateData).value)
    if (!N.isName(child) || /[()]/.test(child.value)) {
      const reason =
        'a trans block holds only text and {{ name }}. Give anything else a name: {% trans name=… %}'
      return parser.fail(reason, child.lineno, child.colno)
    }
    if (!values.has(child.value)) values.set(child.value, child)
    return child
  })
}

export const PLACEHOLDER = /%\(([^()\s]+)\)[sd]/

/** A `%` is doubled only where it would be misread, so that translators see "100%" as it is. */
function toMessage(parts: Part[], isFormatted: boolean, isTrimmed: boolean): string {
  const text = parts
    .map((part, index) => {
      if (typeof part !== 'string') return `%(${part.value})s`
      return isFormatted ? part.replace(index < parts.length - 1 ? /%(?=[%(]|$)/g : /%(?=[%(])/g, '%%') : part
    })
    .join('')
    .replaceAll('\r\n', '\n')
  if (!isTrimmed) return text
  const lines = text.split('\n').map((line) => line.trim())
  return lines.filter(Boolean).join(' ')
}

function parseTrans(parser: Parser): N.Node {
  const { lineno, colno } = parser.nextToken()!
  const { context, isTrimmed, values } = parseHead(parser)
  const singular = partsOf(parser, parser.parseUntilBlocks('pluralize', 'endtrans'), values)
  let plural: Part[] | undefined
  let count: string | undefined
  if (parser.skipSymbol('pluralize')) {
    const named = parser.atBlockEnd() ? undefined : parser.parseName('the name of the count')
    if (named && !values.has(named.value)) values.set(named.value, named)
    parser.advanceAfterBlockEnd('pluralize')
    plural = partsOf(parser, parser.parseUntilBlocks('endtrans'), values)
    count = named?.value ?? values.keys().next().value
    if (count === undefined)
      parser.fail('pluralize needs a variable to count: {% trans count=… %}', lineno, colno)
    // `num` is the count, unless the tag says otherwise.
    if (count !== 'num' && N.isName(values.get('num') ?? new N.Node(), 'num')) values.delete('num')
  }
  parser.advanceAfterBlockEnd()

  const isFormatted = [...singular, ...(plural ?? [])].some(
    (part) => typeof part !== 'string' || PLACEHOLDER.test(part),
  )
  const literal = (value: string | undefined): N.Literal => new N.Literal(lineno, colno, value ?? null)
  const forms = [singular, plural].map((parts) => parts && toMessage(parts, isFormatted, isTrimmed))
  const message = [context, ...forms].map(literal)
  const pairs = [...values].map(([name, value]) => new N.Pair(lineno, colno, literal(name), value))
  const args = [...message, literal(count), new N.Dict(lineno, colno, pairs)]
  const call = new N.FunCall(
    lineno,
    colno,
    new N.Name(lineno, colno, TRANS_FUNCTION),
    new N.NodeList(lineno, colno, args),
  )
  const node = new N.Output(lineno, colno, [call])
  messages.set(node, message)
  return node
}

/** Jinja's `{% trans %}`, with `pluralize`, a context and `trimmed`. */
export function transTag(): Extension {
  return { tags: ['trans'], parse: parseTrans }
}
