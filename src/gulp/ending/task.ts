import type { Domain } from 'node:domain'
import { errorMonitor } from 'node:events'
import { whenIdle } from '../../site/render/idle.js'

type Fail = (error: Error) => void

/** How long a wait may go without progress in a process that never runs out of work. */
export const PATIENCE_MS = 2000

const tasks = new WeakMap<Domain, Task>()
const printed = new WeakSet<Error>()

/** For an error that has no task to fail. */
export function failProcess(error: Error): void {
  if (!printed.has(error)) console.error(error)
  printed.add(Object(error) as Error)
  process.exitCode ||= 1
}

/** Node has no public way to learn which domain has started a watcher. */
export function activeHandles(kinds = /^(FS|Stat)Watcher$/): { domain?: Domain }[] {
  const handles = (process as { _getActiveHandles?(): object[] })._getActiveHandles?.() ?? []
  return handles.filter((handle) => kinds.test(handle?.constructor?.name))
}

/**
 * The gulp task that a stream was made in. gulp runs each task in a domain, whose one error listener ends the task.
 * That reaches gulp from inside any wrapper, whatever the streams around it do with an error.
 */
export class Task {
  /** It then has no code left that could handle an error. */
  hasReturnedStream = false
  hasFailed = false
  private isKnownToWatch = false
  private isEnding = false
  private isListening = false
  private readonly end: Fail | undefined
  private readonly expected = new WeakSet<Error>()
  private readonly atEnd: ((fail: Fail | undefined) => void)[] = []

  private constructor(private readonly domain: Domain) {
    const end = (this.end = domain.listeners('error').at(-1) as Fail | undefined)
    // gulp takes its listener away just before it goes on to the next task.
    domain.on('removeListener', (_: string, listener: Fail & { listener?: Fail }) => {
      if (listener !== end && listener.listener !== end) return
      this.isEnding = true
      let first: Error | undefined
      const fail: Fail = (error) => void (first ??= error)
      for (const callback of this.atEnd.splice(0)) callback(this.hasFailed ? undefined : end && fail)
      // gulp exits at once on this error, so the other streams have printed theirs by now.
      if (first) end!(first)
      this.isEnding = false
    })
    // gulp adds what the task returns, if that is an emitter.
    const add = domain.add.bind(domain)
    domain.add = (result: NodeJS.EventEmitter) => {
      if ('pipe' in result) {
        this.hasReturnedStream = true
        result.once(errorMonitor, (error: Error) => (this.hasFailed ||= !this.expected.has(error)))
      }
      add(result)
    }
    // A listener could not come before gulp's, and keep an error from it.
    const emit = domain.emit.bind(domain)
    domain.emit = (name: string, ...args: [Error]): boolean =>
      (name === 'error' && this.keepsFromGulp(args[0])) || emit(name, ...args)
  }

  static get current(): Task | undefined {
    const { domain } = process as { domain?: Domain | null }
    if (!domain) return undefined
    const task = tasks.get(domain) ?? new Task(domain)
    tasks.set(domain, task)
    // On macOS gulp's watcher has no handle that Node lists.
    task.isKnownToWatch ||= /\bat FSWatcher\./.test(new Error().stack ?? '')
    return task
  }

  /** It is running, and has started no watcher. A watcher's handlers inherit its domain, and must outlive an error. */
  get canFail(): boolean {
    this.isKnownToWatch ||= activeHandles().some(({ domain }) => domain === this.domain)
    return this.isRunning && !this.isKnownToWatch
  }

  private get isRunning(): boolean {
    return this.domain.listeners('error').includes(this.end!)
  }

  /** Streams pass one error on to each other, and its arrival at a task that has ended would crash the process. */
  expect(error: Error): void {
    this.expected.add(error)
    // Node sends an uncaught error only to a domain that has a listener.
    if (!this.isListening) this.domain.on('error', () => {})
    this.isListening = true
  }

  private keepsFromGulp(error: Error): boolean {
    const isOurs = this.expected.has(error)
    if (isOurs && this.isEnding) return true
    if (isOurs ? this.canFail : this.isRunning) {
      this.hasFailed = true
      printed.add(Object(error) as Error)
      return false
    }
    // A stream that our error has cut short has nothing to add.
    if (this.isListening && (isOurs || !/premature/i.test(error?.message))) failProcess(error)
    return this.isListening
  }

  /** Calls back just before gulp hears that the task is done. It gets a way to fail the task, unless that has failed. */
  beforeEnd(callback: (fail: Fail | undefined) => void): void {
    this.atEnd.push(callback)
  }

  /** Fails the task at its end at the latest. If another error has come first, this one is printed too. */
  failAtEnd(errorOf: () => Error | undefined): void {
    this.beforeEnd((fail) => {
      const error = errorOf()
      if (!error || printed.has(error)) return
      if (!fail || this.hasFailed) return failProcess(error)
      this.hasFailed = true
      printed.add(error)
      fail(error)
    })
  }

  fail(error: Error): void {
    if (this.canFail) this.domain.emit('error', error)
  }

  /** Fails the task if nothing is left that could end it. A process that watches always has something. */
  failIfStuck(error: Error, waitsInWatch = false): void {
    const cancel = whenIdle(() => this.fail(error))
    const giveUp = (): unknown => !waitsInWatch && activeHandles().length > 0 && this.fail(error)
    const timer = setTimeout(giveUp, PATIENCE_MS).unref()
    this.beforeEnd(() => (cancel(), clearTimeout(timer)))
  }
}
