import { existsSync, statSync } from 'node:fs'
import type Vinyl from 'vinyl'

const followed = new WeakSet<Vinyl>()

/** What becomes of one emitted file. `gulp.dest` moves a file to the place where it writes it. */
export class Trail {
  /** The file, and those that plugins such as gulp-rename send on in its place, each as it was when first seen. */
  private readonly starts = new Map<Vinyl, { base: string; steps: number }>()

  constructor(
    file: Vinyl,
    private readonly onFollowed?: (file: Vinyl) => void,
  ) {
    this.follow(file)
  }

  static isFollowed(file: Vinyl): boolean {
    return followed.has(file)
  }

  follow(file: Vinyl): Vinyl {
    if (this.starts.has(file)) return file
    const { clone, base, history } = file
    const value = (options: never): Vinyl => this.follow(clone.call(file, options))
    followed.add(file)
    this.onFollowed?.(file)
    this.starts.set(file, { base, steps: history.length })
    return Object.defineProperty(file, 'clone', { value, writable: true, configurable: true })
  }

  private get arrived(): Vinyl[] {
    return [...this.starts].filter(([file, { base }]) => file.base !== base).map(([file]) => file)
  }

  /** Where the files are that have reached a `gulp.dest`. */
  get arrivals(): string[] {
    return this.arrived.map(({ path }) => path)
  }

  /** `gulp.dest` moves a file before it writes it, and afterwards gives it the `stat` of what it wrote. */
  get isWritten(): boolean {
    const { arrived } = this
    const isOnDisk = ({ path, stat }: Vinyl): boolean => existsSync(path) && statSync(path).ino === stat?.ino
    return arrived.length > 0 && arrived.every(isOnDisk)
  }

  /** Every path that the files have had on the way, whether or not anything was written there. */
  get paths(): string[] {
    return [...this.starts].flatMap(([{ history }, { steps }]) => history.slice(steps - 1))
  }
}
