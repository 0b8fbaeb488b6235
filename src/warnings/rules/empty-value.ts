import type { PageReader } from '../../html/page-reader.js'
import { ancestorsOf, contentOf, tokensOf, type Token } from '../../html/tokens.js'
import { indexFrom, lastFrom } from '../../text/ranges.js'
import type { NotedPrint } from '../../text/text-map.js'
import type { Check, Finding, RuleDefinition, ShownPage } from '../rule.js'
import { subjectOf } from '../values.js'

const VITAL = ['href', 'src', 'content']
const ADDRESSES = ['the attribute href', 'the attribute src']
const INLINE = ['a', 'span', 'strong', 'em', 'b', 'i', 'small']
// These spare the parser most prints. One may stand at the start of such an attribute, or at the end of such an element.
const AFTER_ATTRIBUTE_NAME = /(?<=(?:href|src|content)\s*=\s*(?:["']\s*)?)/iy
const BEFORE_END_TAG = /\s*(?:<\/\w+>\s*){0,5}?<\/(h[1-6]|title)\b/iy

const takesValue = (tag: Token, name: string): boolean =>
  VITAL.includes(name) && (name !== 'content' || tag.name === 'meta')

/** A heading or a title with nothing to show. The title of an icon is optional. */
function lacksText(tokens: Token[], tag: Token): boolean {
  const isIcon = tag.language !== 'html'
  if (tag.kind !== 'start' || !/^(h[1-6]|title)$/.test(tag.name) || isIcon) return false
  return contentOf(tokens, indexFrom(tokens, tag.start)).every(({ kind, name, text }) =>
    kind === 'text' ? text.trim() === '' : kind === 'comment' || INLINE.includes(name),
  )
}

/** The empty attribute or element that a print stands in, as a message names it. */
function emptyPartAt(reader: PageReader, offset: number): string | undefined {
  const page = reader.text
  AFTER_ATTRIBUTE_NAME.lastIndex = BEFORE_END_TAG.lastIndex = offset
  const element = BEFORE_END_TAG.exec(page)?.[1]
  if (!element && !AFTER_ATTRIBUTE_NAME.test(page)) return undefined
  // A script may write the HTML that it holds.
  const script = reader.scriptAt(offset)
  if (script) return emptyPartAt(script.reader, offset - script.start)
  const from = element ? page.lastIndexOf(`<${element}`, offset) : offset - 1
  const { tokens, start } = reader.around(from, element ? BEFORE_END_TAG.lastIndex : offset)
  const token = lastFrom(tokens, offset - start - 1)
  if (token === undefined) return undefined
  if (element) {
    const tag = [token, ...ancestorsOf(token)].find(({ name }) => name === element.toLowerCase())
    const isInSprite = reader.containerAt(offset)?.name === 'symbol'
    return tag && !isInSprite && lacksText(tokens, tag) ? `the <${tag.name}>` : undefined
  }
  const { name = '', value = '' } = lastFrom(token.attributes, offset - start - 1) ?? {}
  // Without quotes, the next attribute is taken for the value.
  const isEmpty = value.trim() === '' || /^=\s/.test(page.slice(offset - 1, offset + 1))
  return isEmpty && takesValue(token, name) ? `the attribute ${name}` : undefined
}

/** Markdown keeps only a print's line. If that has as many empty parts as such prints, they belong together in their order. */
function emptyPartInLine({ text, prints }: ShownPage, print: NotedPrint): string | undefined {
  const tokens = tokensOf(text.slice(print.start, print.end))
  const parts = tokens.flatMap((tag) => [
    ...(lacksText(tokens, tag) ? [`the <${tag.name}>`] : []),
    ...tag.attributes.flatMap(({ name, value }) =>
      !value && takesValue(tag, name) ? `the attribute ${name}` : [],
    ),
  ])
  const peers = prints.filter(({ start }) => start === print.start)
  return parts.length === peers.length ? parts[peers.indexOf(print)] : undefined
}

function emptyPartOf(page: ShownPage, print: NotedPrint): string | undefined {
  if (print.isLoose) return emptyPartInLine(page, print)
  const part = emptyPartAt(page, print.start)
  // Several prints may share one empty place, and the first answers for it.
  return part && page.prints.find(({ start }) => start === print.start) === print ? part : undefined
}

/** An empty default counts only in an address. */
const check: Check = ({ spot, value }) => {
  const isElsewhere = spot.attribute !== '' && !VITAL.includes(spot.attribute.toLowerCase())
  if (!spot.isPrinted || isElsewhere || (value !== undefined && value !== '')) return undefined
  const showsIn: Finding['showsIn'] = (page, prints) => {
    const part = prints.map((print) => emptyPartOf(page, print)).find(Boolean)
    if (!part || (value === '' && !ADDRESSES.includes(part))) return false
    if (value === '') return { message: `the default here is empty text, so ${part} is empty` }
    const subject = subjectOf(spot.resort)
    return { message: `${subject} is undefined, so ${part} is empty`, lacks: spot.names }
  }
  return { at: spot, message: '', remedy: 'Give it a value or a default, or put an "if" around it', showsIn }
}

export const emptyValue: RuleDefinition = {
  about: 'An undefined value leaves an `href`, a `src`, a meta `content`, the `<title>` or a heading empty.',
  followsValues: true,
  undefinedValues: { print: check, text: check, input: check },
  values: { print: check },
}
