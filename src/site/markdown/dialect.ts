// markdown-it, with the user's options and plugins, and the steps that gulp-njk adds to it.
import { Fault } from '../../errors/fault.js'
import { hasPlaceholderForm } from '../../html/placeholders.js'
import { parserWith, type Parser } from '../../text/markdown-it.js'
import { isVerbatim, type Token } from '../../text/markdown-survey.js'
import type { MarkdownOptions } from '../options.js'
import type { HeldHtml } from './held.js'
import { idFor, IdMaker } from './ids.js'
import { lazyMap, type Mapped, type TextMap } from '../../text/text-map.js'
import { logBlocks, mapOfWhole, withMapByLine, type BlockLog, type Blocks } from './map.js'
import { pinsAsHtml, pinsAsText } from './pins.js'
import { prepare, type Prepared } from './prepare.js'

export interface Converted {
  html: string
  /** The ids that its headings were given for their text. */
  ids: string[]
  hasFootnotes?: boolean
  /** What markdown-it itself has given, with its placeholders and pins. */
  raw?: { html: string; blocks: Blocks }
}

/** What the steps know of the text that is being converted. A plugin may convert another, without it. */
interface Conversion extends BlockLog {
  prepared?: Prepared
  ids?: string[]
}

const OWN_ID = /\s*\{#([^\s{}#]+)\}$/

/** Pins become text again before a highlighter, a formula or an id is made of them. Those in HTML wait for the end. */
function restore(tokens: Token[], held: HeldHtml): void {
  for (const token of tokens) {
    if (token.type === 'code_block' && held.isOnlyComponents(token.content)) token.type = 'html_block'
    if (isVerbatim(token)) token.content = pinsAsText(held.restore(token.content))
    if (token.type === 'text') token.content = pinsAsText(token.content)
    if (token.type === 'fence') token.info = pinsAsText(token.info)
    for (const attribute of token.attrs ?? [])
      if (typeof attribute[1] === 'string') attribute[1] = pinsAsText(attribute[1])
    if (token.children) restore(token.children, held)
  }
}

/** markdown-it drops all that lies past its bound, without a word. */
export class TooDeep extends Fault {
  constructor(
    most: number,
    /** The signs of quotes and lists that start the line, by which it is found in the source. */
    readonly margin: string,
  ) {
    super(
      `quotes and lists are nested past markdown-it's bound of ${most} levels. Set the option markdown.maxNesting`,
    )
  }
}

function checkNesting(tokens: Token[], text: string, most: number): void {
  const deep = tokens.find(({ level, nesting }) => nesting === 1 && level + 1 >= most)
  if (deep) throw new TooDeep(most, /^[\s\d>+*.)-]*/.exec(text.split('\n')[deep.map?.[0] ?? 0])![0])
}

function headingsIn(tokens: Token[]): [heading: Token, inline: Token][] {
  const headings: [Token, Token][] = []
  for (let i = 0; i < tokens.length; i++)
    if (tokens[i].type === 'heading_open') headings.push([tokens[i], tokens[i + 1]])
  return headings
}

function takeOwnIds(tokens: Token[]): void {
  for (const [heading, inline] of headingsIn(tokens)) {
    const last = inline.children!.at(-1)
    const id = last?.type === 'text' && OWN_ID.exec(inline.content) && OWN_ID.exec(last.content)
    if (!id || inline.content.endsWith(`\\{#${id[1]}}`)) continue
    heading.attrSet('id', id[1])
    last.content = last.content.slice(0, id.index)
    inline.content = inline.content.replace(OWN_ID, '')
  }
}

function textOf({ type, content }: Token): string {
  if (type === 'softbreak') return ' '
  return type === 'text' || type === 'code_inline' || content.includes('njk-held-') ? content : ''
}

function nameHeadings(tokens: Token[], { prepared, ids }: Conversion): void {
  const headings = headingsIn(tokens)
  const maker = new IdMaker(headings.flatMap(([heading]) => String(heading.attrGet('id') ?? '') || []))
  for (const [heading, inline] of headings) {
    if (heading.attrGet('id') !== null) continue
    const text = inline.children!.map(textOf).join('')
    const id = maker.make(idFor(prepared?.held.asText(text) ?? text))
    heading.attrSet('id', id)
    ids?.push(id)
  }
}

/** Left as they are, a browser would drop these, and so could find a scheme that markdown-it has not seen. */
const CONTROLS = /\p{Cc}/gu

function addSeam(parser: Parser): void {
  logBlocks(parser)
  const { normalizeLink, normalizeLinkText } = parser
  parser.normalizeLink = (pinned) => {
    const address = pinsAsText(pinned)
    if (!hasPlaceholderForm(address)) return normalizeLink.call(parser, address)
    return address.trim().replace(CONTROLS, encodeURIComponent)
  }
  parser.normalizeLinkText = (address) => normalizeLinkText.call(parser, pinsAsText(address))
  parser.core.ruler.after('inline', 'njk_seam', ({ tokens, src }) => {
    checkNesting(tokens, src, parser.options.maxNesting!)
    takeOwnIds(tokens)
  })
  // After linkify, the typographer and the plugins that read text as markup, and before those that add steps at the end.
  parser.core.ruler.push('njk_restore', ({ tokens, env }) => {
    const { prepared } = env as Conversion
    if (prepared && !prepared.isAsTyped) restore(tokens, prepared.held)
  })
}

export function parserFor(options: MarkdownOptions): Parser {
  const parser = parserWith(options, addSeam)
  // After the plugins, one of which may give ids itself.
  parser.core.ruler.push('njk_ids', ({ tokens, env }) =>
    nameHeadings(tokens, Object.assign(env as Conversion, { tokens })),
  )
  return parser
}

/** A store for link definitions, in which a label that was printed finds one that was typed. */
function referencesFor({ utils }: Parser): object {
  const keyOf = (label: string | symbol): string => utils.normalizeReference(pinsAsText(String(label)))
  return new Proxy(
    {},
    {
      get: (links, label) => Reflect.get(links, keyOf(label)),
      set: (links, label, link) => Reflect.set(links, keyOf(label), link),
    },
  )
}

/** The finished HTML, with a map if the prepared text has one. */
function finished(parser: Parser, raw: NonNullable<Converted['raw']>, prepared: Prepared): Mapped {
  const html = withMapByLine(raw.html, raw.blocks, prepared)
  return prepared.isAsTyped ? html : pinsAsHtml(prepared.held.restoreInHtml(html, !!parser.options.html))
}

export function convertWith(parser: Parser, prepared: Prepared, docId: string | undefined): Converted {
  const ids: string[] = []
  const env = { prepared, ids, docId, ...(!prepared.isAsTyped && { references: referencesFor(parser) }) }
  const raw = { html: parser.render(prepared.text, env as never), blocks: (env as Conversion).blocks ?? [] }
  return { ids, html: finished(parser, raw, prepared).text, hasFootnotes: 'footnotes' in env, raw }
}

/**
 * A conversion is kept by its text alone, and so has no map. The steps around markdown-it have no effects, so they run
 * again with the source's map if somebody asks for a place.
 */
export function htmlMapOf(
  source: Mapped,
  { html, raw }: Converted,
  parser: () => Parser,
  isBlock: boolean,
): TextMap | undefined {
  if (!source.map || !raw) return mapOfWhole(html, source)
  return lazyMap(() => finished(parser(), raw, prepare(source, parser, isBlock)).map!, source.map.hasNotes)
}
