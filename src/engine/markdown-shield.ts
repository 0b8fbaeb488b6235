// Keeps the template engine out of a Markdown page's code and formulas, and out of braces that cannot be meant as a tag.
import type { Loaded } from '../runtime/program.js'
import { MARKDOWN_FILE } from '../runtime/values/marks.js'
import { delimiterOf, USUAL, type Delimiters } from '../syntax/delimiters.js'
import { Lexer } from '../syntax/lexer.js'
import { Literal, type Node } from '../syntax/nodes.js'
import { edited } from '../text/edits.js'
import type { Parser } from '../text/markdown-it.js'
import { matchesOf } from '../text/matches.js'
import { codeIn, takenByPlugins } from '../text/markdown-survey.js'
import { rangeAt, type Range } from '../text/ranges.js'
import type { Shield } from './build-program.js'

/** Unicode keeps these for a program's own use. Each stands for the first character of one of the `SIGNS`. */
const STAND_INS = '\ufdd1\ufdd2\ufdd3\ufdd4'
const SIGNS = ['blockStart', 'variableStart', 'commentStart', 'commentEnd'] as const
/** `{#id}`, `{#id .class}` or `{#{{ id }}}`. */
const ID = /\{#(?!\s)(?:[^{}#\n]|\{\{[^{}\n]*\}\})+\}/g
/** `{{-3}}` or `{{1^{2}}}`: with no name and no string, it is TeX. */
const NAMELESS = /\{(?=\{(?:[^\p{L}_$"'`{}]|\{[^\p{L}_$"'`{}]*\}){0,200}\}\})/gu
/** A piece of a tag that has no backtick and no lone brace, but in a string. */
const QUIET = `(?:[^\`\\n"'{}]|"[^"\\n]*"|'[^'\\n]*'|\\{[^\`\\n{}]*\\})`

const quote = (text: string): string => text.replace(/[^\w\s]/g, '\\$&')
const startsOf = (text: string, pattern: RegExp): number[] =>
  matchesOf(text, pattern).map(({ index }) => index)

export class MarkdownShield implements Shield {
  /** The templates of Markdown pages. In an included file, tags run in code too. */
  readonly pages = new WeakSet<Loaded>()
  private readonly tags: Required<Delimiters>
  /** A tag that cannot start or end code. */
  private readonly simpleTag: RegExp
  private readonly raw: RegExp
  private hasHidden = false

  constructor(
    given: Delimiters | undefined,
    private readonly parser: () => Parser,
    private readonly options: { templates?: boolean; plugins?: readonly unknown[] } = {},
  ) {
    const names = Object.keys(USUAL) as (keyof Delimiters)[]
    const tags = (this.tags = Object.fromEntries(
      names.map((name) => [name, delimiterOf(given, name)]),
    ) as Required<Delimiters>)
    const kinds = (['block', 'variable', 'comment'] as const).map((kind) =>
      [tags[`${kind}Start`], tags[`${kind}End`]].map(quote),
    )
    const [open, close] = kinds[0]
    const inside = [QUIET, QUIET, '[^`\\n]']
    this.simpleTag = new RegExp(
      kinds.map(([start, end], kind) => `${start}${inside[kind]}{0,500}?${end}`).join('|'),
      'g',
    )
    this.raw = new RegExp(`${open}[-+]?\\s*(raw|verbatim)\\s*[-+]?${close}[^]*?${open}[-+]?\\s*end\\1`, 'y')
  }

  hide(template: Loaded, body: string): string {
    const isPage = this.pages.has(template)
    return isPage || MARKDOWN_FILE.test(template.path ?? '') ? this.hideIn(body, isPage) : body
  }

  hideIn(body: string, isPage: boolean): string {
    const openers = this.openersIn(body)
    const braces = openers.length > 0 ? this.plainBraces(body) : []
    const runsTemplates = this.options.templates !== false
    const offsets = !isPage ? braces : runsTemplates ? this.textSigns(body, openers, braces) : openers
    this.hasHidden ||= offsets.length > 0
    const standInAt = (at: number): string =>
      STAND_INS[SIGNS.findIndex((sign) => body.startsWith(this.tags[sign], at))]
    return edited(
      body,
      offsets.map((start) => ({ start, end: start + 1, text: standInAt(start) })),
    )
  }

  /** Besides text, that takes strings, since a tag such as `trans` makes one of its body. */
  reveal(root: Node): void {
    for (const literal of this.hasHidden ? root.findAll(Literal) : [])
      if (typeof literal.value === 'string') literal.value = this.revealIn(literal.value)
  }

  revealIn(text: string): string {
    return text.replace(/[\ufdd1-\ufdd4]/g, (standIn) => this.tags[SIGNS[STAND_INS.indexOf(standIn)]][0])
  }

  private openersIn(body: string): number[] {
    const { blockStart, variableStart, commentStart } = this.tags
    const openers = new Set<number>()
    for (const sign of [blockStart, variableStart, commentStart])
      for (let at = body.indexOf(sign); at >= 0; at = body.indexOf(sign, at + 1)) openers.add(at)
    return [...openers].sort((a, b) => a - b)
  }

  /** Where an opener is text, wherever it stands. */
  private plainBraces(body: string): number[] {
    const { commentStart, variableStart } = this.tags
    return [
      ...(commentStart === '{#' ? startsOf(body, ID) : []),
      ...(variableStart === '{{' ? startsOf(body, NAMELESS) : []),
    ]
  }

  /** Where the signs stand that are text. Whichever of code and a tag starts first holds the other. */
  private textSigns(body: string, openers: number[], braces: number[]): number[] {
    if (openers.length === 0) return []
    const firstCode = body.search(/`|~~~/)
    const mayMeet = firstCode >= 0 && (openers.at(-1)! > firstCode || body.includes(this.tags.commentStart))
    const hasPlugins = !!this.options.plugins?.length
    // A build whose HTML comes from the store need not load markdown-it.
    if (!mayMeet && !hasPlugins && braces.length === 0) return []
    // To markdown-it a tag is a word. The body of a call or a block is Markdown of its own, even inside HTML.
    let view = body.replace(this.simpleTag, (tag) =>
      (/^\W*(call|block)\b/.test(tag) ? ' ' : 'x').repeat(tag.length),
    )
    // A raw tag in a formula can only be meant as one.
    const suspects = openers.filter((at) => view[at] !== ' ' && this.endOfRaw(body, at) === undefined)
    const plain = new Set([...braces, ...(hasPlugins ? takenByPlugins(this.parser(), view, suspects) : [])])
    if (!mayMeet && plain.size === 0) return []
    const lexer = new Lexer(body, { tags: this.tags })
    let code = codeIn(this.parser(), view)
    const signs: number[] = []
    let end = 0
    for (const at of openers) {
      if (rangeAt(code, at) || plain.has(at)) {
        if (at >= end) signs.push(at)
      } else if (at >= end) {
        end = body.startsWith(this.tags.commentStart, at)
          ? this.endOfComment(body, at, code, signs)
          : (this.endOfRaw(body, at) ?? this.endOfTag(lexer, at))
        // A backtick in the tag has been taken for the start of code.
        if (!rangeAt(code, end - 1)) continue
        view = view.slice(0, at) + 'x'.repeat(end - at) + view.slice(end)
        code = codeIn(this.parser(), view)
      }
    }
    return signs
  }

  private endOfRaw(body: string, at: number): number | undefined {
    this.raw.lastIndex = at
    return this.raw.test(body) ? this.raw.lastIndex : undefined
  }

  private endOfTag(lexer: Lexer, at: number): number {
    lexer.index = at
    try {
      while (lexer.nextToken() && lexer.in_code);
      return lexer.index
    } catch {
      // The engine reports it.
      return lexer.len
    }
  }

  /** An end in code is text if that code also holds its start, or lies on a later line than the comment's. */
  private endOfComment(body: string, at: number, code: Range[], signs: number[]): number {
    const { commentStart, commentEnd } = this.tags
    for (
      let end = body.indexOf(commentEnd, at + commentStart.length);
      end >= 0;
      end = body.indexOf(commentEnd, end + 1)
    ) {
      const range = rangeAt(code, end)
      const inner = body.lastIndexOf(commentStart, end - commentStart.length)
      if (!range || (inner < range.start && !body.slice(at, range.start).includes('\n')))
        return end + commentEnd.length
      signs.push(...(inner >= range.start && inner !== signs.at(-2) ? [inner, end] : [end]))
    }
    return body.length
  }
}
