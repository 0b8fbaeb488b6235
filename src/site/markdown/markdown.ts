import { UNKNOWABLE, type Kept } from '../../dependencies/kept.js'
import type { Environment, Template } from '../../engine/environment.js'
import { Fault } from '../../errors/fault.js'
import { TemplateError } from '../../errors/template-error.js'
import { parserWith, type Parser } from '../../text/markdown-it.js'
import { holdsHtml } from '../../text/output-types.js'
import type { Mapped } from '../../text/text-map.js'
import { positionOf } from '../../text/position.js'
import { after, isAsyncFunction } from '../../runtime/async/promises.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { markedText } from '../../runtime/values/marks.js'
import { asHtml, isSafe } from '../../runtime/values/safe-string.js'
import { CallExtension } from '../../syntax/nodes.js'
import type { Extension, Parser as TagParser } from '../../syntax/parser.js'
import { offerFilters } from '../filters/offer.js'
import { shown } from '../key-error.js'
import type { Awaitable, MarkdownOptions } from '../options.js'
import { jobIn } from '../render/render.js'
import type { Job } from '../stages.js'
import { callOption } from '../user-options.js'
import { bounded, BoundedShield, mostTokensFor, refuseDenseText } from './bounds.js'
import { convertBy, type Convert } from './converter.js'
import { convertWith, htmlMapOf, parserFor, TooDeep, type Converted } from './dialect.js'
import { docIdFor } from './footnotes.js'
import { dropIndent } from './indent.js'
import { prepare, type Prepared } from './prepare.js'
import { storedHtml, type StoredHtml } from './stored.js'

const EXTENSION = 'gulp-njk markdown'

function placed(fault: TooDeep, { template }: Job): Error {
  const at = template.source.indexOf(fault.margin, template.bodyStart)
  if (at < 0) return fault
  const { line, column } = positionOf(template.source, at)
  return new TemplateError(fault.message, line, column).placeIn(template)
}

const parseTag = trust((given: unknown) => {
  const parser = given as TagParser
  parser.advanceAfterBlockEnd(parser.nextToken()!.value)
  const body = parser.parseBody('endmarkdown')
  dropIndent(body)
  return Object.assign(new CallExtension(EXTENSION, 'run', null, [body]), { takesMarks: true })
})

/** A cache knows a trusted filter by its identity, so every stream has the same one. */
const filter = trust(function (this: unknown, value: unknown) {
  if (Object(value) === value && !isSafe(value)) throw new Fault(`markdown takes text, not ${shown(value)}`)
  const context = this as Context | undefined
  // A filter of the user's may call it without a context.
  const markdown = streams.get(context?.env ?? {}) ?? latest!.deref()!
  return markdown.resultOf(markedText(value) ?? String(value ?? ''), value, context)
})

const streams = new WeakMap<object, Markdown>()
let latest: WeakRef<Markdown> | undefined

/** The Markdown of one stream: its pages, the filter and the tag. */
export class Markdown {
  private readonly shield: BoundedShield
  private readonly parser: () => Parser
  private readonly convert: (prepared: Prepared, docId?: string) => Awaitable<Converted>
  /** A function, a plugin or a highlighter of the user's takes part. */
  readonly runsUserCode: boolean
  private readonly mostTokens: number
  private readonly stored: StoredHtml | undefined
  /** How many texts with footnotes each render has converted. */
  private readonly footnoted = new WeakMap<object, number>()
  /** How many texts each render has converted. */
  private readonly counts = new WeakMap<object, number>()

