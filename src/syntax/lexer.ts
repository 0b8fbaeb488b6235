import { TemplateError } from '../errors/template-error.js'
import { Cursor } from './cursor.js'
import { USUAL, type Delimiters } from './delimiters.js'
import { adviceOnBraces, adviceOnHabit } from './habits.js'
import * as T from './tokens.js'
import type { Position, RegexValue, Token } from './tokens.js'

export type { Delimiters }

export interface LexerOptions {
  /** Drop the first newline after a tag. */
  trimBlocks?: boolean
  /** Drop the indentation before a tag. */
  lstripBlocks?: boolean
  tags?: Delimiters
}

/** What each character up to U+00A0 starts. The rest, and the gaps, belong to words. */
const KINDS = Array.from<string | undefined>({ length: 0xa1 })
for (const [characters, kind] of Object.entries({
  '%*+-/#.<>=!': T.TOKEN_OPERATOR,
  '(': T.TOKEN_LEFT_PAREN,
  ')': T.TOKEN_RIGHT_PAREN,
  '[': T.TOKEN_LEFT_BRACKET,
  ']': T.TOKEN_RIGHT_BRACKET,
  '{': T.TOKEN_LEFT_CURLY,
  '}': T.TOKEN_RIGHT_CURLY,
  ',': T.TOKEN_COMMA,
  ':': T.TOKEN_COLON,
  '~': T.TOKEN_TILDE,
  '|': T.TOKEN_PIPE,
})) {
  for (const character of characters) KINDS[character.charCodeAt(0)] = kind
}
const kindOf = (code: number): string | undefined => (code <= 0xa0 ? KINDS[code] : undefined)

