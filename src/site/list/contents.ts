// Renders the `content` of a listed page when another page first reads it.
import { Probe } from '../../dependencies/inputs.js'
import type { Input, Kept } from '../../dependencies/kept.js'
import { Fault } from '../../errors/fault.js'
import { abandon } from '../../runtime/async/promises.js'
import type { Steps } from '../../runtime/program.js'
import { asHtml, type Html } from '../../runtime/values/safe-string.js'
import type { FileLists } from '../../text/file-lists.js'
import { holdsHtml } from '../../text/output-types.js'
import type { Mapped } from '../../text/text-map.js'
import { jobOf } from '../render/job.js'
import { escapingOf } from '../escaping/escaping.js'
import { declaredFor, dependenciesOf, renderText, run } from '../render/render.js'
import type { ContentReader, Job, Surroundings } from '../stages.js'
import type { Listed } from './entry.js'

interface Content {
  text: Html | string
  mapped: Mapped
  files: FileLists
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
  restarts: number
}

/** After this many, all content is rendered ahead, so that a feed does not start over for each of its posts. */
const MOST_RESTARTS = 4
const STARTS_OVER = 'this page starts over once the content that it reads is there'

/** An input that changes when a page gets another output, as it does with each edit. */
function editsOf(page: Listed, kept: Kept): Input {
  const probe = kept.get(page, 'edits', [], () => new Probe(kept, () => [page.output, page.output.editions]))
  probe.refresh()
  return probe
}

/**
 * Content is rendered in the middle of its reader where that can be done. It cannot where it may have to wait, or
 * would see what the reader has done to the data. The reader then stops, and starts over once the content is there.
 */
export class Contents {
  private reader: Reader | undefined
  private isRenderingAhead = false
  /** Until all pages have their paths, content would be rendered with wrong ones. */
  isOpen = false

  constructor(
    private readonly site: () => Surroundings,
    private readonly pages: () => Listed[],
  ) {}

  get current(): Listed | undefined {
    return this.reader?.page
  }

  startReading(page: Listed, job: Job): ContentReader {
    const reader: Reader = (this.reader = { page, job, outer: this.reader, restarts: 0 })
    return {
      isWaiting: () => !!reader.missed,
      supply: () => this.supply(reader),
      stop: () => void (this.reader = reader.outer),
    }
  }

  private *supply(reader: Reader): Steps<void> {
    if (this.isRenderingAhead) throw new Fault(STARTS_OVER)
    const missed = reader.missed!
    reader.missed = undefined
    try {
      yield* this.renderApart(missed)
    } catch (thrown) {
      ;(reader.failures ??= new Map()).set(missed, thrown)
    }
    if (++reader.restarts === MOST_RESTARTS) yield* this.renderAhead()
  }

  read(page: Listed): Html | string {
    const { reader } = this
    if (!reader) throw new Fault('the content of a page can only be read while a page is rendered')
    if (!this.isOpen)
      throw new Fault('the content of a page cannot be read before all pages have their paths')
    const { reads, tracer } = reader.job
    const { kept, once } = this.site()
    reads.file(page.document.source.origin)
    if (kept.keeps) kept.read(editsOf(page, kept))
    if (reader.failures?.has(page)) throw reader.failures.get(page)
    const content = once.get(page.output, 'content', this.madeFrom(page), () => this.renderNow(page, reader))
    for (const list of content.files) reads.borrowed.add(list)
    for (const file of content.declared) reads.declare(file)
    for (const id of content.headingIds) reader.job.headingIds.add(id)
    for (const link of content.deadLinks) reader.job.deadLinks.add(link)
    if (content.isVolatile) reads.noCache()
    return tracer!.remember(content.text, content.mapped)
  }

  private madeFrom({ output }: Listed): unknown[] {
    return [output.editions, this.site().env.isMapped]
  }

  private isUnderWay(page: Listed, reader = this.reader): boolean {
    if (!reader) return false
    return (
      (reader.page === page && !!reader.job.isContent) ||
      (!!reader.outer && this.isUnderWay(page, reader.outer))
    )
  }

  private jobFor({ document, output }: Listed): Job {
    return { ...jobOf(this.site(), document, output), isContent: true }
  }

  private contentOf(job: Job, rendered: Mapped): Content {
    const { document, type, headingIds, deadLinks, reads } = job
    const { addresses, memory } = this.site()
    const mapped = holdsHtml(type) ? addresses!.inContent(rendered, job) : rendered
    memory?.noteReads(job)
    return {
      // A text file's content is no HTML, and its values have not been escaped as that.
      text: document.isMarkdown || !escapingOf(type).escaper ? asHtml(mapped.text) : mapped.text,
      mapped,
      files: dependenciesOf(job),
      declared: declaredFor(job),
      headingIds,
      deadLinks,
      isVolatile: reads.isVolatile,
    }
  }

  private renderNow(page: Listed, reader: Reader): Content {
    const { env, isolation } = this.site()
    if (this.isUnderWay(page)) {
      const remedy = 'Leave the page out where "current" is true, or choose the pages with "tagged"'
      throw new Fault(
        `the content of ${page.document.source.origin} is needed to render that very content. ${remedy}`,
      )
    }
    if (!env.opts.async && isolation.isUntouched()) {
      const job = this.jobFor(page)
      const inner = this.startReading(page, job)
      try {
        const rendered = isolation.aside(() => renderText(job))
        if (rendered instanceof Promise) abandon(rendered)
        else if (!inner.isWaiting()) return this.contentOf(job, rendered)
      } catch (thrown) {
        if (!inner.isWaiting()) throw thrown
      } finally {
        inner.stop()
      }
    }
    reader.missed ??= page
    throw new Fault(STARTS_OVER)
  }

  private renderApart(page: Listed): Steps<Content> {
    return this.site().once.of(page.output, 'content', this.madeFrom(page), () => this.renderWaiting(page))
  }

  private *renderWaiting(page: Listed): Steps<Content> {
    const job = this.jobFor(page)
    return this.contentOf(job, yield* run(job, () => renderText(job)))
  }

  private *renderAhead(): Steps<void> {
    this.isRenderingAhead = true
    try {
      for (const page of this.pages()) {
        try {
          if (!this.isUnderWay(page)) yield* this.renderApart(page)
        } catch {
          // It is tried again, and reported, if a page does read it.
        }
      }
    } finally {
      this.isRenderingAhead = false
    }
  }
}
