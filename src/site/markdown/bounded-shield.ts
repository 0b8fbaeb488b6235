// The shield asks markdown-it about a whole page before the parser sees it, so the parser's own limits would come too late.
import type { Template } from '../../engine/environment.js'
import { MarkdownShield } from '../../engine/markdown-shield.js'
import type { EnvironmentOptions } from '../../engine/options.js'
import { TemplateError } from '../../errors/template-error.js'
import { DEFAULT_LIMITS } from '../../runtime/limits.js'
import type { Loaded } from '../../runtime/program.js'
import { delimiterOf } from '../../syntax/delimiters.js'
import type { Parser } from '../../text/markdown-it.js'
import { positionOf } from '../../text/position.js'
import type { MarkdownOptions } from '../options.js'

/** What a tag counts for against `sourceSize`: as much as the four tokens of a print and the text after it. */
const TAG_SIZE = 160
const FEWEST_TAGS = DEFAULT_LIMITS.sourceSize / TAG_SIZE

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

export class BoundedShield extends MarkdownShield {
  constructor(
    private readonly envOptions: EnvironmentOptions,
    parser: () => Parser,
    private readonly markdownOptions: MarkdownOptions,
  ) {
    super(envOptions.tags, parser, markdownOptions)
  }

  override hide(template: Loaded, body: string): string {
    const sourceSize = this.envOptions.limits?.sourceSize ?? DEFAULT_LIMITS.sourceSize
    // The parser refuses it.
    if (body.length > sourceSize) return body
    const most = Math.max(FEWEST_TAGS, Math.floor(sourceSize / TAG_SIZE))
    const isCounted =
      body.length > most && this.markdownOptions.templates !== false && this.pages.has(template)
    const at = isCounted ? openerAfter(most, body, this.envOptions) : -1
    if (at < 0) return super.hide(template, body)
    const { source } = template as Template
    const { line, column } = positionOf(source, source.length - body.length + at)
    const rule = `envOptions.limits.sourceSize / ${TAG_SIZE}, and at least ${FEWEST_TAGS}`
    throw new TemplateError(
      `this Markdown page has more tags than the limit of ${most} (${rule})`,
      line,
      column,
    )
  }
}
