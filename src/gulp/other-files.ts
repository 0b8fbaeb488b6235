import { dirname, resolve } from 'node:path'
import type Vinyl from 'vinyl'
import type { Unpublished } from '../site/unpublished.js'

const folderOf = (file: Vinyl): string => (file.isDirectory() ? file.history[0] : dirname(file.history[0]))

/** The images, folders and other files that are no pages. Each waits while its folder may turn out to be a draft's. */
export class OtherFiles {
  private readonly waiting: Vinyl[] = []

  constructor(private readonly unpublished: Unpublished | undefined) {}

  /** The file, unless it has to wait. It also does while an old file has its place in the output. */
  take(file: Vinyl, isBlocked = false): Vinyl[] {
    const isPublished = !this.unpublished || !file.path || this.unpublished.isUsed(folderOf(file))
    if (isPublished && !isBlocked) return [file]
    this.waiting.push(file)
    return []
  }

  /** Those that have waited and are to be published, once all sources are read. */
  rest(): Vinyl[] {
    return this.waiting
      .splice(0)
      .filter((file) => !this.unpublished?.hides(folderOf(file), resolve(file.base)))
  }
}
