// The text that a reader sees in some HTML.
import type { Token } from './token.js'
import { textOf } from './tokens.js'

/** Code, what waits for a script, and the words that describe a drawing or a formula. */
const isUnseen = ({ name, language }: Token): boolean =>
  ['script', 'style', 'template'].includes(name) ||
  (language === 'svg' && ['title', 'desc', 'metadata'].includes(name)) ||
  (language === 'math' && ['annotation', 'annotation-xml'].includes(name))

/** Leaves out each start tag that passes a test, with all that its element holds. */
export function without(tokens: Token[], test: (tag: Token, index: number) => boolean): Token[] {
  const dropped = new Set<Token | undefined>()
  return tokens.filter((token, index) => {
    if (dropped.has(token.parent) || (token.kind === 'start' && test(token, index))) dropped.add(token)
    return !dropped.has(token)
  })
}

export const seenTextOf = (tokens: Token[]): string => textOf(without(tokens, isUnseen))

/** The same on one line, as for a heading. */
export const seenLineOf = (tokens: Token[]): string =>
  seenTextOf(tokens.map((token) => (token.name === 'br' ? { ...token, kind: 'text', text: ' ' } : token)))
    .replace(/\s+/g, ' ')
    .trim()
