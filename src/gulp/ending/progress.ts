// Whether files are still on their way to the disk. Streams tell that only at their end, which is too late for an error.
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import { whenIdle } from '../../site/render/idle.js'
import type { Downstream } from './neighbours.js'
import { activeHandles, PATIENCE_MS, type Task } from './task.js'
import { Trail } from './trail.js'

const TICK_MS = 25
/** More than the buffers of a long chain hold. Files before these are not kept in memory. */
const MOST_TRAILS = 1000

const isActive = (kind: string): boolean =>
  process.getActiveResourcesInfo().some((name) => name.startsWith(kind))

/** The streams of each task that may still have files on their way. */
const branches = new WeakMap<Task, Progress[]>()

export class Progress {
  hasAllFiles = false
  private pushed = 0
  private readonly trails: Trail[] = []
  /** A program that is no task may be kept alive by a timer of its own, as a test runner is. */
  private readonly isKeptAlive: boolean

  constructor(
    private readonly stream: Transform,
    private readonly downstream: Downstream,
    private readonly task: Task | undefined,
    private readonly followsFiles: boolean,
  ) {
    this.isKeptAlive = followsFiles && !task && isActive('Timeout')
    if (!task) return
    // A module that was loaded during a task keeps its domain for good.
    if (!branches.has(task)) task.beforeEnd(() => branches.delete(task))
    branches.set(task, [...this.others, this])
  }

  private get others(): Progress[] {
    const isOver = ({ stream, backlog }: Progress): boolean =>
      stream.destroyed && (!!stream.errored || backlog === 0)
    return (branches.get(this.task!) ?? []).filter((other) => other !== this && !isOver(other))
  }

  note(file: Vinyl): void {
    if (this.followsFiles) this.trails[this.pushed % MOST_TRAILS] = new Trail(file)
    this.pushed++
  }

  /** Every file has reached a `gulp.dest`. */
  get hasArrived(): boolean {
    return this.trails.every(({ arrivals }) => arrivals.length > 0)
  }

  private get backlog(): number {
    return this.stream.readableLength + this.downstream.backlog
  }

  /** It changes whenever a file moves on. */
  private get mark(): string {
    return [this.pushed, this.backlog, this.trails.reduce((sum, { paths }) => sum + paths.length, 0)].join()
  }

  private isBusyBeside(waiting: Progress): boolean {
    const expectsFiles = !this.hasAllFiles && this !== waiting && !waiting.downstream.includes(this.stream)
    const mayGoFurther = this.downstream.isHidden && (!!this.task || this.downstream.hasTransforms)
    return expectsFiles || this.backlog > 0 || (mayGoFurther && !this.hasArrived)
  }

  /**
   * Calls back once the files of this stream, and of the task's others, have gone as far as they can without its end.
   * Files that a plugin holds back show only by the process running out of work, or else by standing still.
   */
  whenAtRest(callback: () => void, isEnough = (): boolean => false): void {
    const isAlone = this.others.length === 0 && !this.downstream.hasTransforms && !this.downstream.isHidden
    if (isAlone && this.backlog === 0) return void setImmediate(callback)
    let [lastMark, stillMs] = ['', 0]
    const go = (): void => (clearInterval(timer), cancel(), callback())
    const cancel = whenIdle(go)
    const timer = setInterval(() => {
      const all = [this, ...this.others]
      const mark = all.map((one) => one.mark).join()
      stillMs = mark === lastMark ? stillMs + TICK_MS : 0
      lastMark = mark
      const isAtRest = stillMs > 0 && !isActive('FSReq') && !all.some((one) => one.isBusyBeside(this))
      if (isEnough() || isAtRest || (stillMs >= PATIENCE_MS && this.mayStopWaiting)) go()
    }, TICK_MS).unref()
  }

  private get mayStopWaiting(): boolean {
    const neverIdles = this.isKeptAlive || activeHandles(/Watcher$|Server$/).length > 0
    return neverIdles && (this.downstream.hasTransforms || this.backlog === 0)
  }
}
