// When a stream emits its error. With `keepGoing` that is after the good pages are written, since an error tears the pipe down.
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { Failure } from '../site/stages.js'
import { Downstream, keepErrorsFromSources, rejectsOnError } from './neighbours.js'
import { pageError, pagesError, reminderOf } from './plugin-error.js'
import { printOnce, wasPrinted, watchPrinting } from './printing.js'
import { Progress } from './progress.js'
import { Task } from './task.js'
import { failProcess, Verdict } from './verdict.js'

export interface EndingSettings {
  keepGoing?: boolean
  /** Hears of each file that a later stream is given, as far as `.pipe()` shows those streams. */
  onPassed?(file: Vinyl): void
  /** Runs if the streams after this one have taken every file to their end. */
  onDelivered?(): void
}

export class Ending {
  hasFailed = false
  /** A `for await` reads the stream, and has to meet the error in place of the end. */
  isIterated = false
  readonly progress: Progress
  private readonly task: Task | undefined
  private readonly downstream: Downstream
  private readonly failures: Failure[] = []
  /** With `keepGoing`: the error that is yet to be emitted. */
  private due: Error | undefined

  constructor(
    private readonly stream: Transform,
    private readonly settings: EndingSettings,
  ) {
    keepErrorsFromSources(stream)
    this.task = Task.of(stream)
    this.downstream = new Downstream(stream, settings.onPassed)
    this.progress = new Progress(stream, this.downstream, !!(settings.keepGoing || settings.onDelivered))
    this.task?.addBranch(this.progress)
  }

  /** gulp-plumber keeps the pipe whole, reports errors itself, and expects the stream to go on. */
  private get isPlumbed(): boolean {
    return '_plumbed' in this.stream
  }

  /** The task whose end is the end of this build. */
  private get ownTask(): Task | undefined {
    const { task } = this
    return task?.isRunning && !task.isWatching && !this.isIterated ? task : undefined
  }

  report(failure: Failure): void {
    if (this.settings.keepGoing) this.failures.push(failure)
    else this.reportNow(failure)
    this.hasFailed = true
  }

  reportNow(failure: Failure): void {
    if (this.isPlumbed) this.stream.emit('error', pageError(failure))
    else this.stop(pageError(failure))
  }

  /** Every file has been pushed. */
  finish(done: () => void): void {
    const { stream, downstream, task } = this
    this.progress.hasAllFiles = true
    if (this.failures.length > 0) this.due = pagesError(this.failures)
    if (this.due && this.isPlumbed) stream.emit('error', this.takeDue())
    if (!this.due) return this.end(done)
    if (!task && !downstream.hasTransforms) return this.failInPlaceOfEnd()
    this.failOwnTaskAtItsEnd()
    this.whenAtRest(() => this.fail(done))
  }

  private fail(done: () => void): void {
    const { stream, downstream, progress } = this
    // gulp's own wait for the stream is exact, whatever lies in between.
    if (this.ownTask?.awaitsStream) return this.end(done)
    // A wrapper that has seen the end passes no error on, and a promise that has seen it is settled.
    const isDeafAfterEnd =
      !downstream.isAwaited && (downstream.isHidden || downstream.isInPipeline || rejectsOnError(stream))
    const needsNoEnd = !downstream.hasTransforms && !downstream.isHidden
    if (this.isIterated || needsNoEnd || (isDeafAfterEnd && progress.hasArrived)) this.failInPlaceOfEnd()
    else if (downstream.isHidden && this.task) this.failPastWrapper(done)
    else this.failAfterEnd()
  }

  private end(done: () => void): void {
    this.noteDelivery()
    done()
  }

  private noteDelivery(): void {
    const { onDelivered } = this.settings
    if (!onDelivered) return
    const { stream, downstream, ownTask } = this
    // Inside a wrapper, only the task knows when the last file is written.
    if (ownTask && (ownTask.awaitsStream || downstream.isHidden))
      ownTask.beforeEnd((fail) => fail && stream.readableEnded && onDelivered())
    else downstream.whenFinished((isComplete) => isComplete && onDelivered())
  }

  private failInPlaceOfEnd(): void {
    this.downstream.whenTaken(() => {
      this.settings.onDelivered?.()
      if (this.due) this.stop(this.takeDue()!)
    })
  }

  /** Later plugins may hold their files until the end. Only the readable side ends, so that `pipeline()` goes on waiting. */
  private failAfterEnd(): void {
    const { stream, downstream } = this
    const emit = (): void => {
      const error = this.takeDue()
      if (!error) return
      const verdict = new Verdict(error, stream, downstream, this.task)
      stream.emit('error', error)
      verdict.afterEnd()
      stream.destroy()
    }
    this.noteDelivery()
    // A chain of `.pipe()` is about to tell its task that all is well, so there the error cannot wait.
    downstream.whenFinished(() =>
      downstream.isAwaited || downstream.isHidden
        ? this.whenAtRest(() => downstream.whenTaken(emit))
        : emit(),
    )
    stream.push(null)
  }

  /** Something beyond the wrapper holds files until the end, after which no handler can be reached. */
  private failPastWrapper(done: () => void): void {
    if (this.ownTask) printOnce(this.due!)
    else failProcess(this.takeDue()!)
    this.end(done)
  }

  /** Neither the task nor the process may end well while the error is due. */
  private failOwnTaskAtItsEnd(): void {
    const task = this.ownTask
    if (!task) return
    const onExit = (): void => this.due && failProcess(this.due)
    process.once('exit', onExit)
    task.beforeEnd((fail) => {
      process.off('exit', onExit)
      const error = this.takeDue()
      if (!error) return
      task.expect(error)
      watchPrinting(error)
      if (!wasPrinted(error)) this.stream.emit('error', error)
      if (fail) fail(reminderOf(error))
      else failProcess(error)
    })
  }

  /** gulp exits as soon as a task fails, which would cut the writes of its other branches short. */
  private whenAtRest(callback: () => void): void {
    this.progress.whenAtRest(this.task?.branches ?? [], () => this.stream.destroyed || callback())
  }

  private takeDue(): Error | undefined {
    const { due } = this
    this.due = undefined
    return due
  }

  private stop(error: Error): void {
    const { stream } = this
    const isLate = this.progress.hasAllFiles
    const verdict = new Verdict(error, stream, this.downstream, this.task, this.isIterated)
    let hasEnded = false
    stream.prependOnceListener('error', () => stream.once('end', () => (hasEnded = true)))
    stream.prependOnceListener('close', () =>
      hasEnded ? verdict.afterEndByHandler() : verdict.afterStop(isLate),
    )
    stream.destroy(error)
  }
}
