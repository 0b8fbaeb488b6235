// A page's template, then Markdown, then its layout. They share one context, as a template does with what it extends.
import { extname } from 'node:path'
import { parseTemplate } from '../../engine/build-program.js'
import { Fault } from '../../errors/fault.js'
import { didYouMean } from '../../errors/suggest.js'
import { TemplateError } from '../../errors/template-error.js'
import { ready, settle } from '../../runtime/async/promises.js'
import { reasonOf } from '../../runtime/failure.js'
import type { Body, Loaded, Program, Steps } from '../../runtime/program.js'
import type { Context } from '../../runtime/templates/context.js'
import { extend, load } from '../../runtime/templates/templates.js'
import { aligned } from '../../runtime/tracing/alignment.js'
import { unmarked } from '../../runtime/values/marks.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { Block } from '../../syntax/nodes.js'
import type { Mapped } from '../../text/text-map.js'
import { holdsHtml } from '../../text/output-types.js'
import { asContent } from '../escaping/escaping.js'
import { keyError, shown } from '../key-error.js'
import { withUniqueIds } from '../markdown/ids.js'
import type { Markdown } from '../markdown/markdown.js'
import type { Job, Frame } from '../stages.js'

type Outer = Parameters<Body>[1]

const FRONT_MATTER = /^(---|\+\+\+)\r?\n[\w-]+ *[:=]/

/** What a compiled function has returned. */
function* outputOf({ render }: Context, result: string | Steps): Steps<Mapped> {
  const text = typeof result === 'string' ? result : yield* result
  return { text, map: render.tracer?.take(text) }
}

/** The result for a compiled caller. */
const handed = ({ render }: Context, { text, map }: Mapped): string => render.tracer?.hand(text, map) ?? text

const withoutMarks = ({ render }: Context, marked: Mapped): Mapped =>
  aligned(marked, unmarked(render, marked.text))

/** One render of one page. */
class FramedPage {
  /** The page's blocks that its own text has left out, for the layout to print. */
  private readonly leftOut = new Set<string>()
  private readonly ownTexts: string[] = []
  private openBlocks = 0
  private contentBlock: Mapped | undefined

  constructor(
    private readonly own: Program,
    private readonly job: Job,
    private readonly option: boolean | string | undefined,
    private readonly markdown: Markdown | undefined,
  ) {}

  get program(): Program {
    const root: Body = (context) => this.root(context as Context)
    return { ...this.own, root, blocks: this.bodies(false), calledBlocks: this.bodies(true) }
  }

  private bodies(isCalled: boolean): Map<string, Body> {
    const bodies = new Map<string, Body>()
    for (const name of this.own.blocks.keys()) {
      bodies.set(name, (context, outer) => {
        const steps = this.block(name, context as Context, outer, isCalled)
        return (context as Context).render.isAsync ? steps : (ready(steps.next().value) as string)
      })
    }
    return bodies
  }

  private *root(context: Context): Steps {
    const { document, isContent } = this.job
    let page = yield* this.marked(context, !!document.isMarkdown, () => this.own.root(context, null))
    let body = ''
    if (context.layouts.length > 0) {
      if (isContent) page = this.contentBlock ?? page
    } else {
      if (document.isMarkdown) page = yield* settle(this.markdown!.html(page, context, 'page'))
      page = this.withUniqueIds(withoutMarks(context, page), '')
      body = page.text
      const name = isContent ? undefined : this.layoutName(context)
      if (name === undefined) return handed(context, page)
      this.ownTexts.push(body)
      page = yield* this.inLayout(name, page, context)
    }
    this.job.own = { texts: this.ownTexts, layouts: context.layouts.map(({ template }) => template) }
    return handed(context, this.withUniqueIds(withoutMarks(context, page), body))
  }

  private withUniqueIds(page: Mapped, body: string): Mapped {
    const { type, isContent } = this.job
    return holdsHtml(type) || isContent ? withUniqueIds(page, this.job, body) : page
  }

