// The tags of a template, as its lexer finds them, and the HTML between them, as the HTML parser does.
import { tokensOf, type Token } from '../html/tokens.js'
import { Lexer } from '../syntax/lexer.js'
import * as T from '../syntax/tokens.js'
import { positionOf, startOfLine } from '../text/position.js'
import { lastFrom, type Range } from '../text/ranges.js'
import type { CompiledTemplate } from './rule.js'

/** A print, a tag or a comment. */
export interface Piece extends Range {
  /** The name of a tag, or else `{{` or `{#`, whatever the delimiters are. */
  name: string
  code: string
  index: number
}

export const offsetOf = (source: string, { lineno, colno }: T.Position): number =>
  startOfLine(source, lineno + 1) + colno

export function positionAt(source: string, offset: number): T.Position {
  const { line, column } = positionOf(source, offset)
  return { lineno: line - 1, colno: column - 1 }
}

/** Works something out once for a template's text. */
export function once<Result>(
  make: (template: CompiledTemplate) => Result,
): (template: CompiledTemplate) => Result {
  const known = new WeakMap<object, Result>()
  return (template) => {
    if (!known.has(template.outline)) known.set(template.outline, make(template))
    return known.get(template.outline)!
  }
}

export const piecesOf = once(({ source, env, bodyStart }): Piece[] => {
  const pieces: Piece[] = []
  const lexer = new Lexer(source, { tags: env.opts.tags })
  let name = ''
  for (lexer.index = bodyStart; lexer.index < source.length;) {
    const from = lexer.index
    try {
      const { type, value } = lexer.nextToken(false)!
      if (type === T.TOKEN_BLOCK_START) name = ''
      else if (type === T.TOKEN_VARIABLE_START || type === T.TOKEN_COMMENT)
        name = type === T.TOKEN_COMMENT ? '{#' : '{{'
      else name ||= String(value)
      const [start, end] = [lexer.openedAt, lexer.index]
      if (!lexer.in_code && type !== T.TOKEN_DATA)
        pieces.push({ start, end, name, code: source.slice(start, end), index: pieces.length })
    } catch {
      // A raw block, or code in Markdown, may hold what is no tag.
      Object.assign(lexer, { index: from + 1, in_code: false })
    }
  }
  return pieces
})

/** The print or the tag that holds a place. */
export const pieceAt = (template: CompiledTemplate, at: T.Position): Piece =>
  lastFrom(piecesOf(template), offsetOf(template.source, at))!

export const isPrinted = (template: CompiledTemplate, at: T.Position): boolean =>
  pieceAt(template, at).name === '{{'

/** Mail programs show what a conditional comment holds, and a script may write the HTML that it holds. */
const opened = (html: string): string =>
  html.replaceAll('<!--[if', '    [if').replace(/(?<=<\/?)script\b/gi, 'scr-pt')

/** The source at the same length, with letters for each print and spaces for each tag. */
const sketchOf = once((template): string => {
  let [sketch, from] = [' '.repeat(template.bodyStart), template.bodyStart]
  for (const { start, end, name } of piecesOf(template)) {
    sketch += template.source.slice(from, start) + (name === '{{' ? 'x' : ' ').repeat(end - start)
    from = end
  }
  return sketch + template.source.slice(from)
})

const htmlOf = once((template) => tokensOf(sketchOf(template)))
/** To parse the whole of each template that has a suspect would slow a build, so it is parsed in stretches. */
const STRETCH = 400
const stretchesOf = once(() => new Map<number, Token[]>())

/** The tokens around an offset, also within what is `opened`. */
export function htmlNear(template: CompiledTemplate, offset: number): Token[] {
  const [sketch, stretches, number] = [
    sketchOf(template),
    stretchesOf(template),
    Math.floor(offset / STRETCH),
  ]
  if (stretches.has(number)) return stretches.get(number)!
  const start = Math.max(sketch.lastIndexOf('<', (number - 0.5) * STRETCH), (number - 5) * STRETCH, 0)
  const end = sketch.indexOf('>', (number + 1.25) * STRETCH) + 1 || sketch.length
  const tokens = tokensOf(opened(sketch.slice(start, end)))
  for (const range of tokens.flatMap((token) => [token, ...token.attributes])) {
    range.start += start
    range.end += start
  }
  return stretches.set(number, tokens).get(number)!
}

/** The HTML tag, comment or text that holds an offset. */
export const tokenAt = (template: CompiledTemplate, offset: number): Token | undefined =>
  lastFrom(htmlNear(template, offset), offset)

export function isWithin(template: CompiledTemplate, offset: number, element: 'script' | 'style'): boolean {
  const tokens = template.source.includes(`<${element}`) ? htmlOf(template) : []
  const token = lastFrom(tokens, offset)
  const before = token?.kind === 'text' ? lastFrom(tokens, token.start - 1) : undefined
  return before?.kind === 'start' && before.name === element
}

export function isInHtmlComment(template: CompiledTemplate, offset: number): boolean {
  const token =
    template.source.lastIndexOf('<!--', offset) < 0 ? undefined : lastFrom(htmlOf(template), offset)
  return token?.kind === 'comment' && token.start < offset
}
