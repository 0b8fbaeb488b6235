// markdown-it, with the user's options and plugins, and the steps that gulp-njk adds to it.
import { Fault } from '../../errors/fault.js'
import { parserWith, type Parser } from '../../text/markdown-it.js'
import type { Token } from '../../text/markdown-survey.js'
import { slugOf } from '../filters/slugify.js'
import type { MarkdownOptions } from '../options.js'
import type { Held } from './held.js'
import { IdMaker } from './ids.js'
import { pinsAsHtml, pinsAsText } from './pins.js'
import type { Prepared } from './prepare.js'

export interface Converted {
  html: string
  /** The ids that its headings were given for their text. */
  ids: string[]
}

/** What the steps know of the text that is being converted. A plugin may convert another, without it. */
interface Job {
  prepared?: Prepared
  ids?: string[]
}

const OWN_ID = /\s*\{#([^\s{}#]+)\}$/

/** Markdown leaves code as it is, so pins and placeholders become text again before a highlighter sees them. */
function restoreCode(tokens: Token[], held: Held): void {
  for (const token of tokens) {
    if (token.type === 'code_block' && held.isOnlyComponents(token.content)) token.type = 'html_block'
    if (token.type === 'fence' || token.type.startsWith('code_'))
      token.content = pinsAsText(held.restore(token.content))
    if (token.children) restoreCode(token.children, held)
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

const headingsIn = (tokens: Token[]): [heading: Token, inline: Token][] =>
  tokens.flatMap((token, index) => (token.type === 'heading_open' ? [[token, tokens[index + 1]]] : []))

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
  return type === 'text' || type === 'code_inline' || content.includes(' njk-held-') ? content : ''
}

function nameHeadings(tokens: Token[], { prepared, ids }: Job): void {
  const headings = headingsIn(tokens)
  const maker = new IdMaker(headings.flatMap(([heading]) => String(heading.attrGet('id') ?? '') || []))
  for (const [heading, inline] of headings) {
    if (heading.attrGet('id') !== null) continue
    const text = inline.children!.map(textOf).join('')
    const id = maker.make(slugOf(prepared?.held.asText(text) ?? text) || 'section')
    heading.attrSet('id', id)
    ids?.push(id)
  }
}

function addSeam(parser: Parser): void {
  const { normalizeLink, normalizeLinkText } = parser
  parser.normalizeLink = (address) => normalizeLink.call(parser, pinsAsText(address))
  parser.normalizeLinkText = (address) => normalizeLinkText.call(parser, pinsAsText(address))
  parser.core.ruler.after('inline', 'njk_seam', ({ tokens, src, env }) => {
    const { prepared } = env as Job
    checkNesting(tokens, src, parser.options.maxNesting!)
    if (prepared && !prepared.isAsTyped) restoreCode(tokens, prepared.held)
    takeOwnIds(tokens)
  })
}

export function parserFor(options: MarkdownOptions): Parser {
  const parser = parserWith({ ...options, plugins: [addSeam, ...(options.plugins ?? [])] })
  // After the plugins, one of which may give ids itself.
  parser.core.ruler.push('njk_ids', ({ tokens, env }) => nameHeadings(tokens, env as Job))
  return parser
}

export function convertWith(parser: Parser, prepared: Prepared): Converted {
  const ids: string[] = []
  const html = parser.render(prepared.text, { prepared, ids })
  return {
    ids,
    html: prepared.isAsTyped ? html : pinsAsHtml(prepared.held.restoreInHtml(html, !!parser.options.html)),
  }
}
