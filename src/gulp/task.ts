import type { Domain } from 'node:domain'
import { reminderOf } from './plugin-error.js'
import { printOnce } from './printing.js'
import type { Progress } from './progress.js'

type Fail = (error: Error) => void

const tasks = new WeakMap<Domain, Task>()

/** Node has no public way to learn which domain has started a watcher. */
function watchers(): { domain?: Domain }[] {
  const handles = (process as { _getActiveHandles?(): object[] })._getActiveHandles?.() ?? []
  return handles.filter((handle) => /^(FS|Stat)Watcher$/.test(handle?.constructor?.name))
}

export const isProcessWatching = (): boolean => watchers().length > 0

/**
 * The gulp task that a stream was made in. gulp runs each task in a domain, whose one error listener ends the task.
 * That reaches gulp from inside any wrapper, whatever the streams around it do with an error.
 */
export class Task {
  /** Those of its streams that may still have files on their way. */
  readonly branches = new Set<Progress>()
  private hasReturnedStream = false
  private isKnownToWatch = false
  private readonly end: Fail | undefined
  /** For each error that is expected: who has had it from the domain so far. */
  private readonly expected = new WeakMap<Error, 'gulp' | 'nobody' | undefined>()
  private isListening = false

  private constructor(private readonly domain: Domain) {
    this.end = domain.listeners('error').at(-1) as Fail | undefined
    // gulp adds what the task returns, if that is an emitter.
    const { add } = domain
    domain.add = (result) => {
      this.hasReturnedStream ||= 'pipe' in result
      add.call(domain, result)
    }
  }

  static of(stream: object): Task | undefined {
    const { domain } = stream as { domain?: Domain | null }
    if (!domain) return undefined
    const task = tasks.get(domain) ?? new Task(domain)
    tasks.set(domain, task)
    // On macOS gulp's watcher has no handle that Node lists.
    task.isKnownToWatch ||= /\bat FSWatcher\./.test(new Error().stack ?? '')
    return task
  }

  addBranch(branch: Progress): void {
    for (const other of this.branches) if (other.isOver) this.branches.delete(other)
    this.branches.add(branch)
  }

  /** It has started a watcher, whose handlers inherit its domain. To fail it would end the process. */
  get isWatching(): boolean {
    return (this.isKnownToWatch ||= watchers().some(({ domain }) => domain === this.domain))
  }

  /** Then it has no code left that could catch an error. */
  get awaitsStream(): boolean {
    return this.hasReturnedStream && this.isRunning && !this.isWatching
  }

  get isRunning(): boolean {
    return this.domain.listeners('error').includes(this.end!)
  }

  /** Streams pass one error on to each other, and its arrival at a task that has ended would crash a watcher. */
  expect(error: Error): void {
    if (!this.isListening) this.listen()
    this.expected.set(error, undefined)
  }

  private listen(): void {
    const { domain } = this
    const { emit } = domain
    this.isListening = true
    domain.prependListener('error', (arrived: Error) => this.receive(arrived))
    // Only this comes before gulp's listener and can keep an error from it.
    domain.emit = (name: string, ...args: [Error]): boolean => {
      const [error] = args
      if (name !== 'error' || !this.expected.has(error) || !this.isWatching)
        return emit.call(domain, name, ...args)
      this.expected.set(error, 'nobody')
      printOnce(error)
      return true
    }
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
