// When a stream emits its error, and what that does to the task. architecture.md states the rule.
import { errorMonitor } from 'node:events'
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { Failure } from '../../site/stages.js'
import { Downstream, keepErrorsFromSources, type Listeners } from './neighbours.js'
import { annotateFailure, pageError, pagesError } from '../plugin-error.js'
import { Progress } from './progress.js'
import { failProcess, Task } from './task.js'

export interface EndingSettings extends Listeners {
  keepGoing?: boolean
  /** A failure may come after the last file. */
  mayFailLate?: boolean
  /** Hears of each file just before the stream emits it. */
  onSent?(file: Vinyl): void
  onFailed?(failure: Failure): void
  /** Runs if the streams after this one have taken every file to their end, as far as a wrapper lets them be seen. */
  onDelivered?(isOutOfSight: boolean): void
}

export class Ending {
  hasFailed = false
  readonly progress: Progress
  private task = Task.current
  private readonly downstream: Downstream
  /** With `keepGoing`: those whose error is yet to be emitted. */
  private readonly failures: Failure[] = []
  private readonly annotated = new Set<string>()

  constructor(
    private readonly stream: Transform,
    private readonly settings: EndingSettings,
  ) {
    const { keepGoing, mayFailLate, onDelivered } = settings
    keepErrorsFromSources(stream)
    this.downstream = new Downstream(stream, settings)
    this.progress = new Progress(
      stream,
      this.downstream,
      this.task,
      !!(keepGoing || mayFailLate || onDelivered),
    )
  }

  /** A stream that was made ahead belongs to the task that feeds it. */
  begin(): void {
    this.task ??= Task.current
  }

  /** gulp-plumber keeps the pipe whole, reports errors itself, and expects the stream to go on. */
  private get isPlumbed(): boolean {
    return '_plumbed' in this.stream
  }

  note(file: Vinyl): void {
    this.settings.onSent?.(file)
    this.progress.note(file)
  }

  report(failure: Failure): void {
    this.hasFailed = true
    this.settings.onFailed?.(failure)
    annotateFailure(failure, this.annotated)
    if (!this.settings.keepGoing && !failure.isLate) return this.reportNow(failure)
    // Another error may end the task before this one is due.
    if (this.failures.push(failure) === 1 && !this.isPlumbed && this.task?.canFail)
      this.task.failAtEnd(() => this.errorAtEndOfTask())
  }

  reportNow(failure: Failure): void {
    if (this.isPlumbed) this.stream.emit('error', pageError(failure))
    else this.stop(pageError(failure))
  }

  /** Every file has been pushed. With `keepGoing` the error waits for them, since it tears the pipe down. */
  finish(done: () => void): void {
    this.progress.hasAllFiles = true
    if (this.isPlumbed && this.failures.length > 0) this.stream.emit('error', this.takeError())
    if (this.failures.length === 0) this.end(done)
    else this.progress.whenAtRest(() => this.stream.destroyed || this.failAtRest(done))
  }

  private failAtRest(done: () => void): void {
    const { downstream, task } = this
    const { isHidden, hasTransforms } = downstream
    if (task?.canFail && task.hasReturnedStream) return this.end(done)
    // A wrapper that has seen the end passes no error on, but a plugin that holds files needs the end.
    const needsEnd = isHidden ? (hasTransforms || !!task) && !this.progress.hasArrived : hasTransforms
    if (!needsEnd) {
      if (!downstream.error) this.settings.onDelivered?.(isHidden)
      return this.stop(this.takeError()!)
    }
    this.end(done)
    if (isHidden && task?.canFail) task.failIfStuck(pagesError(this.failures), true)
    else this.whenFinished(() => this.emitAfterEnd(isHidden))
  }

  private emitAfterEnd(isHidden: boolean): void {
    const error = this.takeError()
    if (!error) return
    if (isHidden && this.task) failProcess(error)
    else if (isHidden) console.error(error)
    if (this.downstream.error) return this.failBeside(error)
    const judge = this.judgeOf(error)
    this.stream.emit('error', error)
    judge()
  }

  /** The task has ended with the error still due, so none of its code can have heard it. */
  private errorAtEndOfTask(): Error | undefined {
    const { stream } = this
    const error = this.takeError()
    if (!error) return undefined
    // The task may be ending with another error, which this one must not replace.
    if (!stream.readableEnded || this.downstream.error) return void this.failBeside(error)
    if (stream.listenerCount('error') === 0) return error
    const hasEnded = this.watchForEnd()
    this.task!.expect(error)
    stream.emit('error', error)
    return hasEnded() ? void failProcess(error) : error
  }

  /** Another error has come first. Node's `.pipe()` swallows one of gulp 4's `gulp.dest`, so that is printed too. */
  private failBeside(error: Error): void {
    const { error: first, isAwaited } = this.downstream
    if (first && !isAwaited) failProcess(first)
    failProcess(error)
  }

  private takeError(): Error | undefined {
    return this.failures.length > 0 ? pagesError(this.failures.splice(0)) : undefined
  }

  private stop(error: Error): void {
    this.stream.prependOnceListener('close', this.judgeOf(error))
    this.stream.destroy(error)
  }

  /** The result tells whether a handler of the coming error has called `this.emit('end')`. */
  private watchForEnd(): () => boolean {
    let hasEnded = false
    this.stream.once(errorMonitor, () => this.stream.once('end', () => (hasEnded = true)))
    return () => hasEnded
  }

  /** Call it before an error is emitted, and its result afterwards. With no task, the event is all there is. */
  private judgeOf(error: Error): () => void {
    const { task } = this
    if (!task) return () => {}
    const { canFail, hasReturnedStream } = task
    const { isAwaited } = this.downstream
    const hasEnded = this.watchForEnd()
    task.expect(error)
    if (canFail && hasReturnedStream) task.failAtEnd(() => (hasEnded() ? undefined : error))
    return () => {
      if (hasEnded() || (!canFail && !isAwaited)) failProcess(error)
      else if (canFail && hasReturnedStream) setImmediate(() => task.fail(error))
      else if (task.canFail) task.failIfStuck(error, isAwaited)
    }
  }

  private whenFinished(callback: (isComplete: boolean) => void): void {
    this.downstream.whenFinished(() => this.progress.hasArrived, callback)
  }

  private end(done: () => void): void {
    const { stream, downstream, task, settings } = this
    const { isHidden } = downstream
    const deliver = (isComplete: boolean): unknown =>
      isComplete && !downstream.error && settings.onDelivered!(isHidden)
    // Inside a wrapper, only the task knows when the last file is written, and whether a later stream has failed.
    if (settings.onDelivered && task?.canFail && isHidden)
      task.beforeEnd((fail) => deliver(!!fail && stream.readableEnded))
    else if (settings.onDelivered && !(isHidden && task?.hasFailed)) this.whenFinished(deliver)
    done()
  }
}
