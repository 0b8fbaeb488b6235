import type { Range } from '../text/ranges.js'

export type Language = 'html' | 'svg' | 'math'

/** Its range runs from its name to the quote after its value. */
export interface Attribute extends Range {
  name: string
  /** With its entities decoded. */
  value: string
}

export interface Token extends Range {
  kind: 'start' | 'end' | 'comment' | 'text'
  /** A tag's name, in lower case. */
  name: string
  attributes: Attribute[]
  /** What a text or a comment says. */
  text: string
  /** That of a start tag's element. */
  language: Language
  /** A start tag that takes no end tag: it is void, or closes itself in SVG or MathML. */
  isComplete: boolean
  /** The end tag that is written for a start tag, and the other way round. */
  partner: Token | undefined
  /** The start tag of the innermost element around it that is closed or need not be. Only `tokensOf` gives it. */
  parent: Token | undefined
}

export const attributeOf = ({ attributes }: Token, wanted: string): Attribute | undefined =>
  attributes.find(({ name }) => name === wanted)

export const valueOf = (tag: Token, name: string): string | undefined => attributeOf(tag, name)?.value
