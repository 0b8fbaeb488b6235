// Leads from a text whose entities are decoded back to where its parts were typed.
import { lastFrom, type Range } from '../text/ranges.js'
import { readTags } from './reader.js'
import type { Attribute } from './token.js'

/** A text as a browser has it, with its range in the page. */
export interface TypedText extends Range {
  value: string
}

const BEFORE_VALUE = /[\t\n\f\r ]*=[\t\n\f\r ]*(["']?)/y
/** All that may be shorter once it is read. A `=` keeps a name before it from being an entity. */
const MAY_SHRINK = /&#x[\da-f]+;?|&#\d+;?|&[a-z\d]+[;=]?|\r\n/gi

export const decoded = (typed: string): string =>
  readTags(`<a b="${typed.replaceAll('"', '&quot;')}">`).tokens[0].attributes[0].value

/** What stands between an attribute's quotes. */
export function typedValueOf(html: string, { name, value, start, end }: Attribute): TypedText {
  BEFORE_VALUE.lastIndex = start + name.length
  const quote = BEFORE_VALUE.exec(html)?.[1]
  if (quote === undefined || BEFORE_VALUE.lastIndex > end) return { value, start: end, end }
  return { value, start: BEFORE_VALUE.lastIndex, end: end - quote.length }
}

/** Gives the offset in the page for an offset in the text. */
export function offsetsInto(html: string, { value, start, end }: TypedText): (offset: number) => number {
  if (end - start === value.length) return (offset) => start + offset
  // Each stretch of the value starts after an entity, and lies some way further on in the page.
  const stretches = [{ start: 0, end: value.length, shift: start }]
  let lost = 0
  for (const { 0: typed, index } of html.slice(start, end).matchAll(MAY_SHRINK)) {
    lost += typed.length - decoded(typed).length
    stretches.push({ start: index + typed.length - lost, end: value.length, shift: start + lost })
  }
  return (offset) => offset + lastFrom(stretches, offset)!.shift
}
