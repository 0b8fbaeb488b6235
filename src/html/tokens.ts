// The tags, texts and comments of some HTML in order, each with the element around it.
import { hasOptionalEnd, holdsText, isEndedBy } from './elements.js'
import { readAll } from './reader.js'
import type { Token } from './token.js'

export { holdsText } from './elements.js'
export { attributeOf, type Token } from './token.js'

/** What follows the tag is text up to its end tag, as in a script. */
export const startsText = ({ kind, name, language }: Token): boolean =>
  kind === 'start' && language === 'html' && holdsText(name)

/** Any other element that is never closed holds nothing, since nobody knows where it was meant to end. */
const hasContent = (tag: Token): boolean =>
  tag.kind === 'start' && (tag.partner !== undefined || hasOptionalEnd(tag.name) || startsText(tag))

/** The element that a start tag stands in, once it has ended those that have no end tag of their own. */
function parentOf(tag: Token, innermost: Token | undefined): Token | undefined {
  let parent = innermost
  for (let open = innermost; open && !open.partner; open = open.parent)
    if (isEndedBy(open.name, tag.name)) parent = open.parent
  return parent
}

export function tokensOf(html: string): Token[] {
  const { tokens } = readAll(html)
  let parent: Token | undefined
  for (const token of tokens) {
    if (token.kind === 'start') parent = parentOf(token, parent)
    else if (token.partner) parent = token.partner.parent
    token.parent = parent
    if (hasContent(token)) parent = token
  }
  return tokens
}

export function ancestorsOf({ parent }: Token): Token[] {
  const ancestors: Token[] = []
  for (let one = parent; one; one = one.parent) ancestors.push(one)
  return ancestors
}

/** All that lies within the element which starts at an index. */
export function contentOf(tokens: Token[], index: number): Token[] {
  const within = new Set<Token | undefined>([tokens[index]])
  let end = index + 1
  while (end < tokens.length && within.has(tokens[end].parent)) within.add(tokens[end++])
  return tokens.slice(index + 1, end)
}

export const textOf = (tokens: Token[]): string =>
  tokens.reduce((text, token) => (token.kind === 'text' ? text + token.text : text), '')