  /** Renders what may become Markdown. */
  private *marked(context: Context, isMarkdown: boolean, body: () => string | Steps): Steps<Mapped> {
    const { render } = context
    if (!isMarkdown) return yield* outputOf(context, body())
    render.marking = (render.marking ?? 0) + 1
    const output = yield* outputOf(context, body())
    render.marking--
    return output
  }

  private *block(name: string, context: Context, outer: Outer, isCalled: boolean): Steps {
    const hasLayout = context.layouts.length > 0
    const isOutermost = this.openBlocks === 0
    if (!hasLayout && isOutermost && !isCalled && this.layoutName(context) !== undefined) {
      this.leftOut.add(name)
      return handed(context, { text: '' })
    }
    const isMarkdown = hasLayout && isOutermost && !!this.job.document.isMarkdown
    this.openBlocks++
    let output = yield* this.marked(context, isMarkdown, () => this.own.blocks.get(name)!(context, outer))
    this.openBlocks--
    // A block of one line, such as a title, would be spoilt as a paragraph.
    if (isMarkdown && output.text.includes('\n'))
      output = yield* settle(this.markdown!.html(output, context, 'block'))
    else if (isMarkdown) output = withoutMarks(context, output)
    if (isOutermost) this.ownTexts.push(output.text)
    if (name === 'content') this.contentBlock = output
    return handed(context, output)
  }

  private layoutName(context: Context): string | undefined {
    if (!this.option) return undefined
    const { document, type } = this.job
    const fallback = typeof this.option === 'string' ? this.option : undefined
    const name = context.resolve('layout')
    // The default layout is HTML, which would spoil a feed or a sitemap.
    if (name === undefined) return holdsHtml(type) ? fallback : undefined
    if (name === false || name === null) return undefined
    if (name === true && fallback) return fallback
    if ((typeof name === 'string' || isSafe(name)) && name.length > 0) return String(name)
    throw keyError(
      document,
      'layout',
      `"layout" must be a template's name, or false for none, not ${shown(name)}`,
    )
  }

  private *find(name: string, context: Context): Steps<Loaded> {
    const { document, template } = this.job
    try {
      const names = extname(name) ? name : [name, `${name}.njk`]
      return (yield* settle(load(context.render, template, names, false)))!
    } catch (thrown) {
      throw thrown instanceof Fault ? keyError(document, 'layout', `layout: ${reasonOf(thrown)}`) : thrown
    }
  }

  private *inLayout(name: string, content: Mapped, context: Context): Steps<Mapped> {
    const layout = yield* this.find(name, context)
    if (FRONT_MATTER.test(layout.source ?? '')) {
      const reason = 'a layout has no front matter. Use "extends" for its own layout, and "set" for its data'
      throw new TemplateError(reason, 1, 1).placeIn(layout)
    }
    const { escaper, tracer, settings } = context.render
    const value = asContent(content.text, this.job.document.isMarkdown ? undefined : escaper)
    tracer?.remember(value, content)
    context.set('content', value)
    settings.observer?.inspector?.wrap(layout, content.text)
    const page = yield* outputOf(context, extend(context, layout).root(context, null))
    for (const block of this.leftOut)
      if (!context.layouts.some(({ blocks }) => blocks.has(block))) throw this.lostBlock(block, name, context)
    return page
  }

  private lostBlock(block: string, layout: string, { layouts }: Context): TemplateError {
    const { template } = this.job
    const known = layouts.flatMap(({ blocks }) => [...blocks.keys()])
    const { lineno, colno } = parseTemplate(template)
      .findAll(Block)
      .find(({ name }) => name.value === block)!.name
    const reason = `the layout "${layout}" has no block "${block}", so this text would be lost.${didYouMean(block, known)}`
    return new TemplateError(reason, lineno + 1, colno + 1).placeIn(template)
  }
}

export function frameFor(layout: boolean | string | undefined, markdown: Markdown | undefined): Frame {
  return (program, job) => new FramedPage(program, job, layout, markdown).program
}
