// Listens in on `render()` and `check()`, and writes what they do into the journal of their cache.
import { createHash, randomUUID } from 'node:crypto'
import { errorMonitor, type EventEmitter } from 'node:events'
import { existsSync } from 'node:fs'
import { sep } from 'node:path'
import type Vinyl from 'vinyl'
import { folderOf, prefixOf } from '../../site/addresses/base.js'
import type { Failure, Page } from '../../site/stages.js'
import { watchArrivals, type OnArrival } from '../ending/arrival.js'
import { followers, type Follower } from '../followers.js'
import type { RenderOptions } from '../options.js'
import { PageStream, type PageStreamSettings } from '../page-stream.js'
import { reportOf } from '../plugin-error.js'
import { Trail } from '../ending/trail.js'
import { stemOf } from '../vinyl.js'
import { Journal, Run, type Rendition } from './journal.js'

const followed = new WeakMap<Vinyl, { build: WeakRef<FollowedBuild>; rendition: Rendition | undefined }>()
/** The builds that feed each `check()` stream. */
const feeders = new WeakMap<object, Set<FollowedBuild>>()

const versionOf = (file: Vinyl): string =>
  file.isBuffer() ? createHash('sha1').update(file.contents).digest('hex') : randomUUID()

/** Follows a file and its clones. It stands apart from its build, which a file that a cache keeps would hold in memory. */
function follow(first: Vinyl, follower: FollowedBuild, rendition: Rendition | undefined): void {
  const [{ journal, base }, run, build] = [follower, follower.run.state, new WeakRef(follower)]
  new Trail(first, (file) => {
    followed.set(file, { build, rendition })
    const onArrival: OnArrival = (folder, path) => {
      if (file.isDirectory()) return () => {}
      const isBack = !!journal.fileAt(path) && !existsSync(path)
      journal.folders.add(folder)
      if (base) journal.bases.set(base, folder)
      return () => journal.noteWritten({ path, version: versionOf(file), rendition, run }, isBack)
    }
    watchArrivals(file, onArrival, 'journal')
  })
}

class FollowedBuild implements Follower {
  readonly run = new Run()
  /** The checks after it that have not had their say. */
  private readonly checks = new Set<object>()
  private readonly renditions = new WeakMap<Page, Rendition>()
  private readonly renditionsByName = new Map<string, Rendition>()
  readonly base: string
  private isClosed = false
  private hasAllSources = false

  constructor(
    readonly journal: Journal,
    { pages }: RenderOptions,
  ) {
    this.base = folderOf(prefixOf((typeof pages === 'object' && pages?.base) || ''))
  }

  get wantsMaps(): boolean {
    return this.journal.isPreviewed
  }

  noteMade(page: Page): void {
    this.run.made.add(page.path)
    this.renditions.set(page, this.journal.renditionOf(page))
  }

  noteSent(page: Page, file: Vinyl): void {
    const rendition = this.renditions.get(page)!
    this.renditionsByName.set(stemOf(file), rendition).set(file.relative, rendition)
    follow(file, this, rendition)
  }

  around(settings: PageStreamSettings): PageStreamSettings {
    const { journal, run, base } = this
    return {
      ...settings,
      prepare: async () => {
        run.earlier = journal.runs
        if (base && !journal.bases.has(base)) journal.bases.set(base, undefined)
        try {
          await settings.prepare?.()
        } catch (thrown) {
          this.noteFailure({ thrown })
          throw thrown
        }
      },
      see: (file) => {
        settings.see?.(file)
        if (file.path) run.sources.add(file.history[0])
      },
      last: (...given) => {
        this.hasAllSources = true
        return settings.last!(...given)
      },
      onSent: (file) => {
        settings.onSent?.(file)
        if (file.path && journal.isPreviewed && !followed.has(file)) follow(file, this, undefined)
      },
      onPassed: (file) => {
        settings.onPassed?.(file)
        if (followed.has(file)) return
        const isPage = /^\.html?$/.test(file.extname)
        const rendition =
          this.renditionsByName.get(file.relative) ?? (isPage && this.renditionsByName.get(stemOf(file)))
        if (rendition || journal.isPreviewed) follow(file, this, rendition || undefined)
      },
      onPiped: (stream) => {
        settings.onPiped?.(stream)
        if (feeders.has(stream)) this.awaitCheck(stream)
        ;(stream as EventEmitter).once(errorMonitor, (thrown) => this.noteLaterError(thrown))
      },
      onFailed: (failure) => {
        settings.onFailed?.(failure)
        this.noteFailure(failure)
      },
      close: () => {
        settings.close?.()
        this.isClosed = true
        this.hearOut(this, settings)
      },
    }
  }

  awaitCheck(stream: object): void {
    feeders.get(stream)!.add(this)
    this.checks.add(stream)
  }

  noteFailure(failure: Failure): void {
    this.run.errors.push(reportOf(failure))
  }

  /** A stream has ended. A build that has failed does not wait for its checks, which may never end. */
  hearOut(stream: object, { reporter }: PageStreamSettings): void {
    const { run, checks } = this
    run.warnings.push(...(reporter?.log.list() ?? []))
    checks.delete(stream)
    const isDone = this.isClosed && this.hasAllSources && checks.size === 0
    if (isDone || run.errors.length > 0) this.journal.noteOver(run)
  }

  /** That of another plugin, such as a minifier. Streams also pass our own error on to each other. */
  private noteLaterError(thrown: Error & { plugin?: string }): void {
    if (this.run.errors.length > 0) return
    const report = reportOf({ thrown })
    const reason = thrown?.plugin ? `${thrown.plugin}: ${report.reason}` : report.reason
    this.run.errors.push({ ...report, reason })
    this.journal.noteOver(this.run)
  }
}

function followedCheck(settings: PageStreamSettings): PageStream {
  const builds = new Set<FollowedBuild>()
  const stream: PageStream = new PageStream({
    ...settings,
    see(file) {
      settings.see?.(file)
      // Behind a wrapper such as gulp-if, only a file leads to its build.
      const { build, rendition } = followed.get(file) ?? {}
      build?.deref()?.awaitCheck(stream)
      rendition?.checkedAs.add(file.relative.replaceAll(sep, '/'))
    },
    onFailed: (failure) => builds.forEach((build) => build.noteFailure(failure)),
    close: () => builds.forEach((build) => build.hearOut(stream, settings)),
  })
  feeders.set(stream, builds)
  return stream
}

/** From now on, each cache has a journal of its builds. */
export function keepJournals(): void {
  followers.ofRender = (cache, options) => new FollowedBuild(Journal.of(cache), options)
  followers.ofCheck = followedCheck
}
