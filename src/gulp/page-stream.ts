import { Transform, type TransformCallback } from 'node:stream'
import type Vinyl from 'vinyl'
import { Fault } from '../errors/fault.js'
import { pending } from '../runtime/async/promises.js'
import type { Failure } from '../site/stages.js'
import { Ending, type EndingSettings } from './ending/ending.js'
import { restoreBytes, textOf } from './page-text.js'
import { outputStyle } from './plugin-error.js'
import { addWarnings } from './vinyl.js'
import type { Reporter } from '../warnings/reporter.js'

/**
 * Files to emit, and the failures of those that could not be made. The next is asked for when there is room for it.
 * gulp's domain makes every promise dear, so these are sync. A generator that has to wait yields a promise, and gets its value.
 */
export type Outcomes = Iterable<Vinyl | Failure | PromiseLike<unknown>>

type Pending = Generator<Vinyl | Failure | PromiseLike<unknown>, void, unknown>
type Step = ReturnType<Pending['next']>

/** Waits until the emitted files have gone as far as they can before the end of the stream, or until `isEnough`. */
export type AtRest = (isEnough: () => boolean) => Promise<void>

export interface PageStreamSettings extends EndingSettings {
  /** Runs once, before the first file. If it fails, no page is made. */
  prepare?(): unknown
  /** Looks at each file, whatever its contents are. */
  see?(file: Vinyl): void
  /** What a text file becomes. Without it, all files pass through as they are. */
  each?(file: Vinyl.BufferFile, text: string): Outcomes
  /** A file that is text and yet no page. */
  isAsset?(file: Vinyl.BufferFile): boolean
  /** What any other file becomes. By default it passes through. */
  other?(file: Vinyl): Outcomes
  /** What can be made only when all files have come. It hears whether any of those has failed. */
  last?(hasFailed: boolean, atRest: AtRest): Outcomes
  /** Runs when no more files will come, also after a failure. */
  close?(): void
  /** Has the warnings to be printed at the end. */
  reporter?: Reporter | undefined
  /** Otherwise a page with a NUL in it is an error. */
  allowsNul?: boolean
}

const isFailure = (outcome: Vinyl | Failure): outcome is Failure =>
  !('history' in outcome) && 'thrown' in outcome

/** The one transform behind all the plugins. Files go through one at a time, in order. */
export class PageStream extends Transform {
  private readonly ending: Ending
  private isReady: boolean | undefined
  private hasRoom = true
  /** Goes on once the reader wants more. */
  private onDemand: (() => void) | undefined

  constructor(private readonly settings: PageStreamSettings) {
    super({ objectMode: true })
    this.ending = new Ending(this, { ...settings, mayFailLate: settings.reporter?.hasErrors })
  }

  override _transform(file: Vinyl, _encoding: BufferEncoding, done: TransformCallback): void {
    this.send(() => this.outcomesOf(file), file.history?.[0] ?? file.path, done)
  }

  override _flush(done: TransformCallback): void {
    const atRest: AtRest = (isEnough) => new Promise((go) => this.ending.progress.whenAtRest(go, isEnough))
    this.send(
      () => this.settings.last?.(this.ending.hasFailed, atRest) ?? [],
      undefined,
      () => {
        this.close()
        this.ending.finish(done)
      },
    )
  }

  override _read(size: number): void {
    this.hasRoom = true
    if (this.onDemand) process.nextTick(this.onDemand)
    this.onDemand = undefined
    super._read(size)
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.writableFinished) this.close()
    done(error)
  }

  private close(): void {
    const { close, reporter } = this.settings
    close?.()
    const warnings = reporter?.log.take(outputStyle)
    if (warnings) console.warn(warnings)
  }

  private outcomesOf(file: Vinyl): Outcomes {
    if (typeof file.isBuffer !== 'function') throw new Fault('expected a Vinyl file, as gulp.src() gives')
    const { see, each, isAsset, other, reporter, allowsNul } = this.settings
    if (file.isBuffer()) restoreBytes(file)
    see?.(file)
    if (!each) return [file]
    if (file.isStream()) {
      throw new Fault(
        'streams are not supported as contents. Remove "buffer: false" from gulp.src(), or use vinyl-buffer',
      )
    }
    const text = file.isBuffer() ? textOf(file, allowsNul, isAsset?.(file)) : undefined
    if (text !== undefined) return each(file as Vinyl.BufferFile, text)
    if (reporter) addWarnings(file, [])
    return other?.(file) ?? [file]
  }

  private send(make: () => Outcomes, page: string | undefined, done: () => void): void {
    const outcomes = this.outcomes(make, page)
    const first = outcomes.next()
    if (first.done) done()
    else this.pushAll(outcomes, first, done)
  }

  private *outcomes(make: () => Outcomes, page: string | undefined): Pending {
    if (!(this.isReady ??= (yield this.prepare()) as boolean)) return
    try {
      yield* make() as Pending
    } catch (thrown) {
      yield { page, thrown }
    }
  }

  private pushAll(outcomes: Pending, first: Step, done: () => void): void {
    const resume = (next: () => Step): void =>
      this.destroyed ? void outcomes.return() : this.pushAll(outcomes, next(), done)
    for (let step = first; !step.done; step = outcomes.next()) {
      const { value } = step
      if (pending(value)) {
        return void value.then(
          (result) => resume(() => outcomes.next(result)),
          (thrown: unknown) => resume(() => outcomes.throw(thrown)),
        )
      }
      if (!this.hasRoom) return void (this.onDemand = () => resume(() => step))
      this.pass(value)
      if (this.destroyed) return void outcomes.return()
    }
    // What other streams throw must not become a rejection.
    process.nextTick(done)
  }

  private pass(outcome: Vinyl | Failure): void {
    if (this.destroyed) return
    try {
      if (isFailure(outcome)) return this.ending.report(outcome)
      this.ending.note(outcome)
      this.hasRoom = this.push(outcome)
    } catch (error) {
      // A later stream has thrown it, so it is no fault of the page.
      this.destroy(error as Error)
    }
  }

  private async prepare(): Promise<boolean> {
    this.ending.begin()
    try {
      await this.settings.prepare?.()
      return true
    } catch (thrown) {
      this.ending.reportNow({ thrown })
      return false
    }
  }
}
