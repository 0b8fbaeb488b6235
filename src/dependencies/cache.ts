import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isRelativeName } from '../engine/loader.js'
import type { FileLists } from '../text/file-lists.js'
import { Kept } from './kept.js'
import type { RecordedLookup } from './reads.js'

/** What `render()` keeps between the runs of a task. */
export interface Cache {
  /** The absolute source paths of the pages that read a file or looked for it when they were last rendered, or are that file. */
  dependentsOf(path: string): string[]
}

/** What a page has read, be it in vain. */
export interface Sources {
  dependencies: FileLists
  lookups: readonly RecordedLookup[]
  /** It has read the list of pages, and so depends on every source. */
  list?: object | undefined
}

/** What is known of one output path from earlier builds. */
export interface PageRecord {
  source: string
  read: Sources
  /** What the stream knows of the file that it last emitted. Undefined if the page has to be emitted. */
  delivery?: object
}

export class PageCache implements Cache {
  /** Its streams write one page to several folders, so none can tell what another has left there. */
  hasManyDestinations = false
  /** A page has reached a `gulp.dest`. */
  hasDestination = false
  /** What its streams know of the files that `gulp.dest` has written. */
  written: object | undefined
  searchPaths: string[] = []
  /** By output path. */
  private readonly pages = new Map<string, PageRecord>()
  private kept = new Kept()
  private isInUse = false

  dependentsOf(path: string): string[] {
    const wanted = resolve(path)
    const all = [...this.pages.values()]
    const isListed = all.some(({ source }) => source === wanted)
    const lists = new Set(all.flatMap(({ read }) => read.dependencies))
    const holders = new Set([...lists].filter((list) => list.includes(wanted)))
    const records = all.filter(
      ({ source, read: { dependencies, lookups, list } }) =>
        source === wanted ||
        (isListed && list) ||
        dependencies.some((one) => holders.has(one)) ||
        lookups.some((lookup) => this.placesTried(lookup).includes(wanted)),
    )
    return [...new Set(records.map(({ source }) => source))].sort()
  }

  /** Where a new file would have answered a lookup. */
  private placesTried({ name, from, path }: RecordedLookup): string[] {
    const parents = isRelativeName(name) ? [from.movedTo ?? [], from.path ?? []].flat() : []
    const folders = parents.length > 0 ? parents.map(dirname) : this.searchPaths
    const places = folders.map((folder) => resolve(folder, name))
    return path === undefined ? places : places.slice(0, Math.max(places.indexOf(path), 0))
  }

  /** Starts a build. What is kept serves one build at a time, so a second that runs beside it starts from nothing. */
  open(): Kept {
    if (this.isInUse) this.kept = new Kept()
    this.isInUse = true
    return this.kept
  }

  close(kept: Kept): void {
    kept.endBuild()
    if (kept === this.kept) this.isInUse = false
  }

  recordAt(key: string, source: string): PageRecord {
    let record = this.pages.get(key)
    if (!record) this.pages.set(key, (record = { source, read: { dependencies: [], lookups: [] } }))
    record.source = source
    return record
  }

  /** Forgets the pages that are gone. A build may have been given only some of the files. */
  prune(outputs: Pick<Set<string>, 'has'>, sources: Set<string>): void {
    for (const [output, { source }] of this.pages)
      if (!outputs.has(output) && (sources.has(source) || !existsSync(source))) this.pages.delete(output)
  }
}
