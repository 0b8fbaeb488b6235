// How a stream ends: with its errors printed once, and with a failed task or exit code unless somebody has caught them.
import type { Transform } from 'node:stream'
import type { Failure } from '../site/stages.js'
import { Downstream, keepErrorsFromSources } from './neighbours.js'
import { pageError, pagesError, reminderOf } from './plugin-error.js'
import { printOnce, watchPrinting } from './printing.js'
import { Task } from './task.js'

export interface EndingSettings {
  keepGoing?: boolean
  /** Runs if the streams after this one have taken every file to their end. */
  onDelivered?(): void
}

const PATIENCE_MS = 1000

/** The last resort, for an error that can no longer fail a task. */
function failProcess(error: Error): void {
  printOnce(error)
  process.exitCode ||= 1
}

export class Ending {
  hasFailed = false
  /** A `for await` reads the stream, and has to meet the error in place of the end. */
  isIterated = false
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
    this.downstream = new Downstream(stream)
  }

  /** gulp-plumber keeps the pipe whole, reports errors itself, and expects the stream to go on. */
  private get isPlumbed(): boolean {
    return '_plumbed' in this.stream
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

  /** Every file has been pushed. An error has to wait until they are written, since it tears the pipe down. */
  finish(done: () => void): void {
    const { stream, downstream, task } = this
    const { onDelivered } = this.settings
    if (this.failures.length > 0) this.due = pagesError(this.failures)
    if (this.due && this.isPlumbed) stream.emit('error', this.takeDue())
    if (!this.due && !onDelivered) return done()
    const isInTask = !!task?.isRunning && !this.isIterated
    // Inside a wrapper, only the task knows when the last file is written.
    const isLeftToTask =
      isInTask && (task!.hasReturnedStream || (downstream.isOpen && !downstream.isInPipeline))
    if (isInTask) this.finishWithTask(task!, isLeftToTask)
    if (isLeftToTask) return done()
    if (this.due && !downstream.hasTransforms) {
      return downstream.whenTaken(() => {
        onDelivered?.()
        if (this.due) this.stop(this.takeDue()!)
      })
    }
    downstream.whenFinished((isComplete) => {
      if (isComplete) onDelivered?.()
      if (this.due) downstream.whenTaken(() => this.due && this.emitLate(this.takeDue()!))
    })
    // With an error to come, only the readable side ends, so that `pipeline()` goes on waiting.
    if (this.due) stream.push(null)
    else done()
  }

  private takeDue(): Error | undefined {
    const { due } = this
    this.due = undefined
    return due
  }

  private finishWithTask(task: Task, marksDelivery: boolean): void {
    const onExit = (): void => this.due && failProcess(this.due)
    if (this.due) process.once('exit', onExit)
    task.beforeEnd((fail) => {
      process.off('exit', onExit)
      if (fail && marksDelivery && this.stream.readableEnded) this.settings.onDelivered?.()
      const error = this.takeDue()
      if (!error) return
      this.prepareFor(error)
      this.stream.emit('error', error)
      if (fail) fail(reminderOf(error))
      else failProcess(error)
    })
  }

  private emitLate(error: Error): void {
    const { stream, downstream } = this
    const isTornDown = this.prepareFor(error)
    // A wrapper that has seen the end of the stream passes no error on. Only a `pipeline()` would still be waiting.
    const isLost = downstream.isOpen && !downstream.isInPipeline
    stream.emit('error', error)
    if (isLost) setImmediate(failProcess, error)
    else this.followUp(error, false, isTornDown)
    stream.destroy()
  }

  private stop(error: Error): void {
    const isTornDown = this.prepareFor(error)
    let hasEnded = false
    this.stream.prependOnceListener('error', () => this.stream.once('end', () => (hasEnded = true)))
    this.stream.prependOnceListener('close', () => this.followUp(error, hasEnded, isTornDown))
    this.stream.destroy(error)
  }

  private prepareFor(error: Error): () => boolean {
    this.task?.expect(error)
    watchPrinting(error)
    return this.downstream.watchTeardown()
  }

  /** The error has been emitted. A handler may have only logged it, and a wrapper may have swallowed it. */
  private followUp(error: Error, hasEnded: boolean, isTornDown: () => boolean): void {
    const { task, downstream } = this
    if (!task || task.receiverOf(error) === 'gulp') return
    const isUncaught =
      task.receiverOf(error) === 'nobody' || task.hasReturnedStream || (downstream.isClosed && !isTornDown())
    // A handler that ends the stream wants the task to go on, as before a watcher starts.
    if (hasEnded || (isUncaught && !task.isRunning)) return failProcess(error)
    if (isUncaught) return this.failTask(task, error)
    if (isTornDown() || !task.isRunning) return
    // Whether `pipeline()` has the error shows only in whether the task comes to its end.
    const giveUp = (): void => task.fail(reminderOf(error))
    const timer = setTimeout(printOnce, PATIENCE_MS, error).unref()
    process.once('beforeExit', giveUp)
    task.beforeEnd(() => (clearTimeout(timer), process.off('beforeExit', giveUp)))
  }

  /** A handler on a wrapper gets the error a moment later. The task must not end well before that. */
  private failTask(task: Task, error: Error): void {
    let isDone = false
    const timer = setImmediate(() => ((isDone = true), task.fail(reminderOf(error))))
    task.beforeEnd((fail) => {
      clearImmediate(timer)
      if (fail) fail(reminderOf(error))
      else if (!isDone && task.receiverOf(error) !== 'gulp') failProcess(error)
    })
  }
}