const SPACES = /[ \n\t\r\u00a0]*/y
const WORD = /[^ \n\t\r\u00a0%*+\-/#.<>=!()[\]{},:~|]*/y
const OPERATOR = /[=!]==?|[<>]=|\/\/|\*\*|./y
const DIGITS = /\d*/y
const REGEX_FLAGS = /[gimysu]*/y
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' }

export function syntaxError(reason: string, at: Position): TemplateError {
  return new TemplateError(reason, at.lineno + 1, at.colno + 1)
}

/** Where the text from `start` to a tag at `tag` ends under `lstripBlocks`. A plus after the opener keeps the indent. */
function endWithoutIndent(source: string, start: number, tag: number, opener: string): number {
  if (source[tag + opener.length] === '+') return tag
  const lineStart = start + source.slice(start, tag).lastIndexOf('\n') + 1
  const startsLine = lineStart === 0 || source[lineStart - 1] === '\n'
  return startsLine && source.slice(lineStart, tag).trim() === '' ? lineStart : tag
}

export class Lexer extends Cursor {
  in_code = false
  /** @internal How many tokens have been read. */
  count = 0
  readonly tags: Record<`${'BLOCK' | 'VARIABLE' | 'COMMENT'}_${'START' | 'END'}`, string>
  readonly trimBlocks: boolean
  readonly lstripBlocks: boolean
  /** @internal Where the last tag or comment opened. */
  openedAt = 0
  /** Where the code of that tag begins, and where the last token does. */
  private codeStart = 0
  private tokenStart = 0
  /** What closes the tag being read. */
  private closer = ''
  /** @internal Open `{` in this tag: while there is one, `}}` closes literals and not the tag. */
  braces = 0
  /** What ends a run of text, and where each was last found. */
  private readonly markers: string[]
  private readonly found = [-1, -1, -1, -1]
  private searchedFrom = 0

  constructor(source: string, options: LexerOptions = {}) {
    super(source)
    const custom = options.tags
    const tags = (this.tags = {
      BLOCK_START: custom?.blockStart || USUAL.blockStart,
      BLOCK_END: custom?.blockEnd || USUAL.blockEnd,
      VARIABLE_START: custom?.variableStart || USUAL.variableStart,
      VARIABLE_END: custom?.variableEnd || USUAL.variableEnd,
      COMMENT_START: custom?.commentStart || USUAL.commentStart,
      COMMENT_END: custom?.commentEnd || USUAL.commentEnd,
    })
    this.markers = [tags.BLOCK_START, tags.VARIABLE_START, tags.COMMENT_START]
    this.trimBlocks = !!options.trimBlocks
    this.lstripBlocks = !!options.lstripBlocks
  }

  nextToken(withWhitespace = true): Token | null {
    if (!this.in_code) return this.index < this.len ? this.readOutside() : null
    const { str, index: start } = this
    const first = start < this.len ? str.charCodeAt(start) : 0
    const end = first <= 32 || first === 0xa0 ? this.endOf(SPACES, start) : start
    if (withWhitespace && end > start) return this.take(T.TOKEN_WHITESPACE, end)
    this.index = end
    return end < this.len ? this.readCode() : null
  }

  /** An error at `at`, or at the tag's opening if the real cause is that nothing closes the tag. */
  error(reason: string, at: Position): TemplateError {
    const advice = this.adviceOnBraces()
    if (this.closer !== '') {
      const opener = this.closer === this.tags.BLOCK_END ? this.tags.BLOCK_START : this.tags.VARIABLE_START
      const end = this.find(this.closer, this.openedAt + opener.length)
      const code = this.str.slice(this.openedAt + opener.length, end).replace(/"[^"\n]*"?|'[^'\n]*'?/g, '')
      if (
        end === this.len ||
        code.includes(this.tags.BLOCK_START) ||
        code.includes(this.tags.VARIABLE_START)
      ) {
        return syntaxError(
          `"${opener}" is never closed with "${this.closer}"${advice}`,
          this.positionAt(this.openedAt),
        )
      }
    }
    return syntaxError(reason + advice, at)
  }

  private adviceOnBraces(): string {
    const isUsualPrint = this.closer === USUAL.variableEnd && this.tags.BLOCK_START === USUAL.blockStart
    return isUsualPrint ? adviceOnBraces(this.str, this.codeStart) : ''
  }

  /** @internal What to write in place of the last token, if it shows a habit from another language. */
  advice(): string {
    return adviceOnHabit(this.str, this.codeStart, this.tokenStart)
  }

  private take(type: string, end: number, value = this.str.slice(this.index, end)): Token {
    const start = this.index
    const lineno = start <= this.lineEnd && start >= this.lineStart ? this.line : this.lineAt(start)
    const token = { type, value, lineno, colno: start - this.lineStart }
    this.tokenStart = start
    this.index = end
    this.count++
    return token
  }

  private endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from
    pattern.test(this.str)
    return pattern.lastIndex
  }

  private readOutside(): Token {
    const { index, found, markers } = this
    if (index < this.searchedFrom) found.fill(-1)
    this.searchedFrom = index
    let first = 0
    for (let i = 0; i < markers.length; i++) {
      if (found[i] < index) found[i] = this.find(markers[i], index)
      if (found[i] < found[first]) first = i
    }
    const at = found[first]
    const marker = markers[first]
    const isBlock = marker === this.tags.BLOCK_START
    if (at > index) {
      const end =
        isBlock && this.lstripBlocks && at < this.len ? endWithoutIndent(this.str, index, at, marker) : at
      if (end > index) return this.take(T.TOKEN_DATA, at, this.str.slice(index, end))
      this.index = at
    }
    if (isBlock) return this.open(T.TOKEN_BLOCK_START, marker, this.tags.BLOCK_END)
    if (marker === this.tags.VARIABLE_START) {
      return this.open(T.TOKEN_VARIABLE_START, marker, this.tags.VARIABLE_END)
    }
    return this.readComment()
  }

  private open(type: string, opener: string, closer: string): Token {
    const end = this.index + opener.length
    this.in_code = true
    this.openedAt = this.index
    this.closer = closer
    this.braces = 0
    // In `{{+ 1 }}` the plus is a sign.
    const hasMark = this.str[end] === '-' || (this.str[end] === '+' && type === T.TOKEN_BLOCK_START)
    this.codeStart = hasMark ? end + 1 : end
    return this.take(type, this.codeStart)
  }

  private readComment(): Token {
    const { COMMENT_START, COMMENT_END } = this.tags
    if (!this._matches(COMMENT_START)) {
      throw syntaxError(`"${COMMENT_END}" closes no comment: a comment cannot hold another`, this)
    }
    this.openedAt = this.index
    const end = this.find(COMMENT_END, this.index + COMMENT_START.length)
    if (end === this.len) throw syntaxError(`this comment is never closed with "${COMMENT_END}"`, this)
    const token = this.take(T.TOKEN_COMMENT, end + COMMENT_END.length)
    // A lone end is text. After `{# a {# b #}` it shows that what was meant to be hidden would be printed.
    if (token.value.slice(COMMENT_START.length, -COMMENT_END.length).includes(COMMENT_START))
      this.markers[3] = COMMENT_END
    return token
  }

  private readCloser(type: string, closer: string): Token | null {
    const mark = this._matches(closer) ? '' : this.current()
    const isMarkValid = mark === '' || mark === '-' || (mark === '+' && type === T.TOKEN_BLOCK_END)
    const at = this.index + mark.length
    if (!isMarkValid || !this.str.startsWith(closer, at)) return null
    const token = this.take(type, at + closer.length)
    this.in_code = false
    if (closer === this.closer) this.closer = ''
    if (type === T.TOKEN_BLOCK_END && this.trimBlocks && mark !== '+') this.skipNewline()
    return token
  }

  skipNewline(): void {
    if (this._matches('\n')) this.index++
    else if (this._matches('\r\n')) this.index += 2
  }

  private readCode(): Token {
    const { str, index, tags } = this
    const character = str[index]
    if (character === '"' || character === "'") return this.readString(character)
    if (
      character === '-' ||
      character === '+' ||
      character === tags.BLOCK_END[0] ||
      character === tags.VARIABLE_END[0]
    ) {
      const closer =
        this.braces > 0 && character === '}'
          ? null
          : (this.readCloser(T.TOKEN_BLOCK_END, tags.BLOCK_END) ??
            this.readCloser(T.TOKEN_VARIABLE_END, tags.VARIABLE_END))
      if (closer) return closer
    }
    const kind = kindOf(str.charCodeAt(index))
    if (kind === undefined)
      return character === 'r' && str[index + 1] === '/' ? this.readRegex() : this.readWord()
    if (kind === T.TOKEN_OPERATOR && character !== '.') return this.take(kind, this.endOf(OPERATOR, index))
    if (character === '{') this.braces++
    else if (character === '}' && this.braces > 0) this.braces--
    return this.take(kind, index + 1, character)
  }

  /** A word runs up to whitespace or punctuation, so `a?b`, `$x` and `1e3` are all names. */
  private readWord(): Token {
    const { str, index } = this
    const end = this.endOf(WORD, index)
    if (str.charCodeAt(index) <= 57 && this.endOf(DIGITS, index) === end) {
      return str[end] === '.'
        ? this.take(T.TOKEN_FLOAT, this.endOf(DIGITS, end + 1))
        : this.take(T.TOKEN_INT, end)
    }
    const word = str.slice(index, end)
    if (word === 'true' || word === 'false') return this.take(T.TOKEN_BOOLEAN, end, word)
    return this.take(word === 'none' || word === 'null' ? T.TOKEN_NONE : T.TOKEN_SYMBOL, end, word)
  }

  private readString(quote: string): Token {
    const { str } = this
    const plain = str.slice(this.index + 1, this.find(quote, this.index + 1))
    const end = this.index + plain.length + 2
    if (end <= this.len && !plain.includes('\\')) return this.take(T.TOKEN_STRING, end, plain)
    const quoteCode = quote.charCodeAt(0)
    let value = ''
    let from = this.index + 1
    for (let at = from; at < this.len; at++) {
      const code = str.charCodeAt(at)
      if (code === quoteCode) return this.take(T.TOKEN_STRING, at + 1, value + str.slice(from, at))
      if (code === 92) {
        const escaped = str.charAt(at + 1)
        value += str.slice(from, at) + (ESCAPES[escaped] ?? escaped)
        from = ++at + 1
      }
    }
    throw this.error(`this string is never closed with ${quote}`, this)
  }

  private readRegex(): Token {
    const { str } = this
    const start = this.index + 2
    let end = this.find('/', start)
    while (end < this.len && str[end - 1] === '\\') end = this.find('/', end + 1)
    if (end === this.len) throw this.error('this regular expression is never closed with /', this)
    const last = this.endOf(REGEX_FLAGS, end + 1)
    const value: RegexValue = { body: str.slice(start, end), flags: str.slice(end + 1, last) }
    return this.take(T.TOKEN_REGEX, last, value as unknown as string)
  }
}

/** What custom tags receive as `lexer`. */
export const lexer = {
  ...T,
  lex: (source: string, options?: LexerOptions): Lexer => new Lexer(source, options),
}
