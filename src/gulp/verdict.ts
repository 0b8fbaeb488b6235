// An emitted error may be caught, only logged, or swallowed by a wrapper. Unless it is caught, the build has to fail.
import type { Transform } from 'node:stream'
import { type Downstream, rejectsOnError, watchPipelines } from './neighbours.js'
import { reminderOf } from './plugin-error.js'
import { printOnce, watchPrinting } from './printing.js'
import { isProcessWatching, type Task } from './task.js'

const PATIENCE_MS = 1000

/** The last resort, for an error that has no task to fail. */
export function failProcess(error: Error): void {
  printOnce(error)
  process.exitCode ||= 1
}

/** Make it just before the error is emitted, and call one of its methods afterwards. */
export class Verdict {
  private readonly isTornDown: () => boolean
  private readonly hasReachedPipeline: () => boolean
  private readonly isRejected: boolean
  private readonly wasRunning: boolean
  /** The task has no code left that could catch the error. */
  private readonly cannotBeCaught: boolean

  constructor(
    private readonly error: Error,
    stream: Transform,
    private readonly downstream: Downstream,
    private readonly task: Task | undefined,
    isIterated = false,
  ) {
    task?.expect(error)
    watchPrinting(error)
    this.isTornDown = downstream.watchTeardown()
    this.hasReachedPipeline = watchPipelines(error)
    this.wasRunning = !!task?.isRunning
    this.isRejected = isIterated || rejectsOnError(stream)
    this.cannotBeCaught = !!task?.awaitsStream
  }

  private get isOurs(): boolean {
    return !!this.task && this.task.receiverOf(this.error) !== 'gulp'
  }

  /**
   * The error came in place of the end. A task that still ends well has therefore caught it.
   * It `isLate` if the sources have ended, after which those of gulp 5 swallow the errors of a wrapper.
   */
  afterStop(isLate: boolean): void {
    const { error, task, downstream } = this
    if (task && !this.isOurs) return
    if (task && (this.cannotBeCaught || task.receiverOf(error) === 'nobody')) return this.fail(task, true)
    if (this.isTornDown() || this.isRejected) return
    if (task && downstream.isClosed) this.fail(task, false)
    else if (task || (isLate && downstream.isHidden && downstream.hasTransforms))
      setImmediate(() => this.afterWrapper())
  }

  /** A wrapper has had its turn to pass the error on. */
  private afterWrapper(): void {
    const { error, task } = this
    if (this.hasReachedPipeline() || task?.receiverOf(error) === 'gulp') return
    if (!task || !this.wasRunning || task.isWatching) failProcess(error)
    else if (task.isRunning) this.failIfStuck(task)
  }

  /** The error came after the end, so a task that ends well may never have heard of it. */
  afterEnd(): void {
    const { downstream } = this
    const isHeard = downstream.isInPipeline ? downstream.isAwaited : this.isTornDown()
    if (downstream.isHidden) setImmediate(failProcess, this.error)
    else if (this.isOurs && !isHeard) this.fail(this.task!, true)
  }

  /** A handler that ends the stream wants the task to go on, as before a watcher starts. */
  afterEndByHandler(): void {
    if (this.isOurs) failProcess(this.error)
  }

  /** It waits a turn, in which a handler on a wrapper gets the error, or a promise takes it to a `catch`. */
  private fail(task: Task, evenIfItEnds: boolean): void {
    const { error } = this
    if (!task.isRunning) return failProcess(error)
    if (task.isWatching) return void setImmediate(failProcess, error)
    let isWaiting = true
    const timer = setImmediate(() => {
      isWaiting = false
      task.fail(reminderOf(error))
    })
    task.beforeEnd((fail) => {
      clearImmediate(timer)
      if (evenIfItEnds) fail?.(reminderOf(error))
      // Another error has failed the task first.
      if (!fail && evenIfItEnds && isWaiting && this.isOurs) failProcess(error)
    })
  }

  /** Whether a handler beyond a wrapper has passed the error on shows only in whether the task comes to its end. */
  private failIfStuck(task: Task): void {
    const { error } = this
    const giveUp = (): void => task.fail(reminderOf(error))
    // A process that watches never runs out of work.
    const timer = setTimeout(() => isProcessWatching() && giveUp(), PATIENCE_MS).unref()
    process.once('beforeExit', giveUp)
    task.beforeEnd(() => {
      clearTimeout(timer)
      process.off('beforeExit', giveUp)
    })
  }
}
