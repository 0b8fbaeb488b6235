import { Transform, type TransformCallback } from 'node:stream'
import type Vinyl from 'vinyl'
import { Fault } from '../errors/fault.js'
import { pending } from '../runtime/promises.js'
import { textOf } from './page-text.js'
import { Downstream, failAbandonedTask, keepErrorsFromSources } from './piping.js'
import { pageError, pagesError, type Failure } from './plugin-error.js'

export type Awaitable<Value> = Value | PromiseLike<Value>

/** One page to be made. */
export interface Job {
  /** It returns a promise only if it has to wait, and nothing for a page that is dropped. */
  render(): Awaitable<Vinyl | undefined>
  /** The file that it is made from, where that is not the one now passing. */
  source?: string
  /** Tells the page from others of the same file. */
  output?: string
}

export interface PageStreamSettings {
  /** Runs once, before the first file. If it fails, no page is made. */
  prepare?(): unknown
  /** The pages of a file. They are rendered only as fast as they are read. */
  plan(file: Vinyl.BufferFile, text: string): Awaitable<Iterable<Job>>
  /** The pages that can be made only when all files have come. It hears whether any of those has failed. */
  planLast?(hasFailed: boolean): Iterable<Job>
  /** Runs when no more files will come, also after a failure. */
  close?(): void
  /** Runs when every page has been made. */
  onEnd?(): void
  /** Runs if the streams after this one have taken every page to their end. */
  onDelivered?(): void
  keepGoing?: boolean
  /** Otherwise a binary file passes through. */
  dropsBinaryFiles?: boolean
}

/** Calls one of the two handlers with the outcome of `work`, at once if it can. */
function attempt<Result>(
  work: () => Awaitable<Result>,
  succeed: (result: Result, hasWaited: boolean) => void,
  fail: (thrown: unknown, hasWaited: boolean) => void,
): void {
  let result: Awaitable<Result>
  try {
    result = work()
  } catch (thrown) {
    return fail(thrown, false)
  }
  if (!pending(result)) return succeed(result, false)
  // What downstream code throws must not become a rejection.
  ;(result as PromiseLike<Result>).then(
    (value) => process.nextTick(succeed, value, true),
    (thrown: unknown) => process.nextTick(fail, thrown, true),
  )
}

/** The one transform behind all the plugins. Pages go through one at a time, in order. */
export class PageStream extends Transform {
  private readonly failures: Failure[] = []
  private readonly downstream: Downstream | undefined
  private stage: 'new' | 'ready' | 'broken' = 'new'
  private hasFailed = false
  /** Goes on with a file's pages once the reader wants more. */
  private onDemand: (() => void) | undefined

  constructor(private readonly settings: PageStreamSettings) {
    super({ objectMode: true })
    keepErrorsFromSources(this)
    failAbandonedTask(this)
    this.downstream = settings.keepGoing || settings.onDelivered ? new Downstream(this) : undefined
  }

  override _transform(file: Vinyl, _encoding: BufferEncoding, done: TransformCallback): void {
    this.oncePrepared(done, () => {
      const page = file.path
      attempt(
        () => this.plan(file),
        (jobs) => this.pump(page, jobs[Symbol.iterator](), done),
        (thrown) => this.survives({ page, thrown }, done) && done(),
      )
    })
  }

  override _read(size: number): void {
    const { onDemand } = this
    this.onDemand = undefined
    if (onDemand) onDemand()
    else super._read(size)
  }

  override _flush(done: TransformCallback): void {
    this.oncePrepared(done, () => {
      const jobs = this.settings.planLast?.(this.hasFailed) ?? []
      this.pump(undefined, jobs[Symbol.iterator](), (error) => (error ? done(error) : this.finish(done)))
    })
  }

  private finish(done: TransformCallback): void {
    const { downstream, settings } = this
    settings.close?.()
    settings.onEnd?.()
    if (!downstream) return done()
    const error = this.failures.length > 0 ? pagesError(this.failures) : undefined
    if (error && !downstream.hasTransforms) {
      return downstream.whenTaken(() => {
        settings.onDelivered?.()
        done(error)
      })
    }
    downstream.whenFinished((isComplete) => {
      if (isComplete) settings.onDelivered?.()
      if (error) this.emit('error', error)
    })
    done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.writableFinished) this.settings.close?.()
    done(error)
  }

  private oncePrepared(done: TransformCallback, proceed: () => void): void {
    // @outOfLine
    if (this.stage === 'ready') return proceed()
    if (this.stage === 'broken') return done()
    attempt(
      () => this.settings.prepare?.(),
      () => {
        this.stage = 'ready'
        proceed()
      },
      (thrown) => {
        this.stage = 'broken'
        if (this.report(pageError({ thrown }), done)) done()
      },
    )
  }

  private plan(file: Vinyl): Awaitable<Iterable<Job>> {
    // @outOfLine
    if (typeof file.isBuffer !== 'function') throw new Fault('expected a Vinyl file, as gulp.src() gives')
    if (file.isStream()) {
      throw new Fault(
        'streams are not supported as contents. Remove "buffer: false" from gulp.src(), or use vinyl-buffer',
      )
    }
    const text = file.isBuffer() ? textOf(file) : undefined
    if (text !== undefined) return this.settings.plan(file as Vinyl.BufferFile, text)
    return file.isBuffer() && this.settings.dropsBinaryFiles ? [] : [{ render: () => file }]
  }

  /** Renders a file's pages in a loop, which it leaves to wait for a page or for the reader. */
  private pump(
    page: string | undefined,
    jobs: Iterator<Job>,
    done: TransformCallback,
    first = jobs.next(),
  ): void {
    let next = first
    const resume = (): void => this.pump(page, jobs, done, next)
    let goesOn = true
    while (goesOn && !this.destroyed) {
      if (next.done) return done()
      const job = next.value
      goesOn = false
      const proceed = (hasWaited: boolean, isWanted = true): void => {
        next = jobs.next()
        if (!isWanted && !next.done) this.onDemand = resume
        else if (hasWaited) resume()
        else goesOn = true
      }
      attempt(
        job.render,
        (rendered, hasWaited) => proceed(hasWaited, rendered === undefined || this.push(rendered)),
        (thrown, hasWaited) =>
          this.survives({ page: job.source ?? page, thrown, output: job.output }, done) && proceed(hasWaited),
      )
    }
  }

  private survives(failure: Failure, done: TransformCallback): boolean {
    this.hasFailed = true
    if (!this.settings.keepGoing) return this.report(pageError(failure), done)
    this.failures.push(failure)
    return true
  }

  /** False if the error has ended the stream. gulp-plumber keeps the pipe whole, and expects it to go on. */
  private report(error: Error, done: TransformCallback): boolean {
    const isPlumbed = '_plumbed' in this
    if (isPlumbed) this.emit('error', error)
    else done(error)
    return isPlumbed
  }
}
