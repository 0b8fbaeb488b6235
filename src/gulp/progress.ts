// Whether files are still on their way to the disk. Streams tell that only at their end, which is too late for an error.
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import { type Downstream, isUsingDisk } from './neighbours.js'
import { Trail } from './trail.js'

const POLL_MS = 10
/** Longer than the gap between two files that nothing holds up. */
const QUIET_MS = 100
/** Files that have not moved for this long are taken to wait for the end of the stream. */
const PATIENCE_MS = 2000
/** More than the buffers of a long chain hold. Files before these are not kept in memory. */
const MOST_TRAILS = 1000

export class Progress {
  hasAllFiles = false
  private pushed = 0
  private readonly trails: Trail[] = []

  constructor(
    private readonly stream: Transform,
    private readonly downstream: Downstream,
    private readonly followsFiles: boolean,
  ) {}

  note(file: Vinyl): void {
    if (this.followsFiles) this.trails[this.pushed % MOST_TRAILS] = new Trail(file)
    this.pushed++
  }

  get hasArrived(): boolean {
    return this.trails.every(({ arrivals }) => arrivals.length > 0)
  }

  get isOver(): boolean {
    return this.stream.destroyed && (!!this.stream.errored || this.downstream.backlog === 0)
  }

  private get backlog(): number {
    return this.stream.readableLength + this.downstream.backlog
  }

  /** It changes whenever a file moves on. */
  private get mark(): string {
    return [this.pushed, this.backlog, this.trails.reduce((sum, { paths }) => sum + paths.length, 0)].join()
  }

  private isBusyBeside(waiting: Progress): boolean {
    if (this.stream.errored) return false
    const expectsFiles = !this.hasAllFiles && this !== waiting && !waiting.downstream.includes(this.stream)
    return expectsFiles || this.backlog > 0 || (this.downstream.isHidden && !this.hasArrived)
  }

  /** Calls back once the files of this stream and of the `others` have gone as far as they can without its end, or `isEnough`. */
  whenAtRest(others: Iterable<Progress>, callback: () => void, isEnough = (): boolean => false): void {
    let [lastMark, quietMs] = ['', 0]
    const timer = setInterval(() => {
      const all = [...new Set([this, ...others])]
      const mark = all.map((one) => one.mark).join()
      // Counted, not read from the clock: a plugin that blocks the process gives no file a chance to move.
      quietMs = mark === lastMark ? quietMs + POLL_MS : 0
      lastMark = mark
      const isBusy = isUsingDisk() || all.some((one) => one.isBusyBeside(this))
      if (quietMs < (isBusy ? PATIENCE_MS : QUIET_MS) && !isEnough()) return
      clearInterval(timer)
      callback()
    }, POLL_MS)
  }
}
