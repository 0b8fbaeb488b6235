import { TemplateError } from '../../errors/template-error.js'
import type { Lexer } from '../../syntax/lexer.js'
import * as N from '../../syntax/nodes.js'
import { Parser } from '../../syntax/parser.js'
import { ADDED_TAGS, NUNJUCKS_TAGS } from '../../syntax/tags/index.js'
import * as T from '../../syntax/tokens.js'
import type { Token } from '../../syntax/tokens.js'

const BRANCH_TAGS = ['else', 'elif', 'elseif', 'case', 'default']
const STARTS_EXPRESSION = [
  T.TOKEN_SYMBOL,
  T.TOKEN_STRING,
  T.TOKEN_LEFT_PAREN,
  T.TOKEN_LEFT_BRACKET,
  T.TOKEN_LEFT_CURLY,
]

/** A template parser that also reads tags that it does not know, for the expressions in them. */
export class LenientParser extends Parser {
  /** The tags that end each body being read, and whether it is that of an unknown tag. */
  private readonly bodies: { names: string[]; isUnknown: boolean }[] = []
  private tagCounts: Map<string, number> | undefined

  constructor(
    tokens: Lexer,
    private readonly isKeyword: (name: string) => boolean,
    /** Tags that Nunjucks knows, but whose syntax is another in this language. */
    private readonly foreignTags: string[] = [],
  ) {
    super(tokens)
  }

  override parseUntilBlocks(...names: string[]): N.NodeList {
    return this.within(names, false)
  }

  private within(names: string[], isUnknown: boolean): N.NodeList {
    this.bodies.push({ names, isUnknown })
    const body = super.parseUntilBlocks(...names)
    this.bodies.pop()
    return body
  }

  private isKnown(name: string): boolean {
    return (
      NUNJUCKS_TAGS.has(name) ||
      ADDED_TAGS.has(name) ||
      this.extensions.some(({ tags }) => tags?.includes(name))
    )
  }

  override parseStatement(): N.Node | null {
    const token = this.peekToken()
    if (token?.type !== T.TOKEN_SYMBOL) return super.parseStatement()
    const name = token.value
    const body = this.bodies.at(-1)
    const isMisplaced = BRANCH_TAGS.includes(name)
      ? !body?.isUnknown
      : name.startsWith('end') && this.isKnown(name.slice(3))
    const isOurs =
      body?.names.includes(name) || isMisplaced || (this.isKnown(name) && !this.foreignTags.includes(name))
    return isOurs ? super.parseStatement() : this.parseUnknownTag(this.nextToken()!)
  }

  private parseUnknownTag(tag: Token): N.Node {
    const node = new N.NodeList(tag.lineno, tag.colno, this.parseLooseArguments(tag))
    const ender = `end${tag.value}`
    // A tag that is sometimes closed and sometimes not is read as if it had no body, which finds the same messages.
    if (this.countOf(ender) !== this.countOf(tag.value)) return node
    this.descend()
    node.addChild(this.within([ender], true))
    this.ascend()
    const end = this.nextToken()
    if (end) this.parseLooseArguments(end)
    return node
  }

  private countOf(name: string): number {
    if (!this.tagCounts) {
      this.tagCounts = new Map()
      for (const part of this.tokens.str.split(this.tokens.tags.BLOCK_START).slice(1)) {
        const word = /^[-+]?\s*(\w*)/.exec(part)![1]
        this.tagCounts.set(word, (this.tagCounts.get(word) ?? 0) + 1)
      }
    }
    return this.tagCounts.get(name) ?? 0
  }

  /** Reads to the end of the tag, and keeps whatever parses as an expression. */
  private parseLooseArguments(tag: Token): N.Node[] {
    const found: N.Node[] = []
    while (!this.atBlockEnd()) {
      const token = this.peekToken()
      if (!token || token.type === T.TOKEN_VARIABLE_END) this.unexpected(`"${this.tokens.tags.BLOCK_END}"`)
      const node = STARTS_EXPRESSION.includes(token.type) ? this.tryExpression(token) : undefined
      if (node) found.push(node)
      else this.nextToken()
    }
    this.advanceAfterBlockEnd(tag.value)
    return found
  }

  private tryExpression(first: Token): N.Node | undefined {
    const saved = [this, this.tokens].map((owner) => ({ owner, state: { ...owner } }))
    const isMessage =
      first.type === T.TOKEN_SYMBOL && this.isKeyword(first.value) && this.tokens.current() === '('
    // `_("a") if` is no expression, but it starts with one.
    for (const attempt of [
      () => this.parseExpression(),
      () => this.parseUnary(),
      () => this.parsePrimary(),
    ]) {
      try {
        return attempt()
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error
        for (const { owner, state } of saved) Object.assign(owner, state)
      }
    }
    return isMessage ? this.parsePrimary() : undefined
  }
}
