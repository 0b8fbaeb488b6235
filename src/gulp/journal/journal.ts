// What the builds of one cache have written, and what they had to say.
import { existsSync, statSync } from 'node:fs'
import type { PageCache, PageRecord } from '../../dependencies/cache.js'
import type { Report } from '../../errors/format.js'
import type { Page } from '../../site/stages.js'
import type { LoggedWarning } from '../../warnings/log.js'
import { keyOf } from '../changed/written-files.js'

/** One text of a page. A template's lines may move and leave the text the same, so `page` is the latest render. */
export interface Rendition {
  page: Page
  /** What the checks of its pipe call it. */
  checkedAs: Set<string>
}

/** A file that `gulp.dest` has written. */
export interface WrittenFile {
  path: string
  /** A hash of its bytes. */
  version: string
  /** Undefined for a file that has passed through unrendered. */
  rendition: Rendition | undefined
  run: Run['state']
}

/** One build: a `render()` stream, with the streams after it. */
export class Run {
  readonly sources = new Set<string>()
  /** The paths of its pages, as they left `render()`. */
  readonly made = new Set<string>()
  readonly errors: Report[] = []
  readonly warnings: LoggedWarning[] = []
  /** Written files share it, so that they keep no more of an old build in memory. */
  readonly state = { isOver: false }
  /** Those that were over when it began. Builds that run side by side do not speak for each other. */
  earlier: Run[] = []

  /** A cache may serve several tasks, each with its own sources. */
  replaces(other: Run): boolean {
    if (!this.earlier.includes(other)) return false
    const sources = [...other.sources]
    return sources.some((path) => this.sources.has(path)) || !sources.some((path) => existsSync(path))
  }
}

const journals = new WeakMap<PageCache, Journal>()

export class Journal {
  /** Each hears of every change, with the file if one has new bytes. */
  readonly listeners = new Set<(file?: WrittenFile) => void>()
  isPreviewed = false
  /** How many of its builds have failed. */
  failures = 0
  /** Each `pages.base` without its host, and the folder that its pages have gone to, once that is known. */
  readonly bases = new Map<string, string | undefined>()
  /** The folders that `gulp.dest` was given. */
  readonly folders = new Set<string>()
  /** The builds that are over and still count. */
  runs: Run[] = []
  private readonly files = new Map<string, WrittenFile>()
  private readonly renditions = new WeakMap<PageRecord, Rendition>()

  static of(cache: PageCache): Journal {
    if (!journals.has(cache)) journals.set(cache, new Journal())
    return journals.get(cache)!
  }

  renditionOf(page: Page): Rendition {
    const record = page.record!
    const known = this.renditions.get(record)
    if (known?.page.text === page.text) return Object.assign(known, { page })
    // Only a page that is emitted shows where it goes.
    if (!known) record.delivery = undefined
    const rendition = { page, checkedAs: new Set<string>() }
    this.renditions.set(record, rendition)
    return rendition
  }

  fileAt(path: string): WrittenFile | undefined {
    return this.files.get(keyOf(path))
  }

  /** A file that `isBack` was missing from the disk, so its old bytes are news too. */
  noteWritten(file: WrittenFile, isBack: boolean): void {
    const isChanged = this.fileAt(file.path)?.version !== file.version
    this.files.set(keyOf(file.path), file)
    if (isChanged || isBack) this.tell(file)
  }

  /** A build is over, or has found more to say since. */
  noteOver(run: Run): void {
    if (!run.state.isOver && run.errors.length > 0) this.failures++
    if (!run.state.isOver) this.runs = [...this.runs.filter((other) => !run.replaces(other)), run]
    run.state.isOver = true
    run.earlier = []
    this.tell()
  }

  warningsOf({ page, checkedAs }: Rendition): LoggedWarning[] {
    const isOwn = (name: string): boolean => name === page.share?.name || checkedAs.has(name)
    return this.runs.flatMap(({ warnings }) => warnings.filter(({ pages }) => pages.some(isOwn)))
  }

  /** Without `changedOnly`, the file of a page that is no longer made stays on the disk. */
  isRemoved({ path, rendition }: WrittenFile): boolean {
    if (!existsSync(path)) return true
    if (!rendition || this.runs.some(({ made }) => made.has(rendition.page.path))) return false
    const { origin, mtime } = rendition.page.source
    return !!mtime && (!existsSync(origin) || statSync(origin).mtime > mtime)
  }

  private tell(file?: WrittenFile): void {
    for (const listener of this.listeners) listener(file)
  }
}