  constructor(
    option: true | MarkdownOptions | Convert,
    env: Environment,
    private readonly kept: Kept,
  ) {
    const options = typeof option === 'object' ? option : {}
    let own: Parser | undefined
    const mostTokens = (this.mostTokens = mostTokensFor(env.opts))
    const make = (): Parser => (typeof option === 'function' ? parserWith({}) : parserFor(options))
    this.parser = () => (own ??= bounded(callOption('markdown', make) as Parser, mostTokens))
    this.convert = (prepared, docId) =>
      typeof option === 'function' ? convertBy(option, prepared) : convertWith(this.parser(), prepared, docId)
    this.runsUserCode = typeof option === 'function' || !!options.highlight || !!options.plugins?.length
    this.stored = env.store && !this.runsUserCode ? storedHtml(env.store, options, mostTokens) : undefined
    env.markdown = this.shield = new BoundedShield(env.opts, this.parser, options)
    if (isAsyncFunction(option)) env.opts.async = true
    // A plugin that fails to set itself up fails the build once.
    if (options.plugins) this.parser()
    streams.set(env, this)
    latest = new WeakRef(this)
    offerFilters(env, { markdown: filter })
    env.removeExtension(EXTENSION)
    const isTagTaken = env.extensionsList.some(({ tags }) => tags?.includes('markdown'))
    env.addExtension(EXTENSION, {
      tags: isTagTaken ? [] : ['markdown'],
      parse: parseTag as Extension['parse'],
      run: (context: Context, body: () => Awaitable<string>) => this.runTag(context, body),
    })
  }

  /** Marks a Markdown file as one, so that its code stays as typed. */
  claim(template: Template): void {
    this.shield.pages.add(template)
  }

  private runTag(context: Context, body: () => Awaitable<string>): unknown {
    const { render } = context
    render.marking = (render.marking ?? 0) + 1
    return after(body(), (text) => {
      render.marking!--
      return this.resultOf(text, text, context)
    })
  }

  /** The result of the filter or the tag. `given` is the value that has the text. */
  resultOf(text: string, given: unknown, context: Context | undefined): unknown {
    const tracer = context?.render?.tracer
    return after(this.html({ text, map: tracer?.mapOf(given, text) }, context), (html) => {
      const value = asHtml(html.text)
      tracer?.remember(value, html)
      return value
    })
  }

  /** The HTML of rendered text. `kind` says if that is a whole page, or one of its blocks. */
  html(source: Mapped, context: Context | undefined, kind?: 'page' | 'block'): Awaitable<Mapped> {
    const job = jobIn(context)
    if (this.runsUserCode) context?.render?.settings.observer?.userCode?.()
    const earlier = (job && this.footnoted.get(context!.render)) ?? 0
    const docId = job && this.runsUserCode ? docIdFor(job, kind === 'page', earlier) : undefined
    return after(this.resultFor(source.text, context, kind, docId), (result) => {
      if (job && result.hasFootnotes) this.footnoted.set(context!.render, earlier + 1)
      for (const id of result.ids) job?.headingIds.add(id)
      const html = { text: result.html, map: htmlMapOf(source, result, this.parser, kind === 'block') }
      // No later step can find this HTML in an output of another type.
      const addresses = job?.output.listing && !holdsHtml(job.type) ? job.site!.addresses : undefined
      return addresses?.inContent(html, job!) ?? html
    })
  }

  private resultFor(
    text: string,
    context: Context | undefined,
    kind?: 'page' | 'block',
    docId?: string,
  ): Awaitable<Converted> {
    refuseDenseText(text, this.mostTokens)
    const job = jobIn(context)
    const isBlock = kind === 'block'
    const anew = (): Awaitable<Converted> => this.convert(prepare({ text }, this.parser, isBlock), docId)
    const convert = (): Awaitable<Converted> => {
      try {
        return this.stored ? this.stored(text, isBlock, anew as () => Converted) : anew()
      } catch (thrown) {
        throw kind && thrown instanceof TooDeep ? placed(thrown, job!) : thrown
      }
    }
    if (!job || !this.kept.keeps) return convert()
    const count = this.counts.get(context!.render) ?? 0
    this.counts.set(context!.render, count + 1)
    const known = this.kept.get(job.output, `markdown ${kind ?? ''} ${count}`, [text], () => {
      if (this.runsUserCode) this.kept.read(UNKNOWABLE)
      return { docId, result: convert() }
    })
    return after(known.result, (result) =>
      result.hasFootnotes && known.docId !== docId ? convert() : result,
    )
  }
}
