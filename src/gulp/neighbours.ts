// What a stream can learn of those around it. Inside a wrapper such as gulp-if that is little, and `ending.ts` allows for it.
import type { Transform } from 'node:stream'

type Piping = NodeJS.EventEmitter & {
  pipe?: (destination: Piping, ...rest: unknown[]) => unknown
  read?: unknown
  writableLength?: number
  destroyed?: boolean
  /** The same, in gulp 5's streams. */
  destroying?: boolean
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

/** The last streams of the chain that a stream is piped into, as far as `.pipe()` shows it. */
export class Downstream {
  private readonly followed = new Set<Piping>()
  private readonly ends = new Set<Piping>()
  private isEndedByHand = false

  constructor(private readonly stream: Transform) {
    this.follow(stream as unknown as Piping)
  }

  private follow(source: Piping): void {
    const { pipe } = source
    this.followed.add(source)
    if (typeof pipe !== 'function') return
    source.pipe = (destination, ...rest) => {
      const result = pipe.call(source, destination, ...rest)
      if (source === this.stream)
        this.isEndedByHand = (rest[0] as { end?: boolean } | undefined)?.end === false
      if (this.followed.has(destination)) return result
      this.ends.delete(source)
      this.ends.add(destination)
      this.follow(destination)
      return result
    }
  }

  private get lastStreams(): Piping[] {
    return this.ends.size > 0 ? [...this.ends] : [this.stream as unknown as Piping]
  }

  /** Something reads from the end of the chain, as a wrapper does, so the files may have further to go. */
  get isOpen(): boolean {
    return this.lastStreams.some((end) => end.listenerCount('data') + end.listenerCount('readable') > 0)
  }

  /** Other transforms follow, which may hold their files back until the stream ends. */
  get hasTransforms(): boolean {
    return [...this.followed].slice(1).some((next) => typeof next.read === 'function')
  }

  /** Node's `pipeline()` ends each stream itself, and waits for each to finish, as the stream's source does too. */
  get isInPipeline(): boolean {
    return this.isEndedByHand && this.stream.listenerCount('finish') > 1
  }

  /** Call it before an error. The result tells whether the chain has been torn down since, for a caller that gets the error. */
  watchTeardown(): () => boolean {
    const count = (): number =>
      [...this.followed].slice(1).filter((next) => next.destroyed || next.destroying).length
    const [before, { isInPipeline }] = [count(), this]
    return () => isInPipeline || count() > before
  }

  /** Nothing but this chain waits for the stream. */
  get isClosed(): boolean {
    return this.ends.size > 0 && !this.isOpen
  }

  /** Calls back once the stream has ended and its chain has finished or closed, before anyone else hears of it. */
  whenFinished(callback: (isComplete: boolean) => void): void {
    const names = this.ends.size > 0 ? ['finish', 'end', 'close'] : ['end', 'close']
    const events = this.lastStreams.flatMap((end) => names.map((name) => [end, name] as const))
    // Some destinations, such as standard output, never finish.
    const all: (readonly [NodeJS.EventEmitter, string])[] = [...events, [process, 'beforeExit']]
    const removers = all.map(([emitter, name]) => {
      const done = (): void => {
        for (const remove of removers) remove()
        callback(name === 'finish' || name === 'end')
      }
      emitter.prependListener(name, done)
      return (): unknown => emitter.removeListener(name, done)
    })
  }

  /** Calls back once all that the stream has pushed has been taken, and no file is being written beyond an open end. */
  whenTaken(callback: () => void): void {
    const again = (): void => this.whenTaken(callback)
    const isWriting = (): boolean =>
      [...this.ends].some((end) => end.writableLength && !end.destroyed) ||
      (this.isOpen && process.getActiveResourcesInfo().some((name) => name.startsWith('FSReq')))
    if (this.stream.destroyed) return
    if (this.stream.readableLength > 0) this.stream.once('data', () => setImmediate(again))
    else if (isWriting()) setTimeout(again, 5)
    else callback()
  }
}
