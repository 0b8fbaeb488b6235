// Places in the text of a template.
import type { Position } from '../syntax/tokens.js'
import { positionOf, startOfLine } from '../text/position.js'

const TAG_OR_COMMENT = /\{%[-+]?\s*(raw|verbatim)\b[^]*?end\1|\{\{[^]*?\}\}|\{%[^]*?%\}|\{#[^]*?#\}/g

export const offsetOf = (source: string, { lineno, colno }: Position): number =>
  startOfLine(source, lineno + 1) + colno

export function positionAt(source: string, offset: number): Position {
  const { line, column } = positionOf(source, offset)
  return { lineno: line - 1, colno: column - 1 }
}

/** An offset lies between two texts, such as `<!--` and `-->`. */
export const isBetween = (source: string, offset: number, open: string, close: string): boolean =>
  offset > 0 && source.lastIndexOf(open, offset - 1) > source.lastIndexOf(close, offset - 1)

/** The comments of a template with the usual delimiters, which its syntax tree does not keep. */
export const commentsIn = (source: string): RegExpExecArray[] =>
  [...source.matchAll(TAG_OR_COMMENT)].filter(([text]) => text.startsWith('{#'))
