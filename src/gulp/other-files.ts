import { dirname } from 'node:path'
import type Vinyl from 'vinyl'
import { Fault } from '../errors/fault.js'
import { isInput } from '../site/documents/assets.js'
import type { Site } from '../site/site.js'
import type { Failure } from '../site/stages.js'
import { pathsOf } from './vinyl.js'

const folderOf = (file: Vinyl): string => (file.isDirectory() ? file.history[0] : dirname(file.history[0]))

/** The images, folders and other files that are no pages. Each waits while its folder may turn out to be a draft's. */
export class OtherFiles {
  private readonly waiting: Vinyl[] = []

  constructor(private readonly site: Site) {}

  /** The file, unless it has to wait. It also does while an old file has its place in the output. */
  take(file: Vinyl, isBlocked = false): Vinyl[] {
    const { unpublished, addresses } = this.site
    if (file.path && !file.isDirectory()) addresses?.targets.add(pathsOf(file))
    const isPublished = !unpublished || !file.path || unpublished.isUsed(folderOf(file))
    if (isPublished && !isBlocked) return [file]
    this.waiting.push(file)
    return []
  }

  /** Those that have waited and are to be published, once all sources are read. */
  *rest(): Generator<Vinyl | Failure> {
    const { site } = this
    for (const file of this.waiting.splice(0)) {
      const { origin, base } = pathsOf(file)
      if (site.unpublished?.hides(folderOf(file), base) || (file.isBuffer() && isInput(site, origin)))
        continue
      const rival = site.options.pages && file.isBuffer() && site.outputPaths.sourceOf(file.relative)
      if (!rival) yield file
      else {
        const reason = `this file would overwrite the page that ${rival} writes to ${file.relative}`
        yield { page: origin, thrown: new Fault(reason) }
      }
    }
  }
}
