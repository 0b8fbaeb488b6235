import { lstatSync, statSync } from 'node:fs'
import { Readable } from 'node:stream'
import type Vinyl from 'vinyl'
import { lazyPackage } from '../../text/lazy.js'
import { setUpError } from '../plugin-error.js'
import { Contents } from './contents.js'
import { isGone, listingOf } from './listing.js'
import type { Selection } from './selection.js'

const vinyl = lazyPackage<typeof Vinyl>('vinyl')

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink()
  } catch {
    return false
  }
}

/** What is behind `cache.src`. Each build gets Vinyl files of its own, and only their bytes are kept. */
export class SourceFiles {
  private readonly contents = new Contents()

  /** The disk is first asked when the stream is read. `Readable.from` would make promises. */
  stream(selection: Selection, base: string | undefined): Readable {
    const files = this.filesOf(selection, base)
    return new Readable({
      objectMode: true,
      read() {
        // Node makes an error event of what this throws.
        this.push(files.next().value ?? null)
      },
    })
  }

  private *filesOf(selection: Selection, base: string | undefined): Generator<Vinyl, undefined> {
    const listing = listingOf(selection)
    // Another call may have selected other files, and those stay.
    this.contents.forgetAll((path) => !listing.has(path) && !!selection.globFor(path))
    for (const [path, glob] of listing) {
      const file = this.fileAt(path, selection.cwd, base || glob.base)
      if (file) yield file
    }
  }

  /** Undefined for a file that has gone since the listing, as an editor's temporary one does. */
  private fileAt(path: string, cwd: string, base: string): Vinyl | undefined {
    try {
      const stat = statSync(path)
      const contents = stat.isFile() ? this.contents.read(path, stat) : null
      return new (vinyl())({ cwd, base, path, stat, contents })
    } catch (error) {
      if (!isGone(error)) throw error
      if (isLink(path)) throw setUpError(`${path} is a link to a file that does not exist`)
      return undefined
    }
  }
}
