// What becomes of each address of one text.
import { dirname, join, posix, resolve } from 'node:path'
import { placeOf } from '../../data/context/file-metadata.js'
import { MARKDOWN_FILE } from '../../runtime/values/marks.js'
import { isTemplateFile } from '../../text/output-types.js'
import type { Job } from '../stages.js'
import { decodedPath, folderOf, pathAfter } from './base.js'
import { Intent } from './intent.js'
import type { Targets } from './targets.js'

/** No scheme and no host. The match is the path, without its query and its fragment. */
const IN_SITE = /^(?![a-z][a-z\d+.-]*:|[/\\]{2})[^?#]+/i
const ANY_HOST = 'https://site.invalid'

export interface Change {
  /** What takes the place of the address's path. */
  path?: string
  /** What goes in front of it otherwise. */
  folder?: string
  /** It names a Markdown file that is no page. */
  dead?: { name: string; path: string }
}

/** A path's way from a folder, with its last slash. */
function relativeUrl(folder: string, path: string): string {
  const way = posix.relative(folder, `${path}\0`).slice(0, -1)
  return /^([^/]*:|$)/.test(way) ? `./${way}` : way
}

const withoutIndex = (path: string): string => path.replace(/\/index\.html?$/, '/')

export class Rewriter {
  private readonly prefix: string
  private readonly folder: string
  private readonly intent: Intent
  /** The folder in the site where a browser starts a relative address. */
  private start: string

  /** A text that `travels` may be printed in any page, and so can keep no relative address. */
  constructor(
    private readonly job: Job,
    private readonly targets: Targets,
    private readonly travels: boolean,
  ) {
    this.prefix = job.site!.prefix
    this.folder = folderOf(this.prefix)
    this.intent = new Intent(job)
    this.start = placeOf(job.document.source.base, job.output.path).url.replace(/[^/]*$/, '')
  }

  /** The page has a `<base>` with this address. */
  startAt(base: string): void {
    const path = URL.parse(base, ANY_HOST + this.folder + this.start)?.pathname
    if (path) this.start = (pathAfter(this.folder, path) ?? path).replace(/[^/]*$/, '') || '/'
  }

  /** Undefined for an address that is right as it is. */
  changeOf(address: string): Change | undefined {
    const [typed] = IN_SITE.exec(address) ?? []
    if (typed === undefined) return undefined
    if (typed[0] === '/') return this.fromTop(typed)
    return typed.endsWith('/') ? undefined : this.fromSource(decodedPath(typed), address)
  }

  private fromTop(typed: string): Change | undefined {
    const inFolder = this.folder === '' ? typed : pathAfter(this.folder, typed)
    const change = inFolder === undefined ? { folder: this.folder } : undefined
    if (!isTemplateFile(typed)) return change
    const { base } = this.job.document.source
    const paths = [typed, inFolder ?? typed].map((path) => join(base, decodedPath(path)))
    if (this.targets.at(this.job, paths[1]).isOutput) return change
    return { ...change, ...this.toPage(decodedPath(typed), paths) }
  }

  private fromSource(name: string, address: string): Change | undefined {
    const { job, targets, start } = this
    const { origin, base } = job.document.source
    const path = resolve(dirname(origin), name)
    // It keeps a `..` that leaves the site.
    const asItStands = (): string => `/${posix.join(`.${decodedPath(start)}`, name)}`
    if (isTemplateFile(name)) {
      const change = this.toPage(name, [path])
      return change?.dead && targets.at(job, join(base, asItStands())).isOutput ? undefined : change
    }
    const { url } = targets.at(job, path)
    if (url === undefined) return undefined
    const inSite = url.slice(this.prefix.length)
    if (withoutIndex(asItStands()) === decodedPath(inSite)) return this.travels ? { path: url } : undefined
    const other = targets.at(job, join(base, asItStands()))
    const isServed = other.isOutput || (other.url !== undefined && other.url !== url)
    if (this.intent.isForOutput(address, this.startsAtRoot(name), isServed)) return undefined
    return { path: this.travels ? url : relativeUrl(start, inSite) }
  }

  private startsAtRoot(name: string): boolean {
    const root = '../'.repeat(this.start.split('/').length - 2) || './'
    return name.startsWith(root) && !name.startsWith('../', root.length)
  }

  private toPage(name: string, paths: string[]): Change | undefined {
    const { output, variables } = this.job
    variables.asked.add('pages')
    const urls = output.listing!.list.urlsBySource()
    const url = paths.map((path) => urls.get(path.normalize())).find(Boolean)
    if (url !== undefined) return { path: url }
    return MARKDOWN_FILE.test(name) ? { dead: { name, path: paths[0] } } : undefined
  }
}
