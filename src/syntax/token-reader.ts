import type { TemplateError } from '../errors/template-error.js'
import type { Lexer } from './lexer.js'
import * as T from './tokens.js'
import type { Token } from './tokens.js'

function describe(token: Token | null): string {
  if (!token) return 'the end of the template'
  if (token.type === T.TOKEN_REGEX) return 'a regular expression'
  return token.type === T.TOKEN_STRING ? 'a string' : JSON.stringify(token.value.slice(0, 40))
}

/** The half of the parser's API that deals in tokens. */
export class TokenReader {
  peeked: Token | null = null
  /** The last tag ended in `-`, so the text after it loses its leading whitespace. */
  dropLeadingWhitespace = false

  constructor(readonly tokens: Lexer) {}

  nextToken(withWhitespace = false): Token | null {
    const token = this.peeked
    this.peeked = null
    const isWanted = token !== null && (withWhitespace || token.type !== T.TOKEN_WHITESPACE)
    return isWanted ? token : this.tokens.nextToken(withWhitespace)
  }

  peekToken(): Token | null {
    return (this.peeked ??= this.tokens.nextToken(false))
  }

  pushToken(token: Token | null): void {
    if (this.peeked) this.fail('only one token can be pushed back')
    this.peeked = token
  }

  /** An error at a position that counts from 0, or else at the next token. */
  error(reason: string, lineno?: number, colno?: number): TemplateError {
    const at = lineno === undefined ? (this.peekToken() ?? this.tokens) : { lineno, colno: colno ?? 0 }
    return this.tokens.error(reason, at)
  }

  fail(reason: string, lineno?: number, colno?: number): never {
    throw this.error(reason, lineno, colno)
  }

  unexpected(wanted: string): never {
    const token = this.peekToken()
    const hint = token ? this.tokens.advice() : ''
    return this.fail(`expected ${wanted}, found ${describe(token)}${hint}`)
  }

  skip(type: string): boolean {
    if ((this.peeked ?? this.peekToken())?.type !== type) return false
    this.peeked = null
    return true
  }

  skipValue(type: string, value: string): boolean {
    return (this.peeked ?? this.peekToken())?.value === value && this.skip(type)
  }

  skipSymbol(name: string): boolean {
    return (this.peeked ?? this.peekToken())?.value === name && this.skip(T.TOKEN_SYMBOL)
  }

  expect(type: string): Token {
    const token = this.peekToken()
    return token && this.skip(type) ? token : this.unexpected(type)
  }

  atBlockEnd(): boolean {
    return this.peekToken()?.type === T.TOKEN_BLOCK_END
  }

  /** Reads `%}`, and before it the tag's name unless that is given as already read. */
  advanceAfterBlockEnd(name?: string): Token {
    const tag = name || this.expect(T.TOKEN_SYMBOL).value
    if (!this.atBlockEnd()) this.unexpected(`"${this.tokens.tags.BLOCK_END}" to end the ${tag} tag`)
    const token = this.nextToken()!
    if (token.value[0] === '-') this.dropLeadingWhitespace = true
    return token
  }

  advanceAfterVariableEnd(): void {
    const closer = this.tokens.tags.VARIABLE_END
    if (this.peekToken()?.type !== T.TOKEN_VARIABLE_END) this.unexpected(`"${closer}"`)
    this.dropLeadingWhitespace = this.nextToken()!.value.length > closer.length
  }
}
