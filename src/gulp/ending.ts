// How a stream ends: with its errors printed once, and with a failed task or exit code unless somebody has caught them.
import type { Transform } from 'node:stream'
import type { Failure } from '../site/source.js'
import { Downstream, keepErrorsFromSources } from './neighbours.js'
import { pageError, pagesError, reminderOf, wasRead } from './plugin-error.js'
import { Task } from './task.js'

export interface EndingSettings {
  keepGoing?: boolean
  /** Runs if the streams after this one have taken every file to their end. */
  onDelivered?(): void
}

const PATIENCE_MS = 1000

function printUnlessRead(error: Error): void {
  if (!wasRead(error)) console.error(String(error))
}

/** The last resort, for an error that can no longer fail a task. */
function failProcess(error: Error): void {
  printUnlessRead(error)
  process.exitCode ||= 1
}

export class Ending {
  hasFailed = false
  /** A `for await` reads the stream, and has to meet the error in place of the end. */
  isIterated = false
  private readonly task: Task | undefined
  private readonly downstream: Downstream
  private readonly failures: Failure[] = []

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
    let error = this.failures.length > 0 ? pagesError(this.failures) : undefined
    if (error && this.isPlumbed) error = void stream.emit('error', error)
    if (!error && !onDelivered) return done()
    if (task?.isRunning && !this.isIterated && (task.hasReturnedStream || downstream.isOpen)) {
      this.finishWithTask(task, error)
      done()
    } else if (error && !downstream.hasTransforms) {
      downstream.whenTaken(() => (onDelivered?.(), this.stop(error)))
    } else {
      downstream.whenFinished((isComplete) => {
        if (isComplete) onDelivered?.()
        if (error) downstream.whenTaken(() => this.emitLate(error))
      })
      // With an error to come, only the readable side ends, so that `pipeline()` goes on waiting.
      if (error) stream.push(null)
      else done()
    }
  }

  /** Only the task knows when the last file is written. */
  private finishWithTask(task: Task, error: Error | undefined): void {
    let isTaken = false
    this.stream.once('end', () => (isTaken = true))
    if (error) task.expect(error)
    const onExit = (): void => error && failProcess(error)
    process.once('exit', onExit)
    task.beforeEnd((fail) => {
      process.off('exit', onExit)
      if (fail && isTaken) this.settings.onDelivered?.()
      if (!error) return
      this.stream.emit('error', error)
      if (fail) fail(reminderOf(error))
      else failProcess(error)
    })
  }

  /** A wrapper that has seen the end of the stream may no longer pass an error on. */
  private emitLate(error: Error): void {
    const { task, stream, downstream } = this
    task?.expect(error)
    stream.emit('error', error)
    if (downstream.isOpen && !downstream.isTornDown)
      process.once('exit', () => wasRead(error) || failProcess(error))
    this.followUp(error, false)
    stream.destroy()
  }

  private stop(error: Error): void {
    let hasEnded = false
    this.task?.expect(error)
    this.stream.prependOnceListener('error', () => this.stream.once('end', () => (hasEnded = true)))
    this.stream.prependOnceListener('close', () => this.followUp(error, hasEnded))
    this.stream.destroy(error)
  }

  /** The error has been emitted. A handler may have only logged it, and a wrapper may have swallowed it. */
  private followUp(error: Error, hasEnded: boolean): void {
    const { task, downstream } = this
    if (!task || task.errors.has(error)) return
    const isUncaught = task.hasReturnedStream || downstream.isLeftWaiting
    // A handler that ends the stream wants the task to go on, as before a watcher starts.
    if (hasEnded || (isUncaught && !task.isRunning)) return failProcess(error)
    if (isUncaught) return task.fail(reminderOf(error))
    if (downstream.isTornDown || !task.isRunning) return
    // Whether `pipeline()` has the error shows only in whether the task comes to its end.
    const giveUp = (): void => task.fail(reminderOf(error))
    const timer = setTimeout(printUnlessRead, PATIENCE_MS, error).unref()
    process.once('beforeExit', giveUp)
    task.beforeEnd(() => (clearTimeout(timer), process.off('beforeExit', giveUp)))
  }
}
