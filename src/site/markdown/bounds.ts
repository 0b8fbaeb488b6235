// The limits of Markdown. Its markup takes hundreds of times its size in memory, so `sourceSize` alone would not keep a page within the heap.
import type { Template } from '../../engine/environment.js'
import { MarkdownShield } from '../../engine/markdown-shield.js'
import type { EnvironmentOptions } from '../../engine/options.js'
import { Fault } from '../../errors/fault.js'
import { TemplateError } from '../../errors/template-error.js'
import { DEFAULT_LIMITS } from '../../runtime/limits.js'
import type { Loaded } from '../../runtime/program.js'
import { Mark, MARK } from '../../runtime/values/marks.js'
import { delimiterOf } from '../../syntax/delimiters.js'
import type { Parser } from '../../text/markdown-it.js'
import type { Token } from '../../text/markdown-survey.js'
import { positionOf } from '../../text/position.js'
import type { MarkdownOptions } from '../options.js'

/** What a token of markdown-it counts for against `sourceSize`. */
const TOKEN_SIZE = 16
/** What a tag counts for: as much as the four tokens of a print and the text after it. */
const TAG_SIZE = 160

const sourceSizeOf = ({ limits }: EnvironmentOptions): number =>
  limits?.sourceSize ?? DEFAULT_LIMITS.sourceSize

/** How many parts of some size a text may have. A higher `sourceSize` raises that, and a lower one leaves it. */
const mostOf = (size: number, options: EnvironmentOptions): number =>
  Math.floor(Math.max(sourceSizeOf(options), DEFAULT_LIMITS.sourceSize) / size)

const ruleFor = (size: number): string =>
  `envOptions.limits.sourceSize / ${size}, and at least ${DEFAULT_LIMITS.sourceSize / size}`

export const mostTokensFor = (options: EnvironmentOptions): number => mostOf(TOKEN_SIZE, options)

const tooMuchMarkup = (most: number): Fault =>
  new Fault(`this Markdown has more markup than the limit of ${most} tokens (${ruleFor(TOKEN_SIZE)})`)

/** The steps before markdown-it go through each tag of HTML and each printed value, so those are counted first. */
export function refuseDenseText(marked: string, most: number): void {
  if (marked.length <= most) return
  let count = 0
  for (const sign of ['<', MARK + Mark.end])
    for (let at = marked.indexOf(sign); at >= 0; at = marked.indexOf(sign, at + 1))
      if (++count > most) throw tooMuchMarkup(most)
}

/** Has a parser stop as soon as one text has given too many tokens. */
export function bounded(parser: Parser, most: number): Parser {
  const counts = new WeakMap<object, { tokens: number }>()
  /** The states of one text have the same `env`. */
  function counterFor(env: object = {}): () => void {
    const count = counts.get(env) ?? counts.set(env, { tokens: 0 }).get(env)!
    return () => {
      if (++count.tokens > most) throw tooMuchMarkup(most)
    }
  }
  parser.block.State = class extends parser.block.State {
    private readonly countToken = counterFor(this.env)
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      this.countToken()
      return super.push(type, tag, nesting)
    }
  }
  parser.inline.State = class extends parser.inline.State {
    private readonly countToken = counterFor(this.env)
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      this.countToken()
      return super.push(type, tag, nesting)
    }
  }
  return parser
}

/** Where the opener stands that comes after `most` others, or -1. */
function openerAfter(most: number, text: string, { tags }: EnvironmentOptions): number {
  const signs = (['blockStart', 'variableStart', 'commentStart'] as const).map((name) =>
    delimiterOf(tags, name),
  )
  const next = signs.map((sign) => text.indexOf(sign))
  for (let count = 0; ; count++) {
    const at = Math.min(...next.filter((one) => one >= 0))
    if (at === Infinity) return -1
    if (count === most) return at
    const kind = next.indexOf(at)
    next[kind] = text.indexOf(signs[kind], at + signs[kind].length)
  }
}

/** The shield asks markdown-it about a whole page before the template's parser sees it, so that one's limits would come too late. */
export class BoundedShield extends MarkdownShield {
  constructor(
    private readonly envOptions: EnvironmentOptions,
    parser: () => Parser,
    private readonly markdownOptions: MarkdownOptions,
  ) {
    super(envOptions.tags, parser, markdownOptions)
  }

  override hide(template: Loaded, body: string): string {
    // The parser refuses it.
    if (body.length > sourceSizeOf(this.envOptions)) return body
    const most = mostOf(TAG_SIZE, this.envOptions)
    const isCounted =
      body.length > most && this.markdownOptions.templates !== false && this.pages.has(template)
    const at = isCounted ? openerAfter(most, body, this.envOptions) : -1
    if (at < 0) return super.hide(template, body)
    const { source } = template as Template
    const { line, column } = positionOf(source, source.length - body.length + at)
    throw new TemplateError(
      `this Markdown page has more tags than the limit of ${most} (${ruleFor(TAG_SIZE)})`,
      line,
      column,
    )
  }
}
