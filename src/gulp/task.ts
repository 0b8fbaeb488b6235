import type { Domain } from 'node:domain'
import { reminderOf } from './plugin-error.js'

type Fail = (error: Error) => void

const tasks = new WeakMap<Domain, Task>()

/**
 * The gulp task that a stream was made in. gulp runs each task in a domain, whose one error listener ends the task.
 * That reaches gulp from inside any wrapper, whatever the streams around it do with an error.
 */
export class Task {
  /** Then it has no code left that could catch an error. */
  hasReturnedStream = false
  private readonly end: Fail | undefined
  /** For each error that is expected: who has had it from the domain so far. */
  private readonly expected = new Map<Error, 'gulp' | 'nobody' | undefined>()

  private constructor(private readonly domain: Domain) {
    this.end = domain.listeners('error').at(-1) as Fail | undefined
    // gulp adds the stream that it waits for.
    const { add } = domain
    domain.add = (stream) => ((this.hasReturnedStream = true), add.call(domain, stream))
  }

  static of(stream: object): Task | undefined {
    const { domain } = stream as { domain?: Domain | null }
    if (domain && !tasks.has(domain)) tasks.set(domain, new Task(domain))
    return domain ? tasks.get(domain) : undefined
  }

  get isRunning(): boolean {
    return this.domain.listeners('error').includes(this.end!)
  }

  /** Streams pass one error on to each other, and its arrival at a task that has ended would crash a watcher. */
  expect(error: Error): void {
    if (this.expected.size === 0)
      this.domain.prependListener('error', (arrived: Error) => this.receive(arrived))
    this.expected.set(error, undefined)
  }

  receiverOf(error: Error): 'gulp' | 'nobody' | undefined {
    return this.expected.get(error)
  }

  private receive(error: Error): void {
    if (this.expected.has(error)) {
      this.expected.set(error, this.receiverOf(error) ?? (this.isRunning ? 'gulp' : 'nobody'))
      // A handler may have logged it on its way here.
      if (this.isRunning) this.end!(reminderOf(error))
    } else if (!this.isRunning && !/premature/i.test(error?.message)) {
      console.error(error)
      process.exitCode ||= 1
    }
  }

  fail(error: Error): void {
    this.domain.emit('error', error)
  }

  /** Calls back just before gulp hears that the task is done. It gets a way to fail the task, unless that has failed. */
  beforeEnd(callback: (fail: Fail | undefined) => void): void {
    const { domain, end } = this
    let hasFailed = false
    const noteFailure = (): void => void (hasFailed = true)
    const onRemoval = (_: string, listener: unknown): void => {
      if (listener !== end && (listener as { listener?: unknown }).listener !== end) return
      domain.off('removeListener', onRemoval).off('error', noteFailure)
      callback(hasFailed ? undefined : end)
    }
    domain.prependListener('error', noteFailure).on('removeListener', onRemoval)
  }
}
