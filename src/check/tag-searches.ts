// How an output's tag is looked for in templates, where parts of it may be holes that the render has filled.
import type { Markup } from '../html/reader.js'
import { attributeOf, type Token } from '../html/tokens.js'
import type { Range } from '../text/ranges.js'
import type { Search } from './mistake.js'
import { HOLE } from './sketch.js'
import type { SourceFile } from './source-file.js'

/** How much of what follows a tag is compared. */
const REACH = 200
const MAY_BE_EMPTY = new RegExp(`^(${HOLE}([^]*${HOLE})?)?$`)
const EMPTY_IN_MARKDOWN = new RegExp(`\\]\\((<>|[ ${HOLE}]*)\\)`, 'g')

/** Without what a minifier, or the escapes of a string, may have changed. */
const squeezed = (text: string): string => text.replace(/[\s"'\\/=]+/g, '').toLowerCase()

const textOf = ({ html }: Markup, { start, end }: Token): string => html.slice(start, end)

const startsOf = (tokens: Token[]): number[] => tokens.map(({ start }) => start)

const holds = ({ start, end }: Range, token: Token | undefined): boolean =>
  token !== undefined && token.start >= start && token.start < end

/** Whether a template's tag can have printed one of these. */
function printsAny(file: SourceFile, { start, end }: Token, printed: string[]): boolean {
  const parts = squeezed(file.sketch.html.slice(start, end)).split(HOLE)
  if (parts.length === 1) return printed.includes(parts[0])
  return printed.some((text) => text.startsWith(parts[0]) && text.endsWith(parts.at(-1)!))
}

/** Whether the template goes on after a tag as the output does, up to its next hole or comment. */
function goesOnAlike(file: SourceFile, { end }: Token, { html }: Markup, tag: Token): boolean {
  // Markdown rewrites what follows, so that tells nothing.
  if (file.isMarkdown) return true
  const [written] = squeezed(file.sketch.html.slice(end, end + REACH)).split(HOLE)
  const [printed] = squeezed(html.slice(tag.end, tag.end + REACH)).split('<!--')
  return printed.startsWith(written) || written.startsWith(printed)
}

function startTagsFor(file: SourceFile, markup: Markup, tag: Token): Token[] {
  const printed = [squeezed(textOf(markup, tag))]
  return file.tagsOf('start', tag.name).filter((token) => printsAny(file, token, printed))
}

/**
 * An element takes the end tag of the next one out, so the output shows the outermost as unclosed, which may be an
 * innocent layout's. The file that lacks an end tag itself is the surer sign.
 */
export function forUnclosed(markup: Markup, tag: Token, inner: Token[]): Search[] {
  const printed = [tag, ...inner].map((one) => squeezed(textOf(markup, one)))
  return [
    (file) =>
      startsOf(
        file.tagsOf('start', tag.name).filter((token) => !token.partner && printsAny(file, token, printed)),
      ),
    (file) =>
      inner.length > 0
        ? []
        : startsOf(startTagsFor(file, markup, tag).filter((token) => goesOnAlike(file, token, markup, tag))),
  ]
}

export const forStrayEnd = (markup: Markup, tag: Token): Search[] => [
  (file) => startsOf(file.tagsOf('end', tag.name).filter(({ partner }) => !partner)),
  (file) => {
    // Of several end tags in a row, the output cannot tell which is the one too many.
    const isAlone = !markup.tokens.some(
      (other) => other !== tag && other.kind === 'end' && other.name === tag.name,
    )
    return isAlone
      ? startsOf(file.tagsOf('end', tag.name).filter((end) => goesOnAlike(file, end, markup, tag)))
      : []
  },
]

/**
 * A tag that has no partner in its file may still be innocent. Its partner may stand in another file, as a footer
 * closes what a header has opened, or each branch of an `if` may have one tag for the same partner.
 */
export function mayPairOtherwise({ name, kind }: Token): (file: SourceFile) => boolean {
  const [own, other] = kind === 'end' ? (['end', 'start'] as const) : (['start', 'end'] as const)
  return (file) =>
    file.tagsOf(other, name).some(({ partner }) => !partner) ||
    file
      .tagsOf(own, name)
      .some((token) =>
        file.sketch.branches.some((branch) => holds(branch, token) && !holds(branch, token.partner)),
      )
}

/** The template has both tags of the paragraph. What stands between them has ended it early. */
export const forParagraphEnd = (markup: Markup, start: Token, end: Token): Search[] => [
  (file) =>
    startTagsFor(file, markup, start).flatMap((token) => {
      const { partner } = token
      const fits =
        partner && goesOnAlike(file, token, markup, start) && goesOnAlike(file, partner, markup, end)
      return fits ? partner.start : []
    }),
  forStrayEnd(markup, end)[0],
]

export const forOpenComment: Search[] = [(file) => file.offsetsOf('<!--')]

export function forEmptyAttribute(markup: Markup, tag: Token, name: string): Search[] {
  // In a string of a data file, the quotes around the value are escaped, and HTML takes them for a part of it.
  const inTags = (file: SourceFile, fits: (token: Token, value: string) => boolean): number[] =>
    startTagsFor(file, markup, tag).flatMap((token) => {
      const attribute = attributeOf(token, name)
      return attribute && fits(token, attribute.value.replaceAll('\\"', '').trim()) ? attribute.start : []
    })
  const isMarkdownLink = tag.name === 'a' || tag.name === 'img'
  const inMarkdown = (file: SourceFile): number[] =>
    file.isMarkdown && isMarkdownLink
      ? Array.from(file.sketch.html.matchAll(EMPTY_IN_MARKDOWN), ({ index }) => index + 1)
      : []
  return [
    (file) => [
      ...inTags(file, (token, value) => MAY_BE_EMPTY.test(value) && goesOnAlike(file, token, markup, tag)),
      ...inMarkdown(file),
    ],
    (file) => inTags(file, (_, value) => value === ''),
  ]
}

/** A tag such as `<a {{ attributes }}>` may have printed the whole attribute. */
export const mayPrintAttribute =
  (markup: Markup, tag: Token, name: string) =>
  (file: SourceFile): boolean =>
    startTagsFor(file, markup, tag).some(
      (token) => !attributeOf(token, name) && goesOnAlike(file, token, markup, tag),
    )

export function forRepeatedAttribute(markup: Markup, tag: Token, name: string): Search[] {
  const nth = (count: number): Search => {
    return (file) =>
      startTagsFor(file, markup, tag).flatMap(({ start, end }) => {
        const text = file.sketch.html.slice(start, end).toLowerCase()
        const names = [...text.matchAll(/([^\s"'=<>/\ue000]+)(\s*=\s*("[^"]*"|'[^']*'))?/g)]
        const found = names.filter((match) => match[1] === name)[count - 1]
        return found && (count > 1 || text.includes(HOLE)) ? start + found.index : []
      })
  }
  // If it is written once, a hole has printed the other.
  return [nth(2), nth(1)]
}
