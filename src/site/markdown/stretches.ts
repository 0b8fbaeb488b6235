// Finds the stretches of a manuscript that are HTML, in which Markdown has no say.
import { holdsText, tokensOf, type Token } from '../../html/tokens.js'
import { edited } from '../../text/edits.js'
import type { Parser } from '../../text/markdown-it.js'
import { codeIn } from '../../text/markdown-survey.js'
import type { Range } from '../../text/ranges.js'
import { Origin, type Manuscript } from './manuscript.js'
import { isBlockTag, kindOf } from './blocks.js'

export interface Stretch extends Range {
  tokens: Token[]
  /** It has a tag that no paragraph holds, or it is one side of an element with Markdown inside. */
  isBlock: boolean
}

/** One or more lines that look empty, with the line break before them. */
const GAP = /\n(?:[ \t]*\n)+/g
const NAME = /^[a-z][a-z\d-]*$/
const HOLDS_NO_PARAGRAPHS =
  /^(p|h\d|[uod]l|table|t(head|body|foot|r)|colgroup|pre|summary|legend|head|opt\w+)$/

const holdsParagraphs = ({ name }: Token): boolean =>
  name === 'a' || name.includes('-') || (isBlockTag(name) && !HOLDS_NO_PARAGRAPHS.test(name))

/** `a<b, c>d` and `<https://example.com>` are tags to an HTML parser, but not to Markdown. */
const isProse = ({ kind, name, attributes }: Token): boolean =>
  (kind === 'start' || kind === 'end') &&
  (!NAME.test(name) || attributes.some((one) => one.name.includes('<')))

/** Markdown may follow a `<p>` or an `<li>` that has no end tag, so only a written one marks off HTML. */
function closedAround({ parent }: Token): Token | undefined {
  while (parent && !parent.partner) parent = parent.parent
  return parent
}

export class HtmlFinder {
  /** The text, without what looks like a tag in code or after a backslash. */
  private readonly view: string

  constructor(
    private readonly script: Manuscript,
    parser: Parser,
  ) {
    const { text } = script
    const blank = ({ start, end }: Range): string => text.slice(start, end).replaceAll('<', '.')
    // Code cannot lie in a tag, a script or a pre element that starts before it, whatever Markdown would make of those.
    const code = codeIn(
      parser,
      text.replace(/<(script|style|pre|textarea)\b[^]*?<\/\1>/gi, (raw) => raw.replace(/[`~]/g, '.')),
    )
    this.view = edited(
      text,
      code.map((range) => ({ ...range, text: blank(range) })),
    ).replaceAll('\\<', '\\.')
  }

  /**
   * `isPrinted` says that a template has printed the range. Otherwise an empty line ends HTML, as in CommonMark.
   * `margin` is that of the list in which it stands.
   */
  stretchesIn({ start, end }: Range, isPrinted: boolean, margin = ''): Stretch[] {
    const stretches: Stretch[] = []
    const withMarkdown = new Set<Token>()
    let open: Stretch | undefined
    for (const token of tokensOf(this.view.slice(start, end))) {
      for (const range of [token, ...token.attributes])
        Object.assign(range, { start: range.start + start, end: range.end + start })
      const parent = closedAround(token)
      const isInHtml = parent !== undefined && !withMarkdown.has(parent) && open !== undefined
      if (token.kind === 'text' || isProse(token)) {
        const mayOpen = isInHtml && !holdsText(parent.name)
        const gap =
          mayOpen &&
          this.script.matches(GAP, token).find((one) => this.opensMarkdown(one, parent, isPrinted, margin))
        if (gap) withMarkdown.add(parent)
        if (isInHtml) this.extend(open!, { ...token, end: gap ? gap.start : token.end }, !!gap)
        if (gap || !isInHtml) open = undefined
        continue
      }
      const last = stretches.at(-1)
      open ??=
        last && this.goesOn(last, token, isPrinted)
          ? last
          : { start: token.start, end: 0, tokens: [], isBlock: false }
      if (open !== last) stretches.push(open)
      const isBlock = token.kind === 'end' && withMarkdown.has(token.partner!)
      this.extend(open, token, isBlock || (token.kind !== 'comment' && isBlockTag(token.name)))
    }
    return stretches
  }

  private extend(stretch: Stretch, token: Token, isBlock: boolean): void {
    stretch.tokens.push(token)
    stretch.end = token.end
    stretch.isBlock ||= isBlock
  }

  private hasEmptyLine(range: Range): boolean {
    const { script } = this
    const lines = script.matches(/(?<=\n[ \t]*)\n/g, range)
    return lines.some(({ start }) => !script.is(start, Origin.afterTag | Origin.sealed))
  }

  /** The lines from an offset to the next empty one, as far as that is needed to tell their kind. */
  private linesAt(at: number): string {
    return this.script.text.slice(at, at + 2000).split(/\n[ \t]*\n/, 1)[0]
  }

  /** The tag is the next line of the HTML before it. */
  private goesOn(last: Stretch, tag: Token, isPrinted: boolean): boolean {
    const { script } = this
    const between = { start: last.end, end: tag.start }
    const text = script.text.slice(between.start, between.end)
    if (!text.includes('\n') || /\S/.test(text) || /\S/.test(script.before(last.start))) return false
    if (isPrinted) return kindOf(this.linesAt(tag.start)) === 'html'
    return last.isBlock && !this.hasEmptyLine(between) && /(\t| {4})$/.test(text)
  }

  /** What follows a gap inside an element is Markdown. markdown.md states the rule. */
  private opensMarkdown(gap: Range, parent: Token, isPrinted: boolean, margin: string): boolean {
    const { script } = this
    const isEmpty = this.hasEmptyLine(gap)
    if (isEmpty && !isPrinted) return true
    const isOpening = script.has(gap, Origin.opening)
    const lines = this.linesAt(gap.end)
    const indent = lines.search(/\S/)
    const inMargin = script.isTyped(gap.end) && lines.startsWith(margin) ? margin.length : 0
    const isCode = /^( {4}| *\t)/.test(lines.slice(inMargin))
    if (!(isEmpty || isOpening) || !holdsParagraphs(parent) || isCode) return false
    const kind = kindOf(lines)
    if (script.is(gap.end + indent, Origin.authored) || script.is(gap.end - 1, Origin.authored))
      return kind !== 'html'
    if (indent === 0) return kind === 'markup' || (kind === 'text' && isEmpty)
    return kind === 'markup' && !/\n\s*<[^\n]*$/.test(lines)
  }
}
