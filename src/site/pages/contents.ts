// Renders the `content` of a listed page when another page first reads it.
import { Fault } from '../../errors/fault.js'
import { abandon } from '../../runtime/async/promises.js'
import { asHtml, type Html } from '../../runtime/values/safe-string.js'
import { holdsHtml } from '../../text/output-types.js'
import type { Mapped } from '../../text/text-map.js'
import { jobOf } from '../job.js'
import { escapingOf } from '../escaping/escaping.js'
import { declaredFor, dependenciesOf, renderText } from '../render.js'
import type { Awaitable } from '../options.js'
import type { Site } from '../site.js'
import type { Job } from '../stages.js'
import type { Listed } from './entry.js'

interface Content {
  text: Html | string
  mapped: Mapped
  files: string[]
  declared: string[]
  headingIds: Set<string>
  deadLinks: Set<string>
  isVolatile: boolean
}

/** A render that is under way. */
interface Reader {
  page: Listed
  job: Job
  /** The render that waits for this one. */
  outer: Reader | undefined
  /** The content that it has asked for and could not be given at once. */
  missed?: Listed
  failures?: Map<Listed, unknown>
}

/** After this many, all content is rendered ahead, so that a feed does not start over for each of its posts. */
const MOST_RESTARTS = 4
const STARTS_OVER = 'this page starts over once the content that it reads is there'

/**
 * Content is rendered in the middle of its reader where that can be done. It cannot where it may have to wait, or
 * would see what the reader has done to the data. The reader then stops, and starts over once the content is there.
 */
export class Contents {
  private reader: Reader | undefined
  private readonly kept = new Map<Listed, Content>()
  /** Until all pages have their paths, content would be rendered with wrong ones. */
  isOpen = false

  constructor(
    private readonly site: Site,
    private readonly pages: () => Listed[],
  ) {}

  get current(): Listed | undefined {
    return this.reader?.page
  }

  async serve<Result>(
    page: Listed,
    job: Job,
    render: () => Awaitable<Result>,
    mayRestart = true,
  ): Promise<Result> {
    const reader: Reader = (this.reader = { page, job, outer: this.reader })
    try {
      for (let restarts = 1; ; restarts++) {
        try {
          const result = await render()
          if (!reader.missed) return result
        } catch (thrown) {
          if (!reader.missed) throw thrown
        }
        if (!mayRestart) throw new Fault(STARTS_OVER)
        const { missed } = reader
        reader.missed = undefined
        await this.renderApart(missed).catch((thrown) => (reader.failures ??= new Map()).set(missed, thrown))
        if (restarts === MOST_RESTARTS) await this.renderAhead()
      }
    } finally {
      this.reader = reader.outer
    }
  }

  read(page: Listed): Html | string {
    const { reader } = this
    if (!reader) throw new Fault('the content of a page can only be read while a page is rendered')
    if (!this.isOpen)
      throw new Fault('the content of a page cannot be read before all pages have their paths')
    const { reads } = reader.job
    reads.userCode()
    reads.file(page.document.source.origin)
    if (reader.failures?.has(page)) throw reader.failures.get(page)
    if (!this.kept.has(page)) this.renderNow(page, reader)
    const { text, mapped, files, declared, headingIds, deadLinks, isVolatile } = this.kept.get(page)!
    for (const file of files) reads.file(file)
    for (const file of declared) reads.declare(file)
    for (const id of headingIds) reader.job.headingIds.add(id)
    for (const link of deadLinks) reader.job.deadLinks.add(link)
    if (isVolatile) reads.noCache()
    return reader.job.tracer!.remember(text, mapped)
  }

  private isUnderWay(page: Listed, reader = this.reader): boolean {
    if (!reader) return false
    return (
      (reader.page === page && !!reader.job.isContent) ||
      (!!reader.outer && this.isUnderWay(page, reader.outer))
    )
  }

  private jobFor({ document, output }: Listed): Job {
    return { ...jobOf(this.site, document, output), isContent: true }
  }

  private keep(page: Listed, job: Job, rendered: Mapped): void {
    const { document, type, headingIds, deadLinks, reads } = job
    const mapped = holdsHtml(type) ? this.site.addresses!.inContent(rendered, job) : rendered
    const { text } = mapped
    this.kept.set(page, {
      // A text file's content is no HTML, and its values have not been escaped as that.
      text: document.isMarkdown || !escapingOf(type).escaper ? asHtml(text) : text,
      mapped,
      files: dependenciesOf(job),
      declared: declaredFor(job),
      headingIds,
      deadLinks,
      isVolatile: reads.isVolatile,
    })
  }

  private renderNow(page: Listed, reader: Reader): void {
    const { env, isolation } = this.site
    if (this.isUnderWay(page)) {
      const remedy = 'Leave the page out where "current" is true, or choose the pages with "tagged"'
      throw new Fault(
        `the content of ${page.document.source.origin} is needed to render that very content. ${remedy}`,
      )
    }
    if (!env.opts.async && isolation.isUntouched()) {
      const job = this.jobFor(page)
      const inner: Reader = (this.reader = { page, job, outer: reader })
      try {
        const text = isolation.aside(() => renderText(job, isolation))
        if (text instanceof Promise) abandon(text)
        else if (!inner.missed) return this.keep(page, job, text)
      } catch (thrown) {
        if (!inner.missed) throw thrown
      } finally {
        this.reader = reader
      }
    }
    reader.missed ??= page
    throw new Fault(STARTS_OVER)
  }

  private async renderApart(page: Listed, mayRestart = true): Promise<void> {
    const { isolation } = this.site
    const job = this.jobFor(page)
    const render = (): Promise<Mapped> => isolation.run(() => renderText(job, isolation))
    this.keep(page, job, await this.serve(page, job, render, mayRestart))
  }

  private async renderAhead(): Promise<void> {
    for (const page of this.pages()) {
      // What fails here is tried again, and reported, if a page does read it.
      if (!this.kept.has(page) && !this.isUnderWay(page)) await this.renderApart(page, false).catch(() => {})
    }
  }
}
