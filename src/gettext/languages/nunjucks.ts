import type { MarkdownShield } from '../../engine/markdown-shield.js'
import { TemplateError } from '../../errors/template-error.js'
import { DEFAULT_LIMITS } from '../../runtime/limits.js'
import { Lexer } from '../../syntax/lexer.js'
import * as N from '../../syntax/nodes.js'
import * as T from '../../syntax/tokens.js'
import type { Token } from '../../syntax/tokens.js'
import type { Scan } from '../extract/scan.js'
import { transMessageOf, transTag } from '../trans-tag.js'
import { LenientParser } from './lenient-parser.js'

/** Where a tag, a variable or a comment stands. */
export interface Span {
  start: number
  end: number
  isValue: boolean
}

/** Notes what the parser reads past and the tree does not keep. */
export class RecordingLexer extends Lexer {
  /** By their starts, because the parser may read a part twice. */
  readonly spans = new Map<number, Span>()
  readonly comments = new Map<number, string>()
  private lastOpened: Span | undefined

  override nextToken(withWhitespace?: boolean): Token | null {
    const token = super.nextToken(withWhitespace)
    const type = token?.type
    if (type === T.TOKEN_BLOCK_END || type === T.TOKEN_VARIABLE_END) this.lastOpened!.end = this.index
    if (type !== T.TOKEN_COMMENT && type !== T.TOKEN_BLOCK_START && type !== T.TOKEN_VARIABLE_START)
      return token
    const start = this.index - token!.value.length
    this.lastOpened = { start, end: this.index, isValue: type === T.TOKEN_VARIABLE_START }
    this.spans.set(start, this.lastOpened)
    if (type === T.TOKEN_COMMENT) {
      this.comments.set(
        start,
        token!.value
          .slice(this.tags.COMMENT_START.length, -this.tags.COMMENT_END.length)
          .replace(/^-|-$/g, ''),
      )
    }
    return token
  }
}

/** The strings that an expression can be. */
function textsOf(node: N.Node | null): string[] {
  const { typename, value, left, right, body, else_, children } = (node ?? {}) as N.Literal &
    N.BinOp &
    N.InlineIf &
    N.Group
  const joined = (parts: N.Node[]): string[] => {
    const texts = parts.map(textsOf)
    return texts.every(({ length }) => length === 1) ? [texts.join('')] : []
  }
  switch (typename) {
    case 'Literal':
    case 'TemplateData':
      return typeof value === 'string' ? [value] : []
    case 'Concat':
    case 'Add':
      return joined([left, right])
    case 'Group':
      return children.length === 1 ? textsOf(children[0]) : []
    case 'InlineIf': {
      const branches = [body, ...(else_ ? [else_] : [])].map(textsOf)
      return branches.every(({ length }) => length > 0) ? branches.flat() : []
    }
    // The body of `{% filter gettext %}`.
    case 'Capture':
      return joined(
        (body as N.NodeList).children.map((child) =>
          child.typename === 'Output' && (child as N.Output).children[0].typename === 'TemplateData'
            ? (child as N.Output).children[0]
            : child,
        ),
      )
  }
  return []
}

function calleeOf(node: N.Node): string {
  if (N.isName(node)) return node.value
  return node.typename === 'LookupVal'
    ? `${calleeOf((node as N.LookupVal).target)}.${N.constantKey(node as N.LookupVal) ?? ''}`
    : ''
}

function scanTree(scan: Scan, root: N.Node, spans: Span[]): void {
  const calls: { node: N.Node; at: number }[] = []
  const visit = (node: N.Node): void => {
    const { typename, name } = node as N.FunCall
    const isCall = (typename === 'FunCall' || typename === 'Filter') && scan.isKeyword(calleeOf(name))
    const isTrans = !!transMessageOf(node)
    if (isCall || isTrans) calls.push({ node, at: scan.offsetOf(node) })
    N.eachChild(node, visit)
  }
  visit(root)
  let tag = 0
  for (const { node, at } of calls.sort((a, b) => a.at - b.at)) {
    // A comment cannot stand inside a tag, so one before the tag serves all its lines.
    while (spans[tag + 1]?.start <= at) tag++
    const anchor = spans[tag].start
    const message = transMessageOf(node)
    if (message) {
      scan.message({ ...message, at, anchor, comments: [] })
      continue
    }
    const { name, args } = node as N.FunCall
    const positional = args.children.filter(({ typename }) => typename !== 'KeywordArgs')
    // After `*list` the place of an argument is not known, and with it whether that is a message.
    const spreadAt = positional.findIndex((arg) => arg instanceof N.Spread)
    if (spreadAt >= 0) positional.fill(positional[spreadAt], spreadAt)
    scan.call(
      calleeOf(name),
      at,
      positional.map((arg) => ({ at: scan.offsetOf(arg), texts: textsOf(arg) })),
      anchor,
    )
  }
}

/** Reads Nunjucks or a language like it, and returns where its tags are. */
export function scanTemplate(
  scan: Scan,
  lexer: RecordingLexer,
  { foreignTags, shield }: { foreignTags?: string[]; shield?: MarkdownShield },
): Span[] {
  const { extensions, envOptions } = scan.options
  const parser = new LenientParser(lexer, (name) => scan.isKeyword(name), foreignTags)
  parser.extensions = [...Object.values(extensions ?? {}), transTag()]
  parser.limits = { ...DEFAULT_LIMITS, ...envOptions?.limits }
  const root = parser.parseAsRoot()
  shield?.reveal(root)
  for (const [start, text] of lexer.comments)
    scan.comment(start, lexer.spans.get(start)!.end, shield?.revealIn(text) ?? text)
  const spans = [...lexer.spans.values()]
  scanTree(scan, root, spans)
  return spans
}

const FRONT_MATTER = /^(---|\+\+\+)[ \t\u00a0]*\n(?:[^\n]*\n)*?\1[ \t\u00a0]*(?:\n|$)/

function attempt(read: () => Span[]): Span[] | TemplateError {
  try {
    return read()
  } catch (error) {
    if (error instanceof TemplateError) return error
    throw error
  }
}

/** `shield` keeps what only looks like a tag from being read as one. */
export function nunjucks(scan: Scan, shield?: MarkdownShield): Span[] {
  const bodyStart = FRONT_MATTER.exec(scan.text)?.[0].length ?? 0
  const text = shield
    ? scan.text.slice(0, bodyStart) + shield.hideIn(scan.text.slice(bodyStart), true)
    : scan.text
  const scanPart = (start: number, end?: number): Span[] => {
    const lexer = new RecordingLexer(text.slice(0, end), scan.options.envOptions ?? {})
    return scanTemplate(scan, Object.assign(lexer, { index: start }), { shield })
  }
  if (bodyStart === 0) return scanPart(0)
  // Front matter may be data, whose `{{` or `{#` means nothing, or a part of the template.
  const body = attempt(() => scanPart(bodyStart))
  if (body instanceof TemplateError) {
    const whole = attempt(() => scanPart(0))
    if (whole instanceof TemplateError) throw body
    return whole
  }
  const head = attempt(() => scanPart(0, bodyStart))
  return head instanceof TemplateError ? body : [...head, ...body]
}
