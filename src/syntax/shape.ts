// A page's shape is its code without its content: without the text between tags, the strings and the numbers.
import { endWithoutIndent, Lexer } from './lexer.js'
import { PARAMETER, type Root } from './nodes.js'
import { Parser, type ParserOptions } from './parser.js'
import * as T from './tokens.js'
import type { Position, Token } from './tokens.js'

export type Content = string | number

export interface Shape {
  /** Equal for two pages only if all their tokens are, but for the values of those in `content`. */
  key: string
  /** Those of a page with this shape, which may be an earlier one. */
  tokens: Token[]
  /** The indexes of the tokens that are content. */
  content: number[]
  /** Their values in this page. */
  values: Content[]
  /** The source before each of those, and after the last. */
  code: string[]
  /** Where a token lies in this page. */
  positionOf(index: number): Position | undefined
}

const MOST_TOKENS = 20_000

/** A string or number that only passes through the code. As a key or a test's name it steers the compiler. */
function isContent(tokens: Token[], index: number): boolean {
  const { type } = tokens[index]
  if (type !== T.TOKEN_STRING && type !== T.TOKEN_INT && type !== T.TOKEN_FLOAT) return type === T.TOKEN_DATA
  const before = tokens[index - 1]
  if (tokens[index + 1]?.type === T.TOKEN_COLON || before.value === 'is' || before.value === 'not')
    return false
  return type !== T.TOKEN_STRING || before.type !== T.TOKEN_LEFT_BRACKET
}

/** Undefined for a page with one of `opaqueTags`, whose parsers read the source in their own way. */
export function shapeOf(
  source: string,
  start: number,
  options: ParserOptions,
  opaqueTags: string[],
): Shape | undefined {
  const lexer = new Lexer(source, options)
  const tokens: Token[] = []
  const ends = [(lexer.index = start)]
  for (
    let token, isTagName = false;
    (token = lexer.nextToken(false));
    isTagName = token.type === T.TOKEN_BLOCK_START
  ) {
    if (tokens.push(token) > MOST_TOKENS || (isTagName && opaqueTags.includes(token.value))) return undefined
    ends.push(lexer.index)
  }
  const content: number[] = []
  const code: string[] = []
  let done = start
  for (let i = 0; i < tokens.length; i++) {
    if (!isContent(tokens, i)) continue
    content.push(i)
    const space = tokens[i].type === T.TOKEN_DATA ? 0 : source.slice(ends[i], ends[i + 1]).search(/\S/)
    code.push(source.slice(done, ends[i] + space))
    done = ends[i + 1]
  }
  code.push(source.slice(done))
  const key = `${code.join('\0')}\0${content.map((index) => tokens[index].type[0]).join('')}`
  const values = content.map((index) => {
    const { type, value } = tokens[index]
    return type in NUMBERS ? Number(value) : value
  })
  return { key, tokens, content, values, code, positionOf: (index) => tokens[index] }
}

/** Whether a lone `#}` is text depends on the comments before it, so that is left to the lexer. */
const TAG_MARK = /\{[%{#]|#\}/g
const STRING = /"[^"\\]*"|'[^'\\]*'/y
const NUMBERS = { [T.TOKEN_INT]: /\d+/y, [T.TOKEN_FLOAT]: /\d+\.\d*/y }

/**
 * The shape of a page if it is `known`, which was read with the same options and the usual delimiters.
 * Only its content is read. Undefined also for what takes the lexer to read, such as an escape in a string.
 */
export function followShape(
  known: Shape,
  source: string,
  start: number,
  options: ParserOptions,
): Shape | undefined {
  const { key, tokens, content, code } = known
  const values: Content[] = []
  let at = start
  for (let i = 0; i < content.length; i++) {
    // Optimised code runs `startsWith` a character at a time.
    if (source.indexOf(code[i], at) !== at) return undefined
    const from = at + code[i].length
    const { type } = tokens[content[i]]
    if (type === T.TOKEN_DATA) {
      TAG_MARK.lastIndex = from
      at = TAG_MARK.test(source) ? TAG_MARK.lastIndex - 2 : source.length
      const isStripped = options.lstripBlocks && source.startsWith('{%', at)
      const text = source.slice(from, isStripped ? endWithoutIndent(source, from, at, '{%') : at)
      // The only code that looks ahead into text: the end of a tag may take a newline with it.
      if (text === '' || (options.trimBlocks && code[i].endsWith('%}') && /^[\r\n]/.test(text)))
        return undefined
      values.push(text)
    } else {
      const pattern = type === T.TOKEN_STRING ? STRING : NUMBERS[type as keyof typeof NUMBERS]
      pattern.lastIndex = from
      if (!pattern.test(source)) return undefined
      at = pattern.lastIndex
      values.push(type === T.TOKEN_STRING ? source.slice(from + 1, at - 1) : Number(source.slice(from, at)))
    }
  }
  if (source.slice(at) !== code[content.length]) return undefined
  let whole: Shape | undefined
  const positionOf = (index: number): Position | undefined =>
    (whole ??= shapeOf(source, start, options, []))?.positionOf(index)
  return { key, tokens, content, values, code, positionOf }
}

/** Reads the shapes of a build's pages, where one is often like the one before it. */
export class ShapeReader {
  private last: Shape | undefined
  private settings = ''

  read(source: string, start: number, options: ParserOptions, opaqueTags: string[]): Shape | undefined {
    const settings = `${options.trimBlocks} ${options.lstripBlocks} ${opaqueTags}`
    // Users' delimiters could run on into a string or a number.
    const known = settings === this.settings && !options.tags ? this.last : undefined
    this.settings = settings
    const followed = known && followShape(known, source, start, options)
    if (followed) return followed
    this.last = undefined
    return (this.last = shapeOf(source, start, options, opaqueTags))
  }
}

/** Stands for the text of a token. The whitespace at either end shows whether the parser has trimmed there. */
const textMarker = (index: number): string => `\t\0${index}\0\n`
export const TEXT_MARKER = /(\t?)\0(\d+)\0(\n?)/g

class Replay extends Lexer {
  private next = 0

  constructor(
    private readonly replayed: Token[],
    options: ParserOptions,
  ) {
    super('', options)
  }

  override nextToken(): Token | null {
    return this.replayed[this.next++] ?? null
  }
}

/** The tree of a shape. Its content is `Parameter` nodes and text markers, and its line numbers are token indexes. */
export function parseShape({ tokens, content }: Shape, options: ParserOptions): Root {
  const replayed = tokens.map(({ type, value }, lineno) => ({ type, value, lineno, colno: 0 }))
  for (const index of content) {
    const token = replayed[index]
    if (token.type === T.TOKEN_DATA) token.value = textMarker(index)
    else Object.assign(token, { type: PARAMETER, value: '' })
  }
  const parser = new Parser(new Replay(replayed, options))
  parser.limits = { ...parser.limits, ...options.limits }
  return parser.parseAsRoot()
}
