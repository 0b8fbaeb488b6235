// The files that a static host would serve: those of the stream, then those under `root`.
import { readdirSync, statSync } from 'node:fs'
import { join, posix } from 'node:path'
import { isFile } from '../engine/file-loaders.js'
import { outputTypeOf } from '../text/output-types.js'
import { readerFor } from './contents.js'
import { savedAt, type Evidence } from './evidence.js'

export const isPage = (name: string): boolean => outputTypeOf(name) === 'html'

export interface SiteFile {
  /** Its path in the site, such as `blog/index.html`. */
  name: string
  /** What a fragment can name in it. Undefined if it has no ids, or cannot be read. */
  anchors(): Set<string> | undefined
}

/** The names of the files that answer a path, in the order in which a host tries them. */
function namesFor(path: string): string[] {
  if (path === '' || path.endsWith('/')) return [`${path}index.html`, `${path}index.htm`]
  return [path, `${path}.html`, ...namesFor(`${path}/`)]
}

function anchorsIn(path: string): Set<string> | undefined {
  const text = isPage(path) || /\.svg$/i.test(path) ? savedAt(path) : ''
  return text ? new Set(readerFor(path)!(text).anchors) : undefined
}

export class SiteFiles {
  private readonly files = new Map<string, SiteFile | undefined>()
  private readonly folders = new Map<string, Map<string, string>>()
  private loose: SiteFiles | undefined

  /** Two names are the same if `spell` makes them so. */
  constructor(
    readonly roots: string[],
    private readonly inStream: Evidence[],
    private readonly spell = (name: string): string => name.normalize(),
  ) {
    for (const { output, anchors } of inStream)
      this.files.set(spell(output.name), { name: output.name, anchors: () => anchors })
  }

  /** The file that a host gives for a path, which has no slash at its start. */
  at(path: string): SiteFile | undefined {
    const names = namesFor(path).map(this.spell)
    // What an earlier build has left under `root` must not stand in for a page of this one.
    for (const name of names) if (this.files.get(name)) return this.files.get(name)
    for (const name of names) {
      if (!this.files.has(name)) this.files.set(name, this.onDisk(name))
      if (this.files.get(name)) return this.files.get(name)
    }
    return undefined
  }

  inAnyCaseAt(path: string): SiteFile | undefined {
    this.loose ??= new SiteFiles(this.roots, this.inStream, (name) => name.normalize().toLowerCase())
    return this.loose.at(path)
  }

  /** The names that a path may be a misspelling of: all in the stream, and those in its folder under `root`. */
  namesNear(path: string): string[] {
    const folder = posix.dirname(path).replace(/^\.$/, '')
    const beside = this.roots.flatMap((root) => {
      const parts = this.partsUnder(root, folder)
      return parts ? [...this.entriesOf(join(root, ...parts)).keys()] : []
    })
    const onDisk = beside.flatMap((name) => this.at(posix.join(folder, name))?.name ?? [])
    return [...this.inStream.map(({ output }) => output.name), ...onDisk]
  }

  /** The text of the site's `_redirects`. */
  redirects(): string {
    const own = this.inStream.find(({ redirects }) => redirects !== undefined)?.redirects
    return own ?? this.roots.map((root) => savedAt(join(root, '_redirects'))).join('\n')
  }

  /** Folders are listed, because the disks of macOS and Windows also answer to a name in the wrong case. */
  private entriesOf(folder: string): Map<string, string> {
    if (!this.folders.has(folder)) {
      const names = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : []
      this.folders.set(folder, new Map(names.map((name) => [this.spell(name), name])))
    }
    return this.folders.get(folder)!
  }

  /** The parts of a path as they are spelt under a root. */
  private partsUnder(root: string, path: string): string[] | undefined {
    const parts: string[] = []
    for (const wanted of path.split('/').filter(Boolean)) {
      const part = this.entriesOf(join(root, ...parts)).get(wanted)
      if (part === undefined) return undefined
      parts.push(part)
    }
    return parts
  }

  private onDisk(name: string): SiteFile | undefined {
    for (const root of this.roots) {
      const parts = this.partsUnder(root, name)
      const path = parts && join(root, ...parts)
      if (!path || !isFile(path)) continue
      let anchors: Set<string> | undefined
      return { name: parts.join('/'), anchors: () => (anchors ??= anchorsIn(path)) }
    }
    return undefined
  }
}
