// What a stream can learn of those around it. Inside a wrapper such as gulp-if that is little, and `ending.ts` allows for it.
import { errorMonitor } from 'node:events'
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import { whenIdle } from '../../site/render/idle.js'

type Piping = NodeJS.EventEmitter & {
  pipe?: (destination: Piping, ...rest: unknown[]) => unknown
  read?: unknown
  write?: (file: Partial<Vinyl> | undefined, ...rest: unknown[]) => unknown
  [Symbol.asyncIterator]?: () => unknown
  writableLength?: number
  /** The same, in through2's older streams. */
  _writableState?: { length?: number }
  destroyed?: boolean
}

/**
 * gulp 5's sources listen for a destination's error in order to emit it as their own. Once they have
 * ended they swallow it instead, and a script would end without a word. So the error stays with `stream`.
 */
export function keepErrorsFromSources(stream: Transform): void {
  stream.on('pipe', (source: Piping) => {
    const forwarder = stream.listeners('error').at(-1) as ((error: unknown) => void) | undefined
    if (!('_duplexState' in source) || !forwarder?.name.startsWith('bound ')) return
    stream.removeListener('error', forwarder)
    // The source then fails with "closed prematurely", which would be a second report of the same fault.
    stream.prependOnceListener('close', () => stream.errored && source.on('error', () => {}))
  })
}

export interface Listeners {
  /** Hears of each later stream, as far as `.pipe()` shows them. */
  onPiped?(stream: object): void
  /** Hears of each file that one of those is given. */
  onPassed?(file: Vinyl): void
}

/** The streams that a stream is piped into, as far as `.pipe()` shows them. */
export class Downstream {
  /** The first error of one of them. */
  error: Error | undefined
  private readonly stream: Piping
  /** Each with the stream that feeds it. */
  private readonly later = new Map<Piping, Piping>()
  private readonly ends: Set<Piping>
  /** Those that a `for await` reads. */
  private readonly iterated = new Set<Piping>()
  private isEndedByHand = false

  constructor(
    stream: Transform,
    private readonly listeners: Listeners,
  ) {
    this.stream = stream as unknown as Piping
    this.ends = new Set([this.stream])
    this.follow(this.stream)
  }

  private follow(source: Piping): void {
    const { pipe, [Symbol.asyncIterator]: iterate } = source
    if (iterate) source[Symbol.asyncIterator] = () => (this.iterated.add(source), iterate.call(source))
    if (typeof pipe !== 'function') return
    source.pipe = (destination, ...rest) => {
      const result = pipe.call(source, destination, ...rest)
      if (source === this.stream) this.isEndedByHand = (rest[0] as { end?: boolean })?.end === false
      if (this.later.has(destination)) return result
      this.ends.delete(source)
      this.ends.add(destination)
      this.later.set(destination, source)
      // What cannot be read from is no `gulp.dest`, and may be shared, as standard output is.
      if (destination.read) this.watch(destination)
      return result
    }
  }

  private watch(destination: Piping): void {
    const { onPiped, onPassed } = this.listeners
    const { write } = destination
    onPiped?.(destination)
    this.follow(destination)
    destination.once(errorMonitor, (error) => (this.error ??= error))
    if (!onPassed || !write) return
    destination.write = (file, ...rest) => {
      if (file?.history?.length && file.clone) onPassed(file as Vinyl)
      return write.call(destination, file, ...rest)
    }
  }

  includes(stream: Transform): boolean {
    return this.later.has(stream as unknown as Piping)
  }

  /** How many files the later streams have been given and are not done with. */
  get backlog(): number {
    const open = [...this.later.keys()].filter((next) => !next.destroyed)
    return open.reduce((sum, next) => sum + (next.writableLength ?? next._writableState?.length ?? 0), 0)
  }

  /** Other transforms follow, which may hold their files back until the stream ends. */
  get hasTransforms(): boolean {
    return [...this.later.keys()].some((next) => next.read)
  }

  /** Node's `pipeline()` ends each stream itself, and waits for each to finish, as the stream's source does too. */
  private get isInPipeline(): boolean {
    return (this.isEndedByHand || this.later.size === 0) && this.stream.listenerCount('finish') > 1
  }

  /** Something reads from the end of the chain, as a wrapper does, so the files may go on out of sight. */
  get isHidden(): boolean {
    const isRead = (end: Piping): boolean =>
      end.listenerCount('readable') > 0 || (end.listenerCount('data') > 0 && !this.isInPipeline)
    return [...this.ends].some((end) => !this.iterated.has(end) && isRead(end))
  }

  /** A `pipeline()` takes the stream's error to its caller. */
  get isAwaited(): boolean {
    return this.isInPipeline && !this.isHidden
  }

  /**
   * Calls back when all of the chain's ends have finished or closed, before anyone else hears of it.
   * gulp drains a `gulp.dest` into a sink, which finishes too late, so the stream before that counts if `isWritten`.
   */
  whenFinished(isWritten: () => boolean, callback: (isComplete: boolean) => void): void {
    const open = new Set(this.ends)
    let isComplete = true
    const finish = (): void => {
      for (const remove of removers) remove()
      callback(isComplete && open.size === 0 && !this.error)
    }
    // Some destinations, such as standard output, never finish.
    const removers = [whenIdle(finish)]
    const listen = (emitter: Piping, name: string, end: Piping): void => {
      const listener = (): void => {
        if ((emitter !== end && !isWritten()) || !open.delete(end)) return
        isComplete &&= name !== 'close'
        if (open.size === 0) finish()
      }
      emitter.prependListener(name, listener)
      removers.push(() => void emitter.removeListener(name, listener))
    }
    for (const end of this.ends) {
      const feeder = end.read ? undefined : this.later.get(end)
      for (const name of end === this.stream ? ['end', 'close'] : ['finish', 'end', 'close'])
        listen(end, name, end)
      if (feeder && feeder !== this.stream) for (const name of ['finish', 'end']) listen(feeder, name, end)
    }
  }
}
