import type { Domain } from 'node:domain'

type Fail = (error: Error) => void

/**
 * The gulp task that a stream was made in. gulp runs each task in a domain, whose one error listener ends the task.
 * That reaches gulp from inside any wrapper, whatever the streams around it do with an error.
 */
export class Task {
  private readonly end: Fail | undefined
  /** The errors that have come to the domain. */
  readonly errors = new Set<unknown>()

  private constructor(private readonly domain: Domain) {
    this.end = domain.listeners('error').at(-1) as Fail | undefined
  }

  static of(stream: object): Task | undefined {
    const { domain } = stream as { domain?: Domain | null }
    return domain ? new Task(domain) : undefined
  }

  get isRunning(): boolean {
    return this.domain.listeners('error').includes(this.end!)
  }

  /** Then it has no code left that could catch an error. */
  get hasReturnedStream(): boolean {
    return this.domain.members.length > 0
  }

  /** Streams pass one error on to each other, and a second arrival at a task that has ended would crash a watcher. */
  expect(error: Error): void {
    if (!this.isRunning) return
    this.domain.prependListener('error', (arrived: Error) => {
      this.errors.add(arrived)
      const isEcho = arrived === error || /premature/i.test(arrived?.message)
      if (!isEcho && !this.isRunning) console.error(arrived)
    })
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
