import type Vinyl from 'vinyl'

const followed = new WeakSet<Vinyl>()

/** What becomes of one emitted file. `gulp.dest` moves a file to the place where it writes it. */
export class Trail {
  /** The file, and those that plugins such as gulp-rename send on in its place, each as it was when first seen. */
  private readonly starts = new Map<Vinyl, { base: string; steps: number }>()

  constructor(file: Vinyl) {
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
    this.starts.set(file, { base, steps: history.length })
    return Object.defineProperty(file, 'clone', { value, writable: true, configurable: true })
  }

  /** Where the files are that have reached a `gulp.dest`. */
  get arrivals(): string[] {
    return [...this.starts].filter(([file, { base }]) => file.base !== base).map(([{ path }]) => path)
  }

  /** Every path that the files have had on the way, whether or not anything was written there. */
  get paths(): string[] {
    return [...this.starts].flatMap(([{ history }, { steps }]) => history.slice(steps - 1))
  }
}
