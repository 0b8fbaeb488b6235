// What a stream can learn of those around it. Inside a wrapper such as gulp-if that is little, and `ending.ts` allows for it.
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'

type Piping = NodeJS.EventEmitter & {
  pipe?: (destination: Piping, ...rest: unknown[]) => unknown
  read?: unknown
  write?: (file: Partial<Vinyl> | undefined, ...rest: unknown[]) => unknown
  writableLength?: number
  /** The same, in through2's older streams. */
  _writableState?: { length?: number }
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

/** As in `.on('error', reject)`. Only the functions that a promise hands out are native and have no name. */
export function rejectsOnError(stream: Transform): boolean {
  return stream
    .listeners('error')
    .some((listener) => !listener.name && /^function \(\) { \[native code] }$/.test(String(listener)))
}

const isCalledBy = (name: 'pipeline' | 'compose'): boolean =>
  !!new Error().stack?.includes(`node:internal/streams/${name}`)

/** The result tells whether a `pipeline()` has had the error since. It asks each for its `code`, even beyond a wrapper. */
export function watchPipelines(error: Error): () => boolean {
  let hasReached = false
  let code: unknown
  Object.defineProperty(error, 'code', {
    get: () => ((hasReached ||= isCalledBy('pipeline')), code),
    set: (value) => (code = value),
    configurable: true,
  })
  return () => hasReached
}

export const isUsingDisk = (): boolean =>
  process.getActiveResourcesInfo().some((name) => name.startsWith('FSReq'))

/** The last streams of the chain that a stream is piped into, as far as `.pipe()` shows it. */
export class Downstream {
  private readonly followed = new Set<Piping>()
  private readonly ends = new Set<Piping>()
  private isEndedByHand = false
  /** `stream.compose()` is a wrapper like any other: the `pipeline()` inside it tells nobody of a late error. */
  private isComposed = false
  private isFedByPipe = false

  constructor(
    private readonly stream: Transform,
    private readonly onPassed?: (file: Vinyl) => void,
  ) {
    this.follow(stream as unknown as Piping)
    stream.on('pipe', () => {
      this.isFedByPipe = !isCalledBy('pipeline')
      this.isComposed ||= isCalledBy('compose')
    })
  }

  private follow(source: Piping): void {
    const { pipe } = source
    this.followed.add(source)
    if (typeof pipe !== 'function') return
    source.pipe = (destination, ...rest) => {
      const result = pipe.call(source, destination, ...rest)
      if (source === this.stream) {
        this.isEndedByHand = (rest[0] as { end?: boolean } | undefined)?.end === false
        this.isComposed ||= isCalledBy('compose')
      }
      if (this.followed.has(destination)) return result
      this.ends.delete(source)
      this.ends.add(destination)
      this.follow(destination)
      this.watchWrites(destination)
      return result
    }
  }

  private watchWrites(destination: Piping): void {
    const { onPassed } = this
    const { write } = destination
    // What cannot be read from is no `gulp.dest`, and may be shared, as standard output is.
    if (!onPassed || !write || !destination.read) return
    destination.write = (file, ...rest) => {
      if (file?.history?.length && file.clone) onPassed(file as Vinyl)
      return write.call(destination, file, ...rest)
    }
  }

  includes(stream: Transform): boolean {
    return this.followed.has(stream as unknown as Piping)
  }

  /** How many files the later streams have been given and are not done with. */
  get backlog(): number {
    const later = [...this.followed].slice(1).filter((next) => !next.destroyed)
    return later.reduce((sum, next) => sum + (next.writableLength ?? next._writableState?.length ?? 0), 0)
  }

  private get lastStreams(): Piping[] {
    return this.ends.size > 0 ? [...this.ends] : [this.stream as unknown as Piping]
  }

  /** Something reads from the end of the chain, as a wrapper does, so the files may have further to go. */
  private get isOpen(): boolean {
    return this.lastStreams.some((end) => end.listenerCount('data') + end.listenerCount('readable') > 0)
  }

  /** The chain goes on out of sight, and nothing that could take an error waits for this very stream. */
  get isHidden(): boolean {
    return this.isOpen && !this.isInPipeline
  }

  /** Other transforms follow, which may hold their files back until the stream ends. */
  get hasTransforms(): boolean {
    return [...this.followed].slice(1).some((next) => typeof next.read === 'function')
  }

  /** Node's `pipeline()` ends each stream itself, and waits for each to finish, as the stream's source does too. */
  get isInPipeline(): boolean {
    if (this.isComposed) return false
    return (this.isEndedByHand || this.ends.size === 0) && this.stream.listenerCount('finish') > 1
  }

  /** A `pipeline()` waits for the writable side too, unless the stream is its first. */
  get isAwaited(): boolean {
    return this.isInPipeline && !this.isFedByPipe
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
      [...this.ends].some((end) => end.writableLength && !end.destroyed) || (this.isOpen && isUsingDisk())
    if (this.stream.destroyed) return
    if (this.stream.readableLength > 0) this.stream.once('data', () => setImmediate(again))
    else if (isWriting()) setTimeout(again, 5)
    else callback()
  }
}
