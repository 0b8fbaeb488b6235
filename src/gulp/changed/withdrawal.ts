// Takes from the output what one build no longer makes. incremental.md states the rules.
import { dirname, resolve } from 'node:path'
import type Vinyl from 'vinyl'
import { Fault, messageOf } from '../../errors/fault.js'
import type { Failure, Page } from '../../site/stages.js'
import { isIndex } from '../../site/documents/unpublished.js'
import { foldersFrom } from '../../text/folders.js'
import { printable } from '../../text/printable.js'
import { shortPath, shortPaths } from '../../text/short-path.js'
import { watchArrivals } from '../ending/arrival.js'
import { absolute } from '../vinyl.js'
import {
  foldersOf,
  isGone,
  keyOf,
  type Input,
  type Place,
  type Written,
  type WrittenFiles,
} from './written-files.js'

const MOST_NAMED = 5

export class Withdrawal {
  private readonly build: number
  /** What has come, by its origin. One file may come as several copies. */
  private readonly inputs = new Map<string, Input[]>()
  private readonly inputsByFile = new WeakMap<object, Input>()
  private readonly failed = new Set<string>()
  /** An index that fails may be a draft, so the images of its folder are not emitted. They have not been withdrawn. */
  private readonly failedFolders = new Set<string>()
  /** By the path of each page, held back or not, and of each file that has passed through. */
  private readonly made = new Map<string, Input>()
  /** `gulp.dest` makes a folder some time before it writes into it. */
  private readonly foldersInUse = new Set<string>()
  private readonly outcomes = { removed: [] as string[], changed: [] as string[] }
  private isOver = false

  constructor(private readonly written: WrittenFiles) {
    this.build = ++written.builds
  }

  noteInput(file: Vinyl): void {
    if (!file.path) return
    const input = { origin: absolute(file.history[0]), path: file.path, mtimeMs: file.stat?.mtimeMs }
    const key = keyOf(input.origin)
    if (!this.inputs.get(key)?.push(input)) this.inputs.set(key, [input])
    this.inputsByFile.set(file, input)
  }

  noteFailure({ page }: Failure): void {
    if (!page) return
    this.failed.add(keyOf(resolve(page)))
    if (isIndex(page)) this.failedFolders.add(dirname(resolve(page)))
  }

  /** The build makes `page` of the file `given`. The result follows a file that is that page. */
  noteMade(page: string, given: unknown): (file: Vinyl) => void {
    const input = this.inputsByFile.get(given as Vinyl)!
    this.made.set(page, input)
    return (file) =>
      watchArrivals(file, (folder, path) =>
        this.arrive({ folder, path, isFolder: file.isDirectory(), page, input }),
      )
  }

  noteUnrendered(file: Vinyl): (file: Vinyl) => void {
    this.inputsByFile.get(file)!.unrenderedIn = resolve(file.base)
    return this.noteMade(file.path, file)
  }

  /** What a later plugin has added to the stream may take the place of a page. */
  noteStranger(file: Vinyl): void {
    watchArrivals(file, (folder, path) => {
      this.written.forget(path)
      this.useFolders({ folder, path })
      return () => {}
    })
  }

  /** Another page has since been written to a place of this one. */
  isOverwritten({ path }: Page, places: string[]): boolean {
    return places.some((place) => (this.written.at(place)?.page ?? path) !== path)
  }

  /** What is in the way of a file may belong to a source that is yet to come, so the file has to wait for the last. */
  isBlocked(name: string, isFolder: boolean): boolean {
    return this.build > 1 && this.written.isBlocked(name, isFolder)
  }

  private arrive(given: Omit<Written, 'print' | 'firstBuild' | 'lastBuild'>): (ino: number) => void {
    const { written, build } = this
    const old = written.at(given.path)
    const isSameFile = old?.path === given.path && old.isFolder === given.isFolder
    const firstBuild = old?.page === given.page ? old.firstBuild : build
    // If the write fails, the old bytes are still ours.
    const file = { ...given, print: isSameFile ? old.print : undefined, firstBuild, lastBuild: build }
    try {
      if (build > 1 && !this.isOver)
        for (const other of written.inTheWayOf(file)) if (this.isWithdrawn(other)) this.remove(other)
      // A disk that ignores case would keep the old spelling.
      if (old && !isSameFile) this.remove(old)
    } catch {
      // `gulp.dest` is about to run into the same fault, and to report it.
    }
    this.useFolders(file)
    written.add(file)
    return (ino) => written.confirm(file, ino)
  }

  private useFolders(file: Place): void {
    for (const folder of foldersOf(file)) this.foldersInUse.add(keyOf(folder))
  }

  private isWithdrawn({ page, path, input }: Written): boolean {
    if (this.made.has(page)) return false
    const key = keyOf(input.origin)
    if (this.failed.has(key) || this.inputs.has(keyOf(path))) return false
    const copies = this.inputs.get(key)
    if (!copies) return isGone(input.origin)
    const folders = input.unrenderedIn ? foldersFrom(input.origin, input.unrenderedIn) : []
    if (folders.some((folder) => this.failedFolders.has(folder))) return false
    // Where builds share a cache, this one cannot speak for the pages that another has made of the same text.
    const isOwn = !this.written.isShared && copies.some(({ path }) => keyOf(path) === keyOf(input.path))
    return isOwn || copies[0].mtimeMs !== input.mtimeMs
  }

  get isDue(): boolean {
    return this.written.all.some((file) => this.isWithdrawn(file))
  }

  /** The files that pages have left behind because a later plugin has given them other names. */
  private vacated(): Written[] {
    const byPage = new Map<string, Written[]>()
    for (const file of this.written.all) if (!byPage.get(file.page)?.push(file)) byPage.set(file.page, [file])
    return [...byPage.values()]
      .filter((files) => files.length > 1)
      .flatMap((files) => {
        const latest = Math.max(...files.map(({ lastBuild }) => lastBuild))
        const fresh = files.filter(({ firstBuild }) => firstBuild === latest)
        const left = fresh.length > 0 ? files.filter(({ lastBuild }) => lastBuild < latest) : []
        const outdated = left.filter(({ input }) => input.mtimeMs !== fresh[0].input.mtimeMs)
        this.written.isShared ||= outdated.length < left.length
        // A file that a plugin has merely dropped, as gulp-changed does, has no successor.
        const countIn = (some: Written[], folder: string): number =>
          some.filter((one) => one.folder === folder).length
        const successors = fresh.filter(({ print }) => print !== undefined)
        return outdated.filter(({ folder }) => countIn(outdated, folder) === countIn(successors, folder))
      })
  }

  private remove(file: Written): void {
    const outcome = this.written.remove(file, (folder) => this.foldersInUse.has(keyOf(folder)))
    if (outcome) this.outcomes[outcome].push(file.path)
  }

  /** A file that cannot be removed is tried again in the next build. */
  private removeAll(files: Written[]): Failure[] {
    const failures: Failure[] = []
    for (const file of files.sort((a, b) => b.path.length - a.path.length)) {
      try {
        this.remove(file)
      } catch (error) {
        const reason = `cannot remove ${shortPath(file.path)}, which the build no longer makes: ${messageOf(error)}`
        failures.push({ thrown: new Fault(reason), isLate: true })
      }
    }
    const [removed, changed] = [this.outcomes.removed.splice(0), this.outcomes.changed.splice(0)]
    const parts = [
      removed.length > 0 && `removed ${shortPaths(removed, MOST_NAMED)}, which the build no longer makes`,
      changed.length > 0 &&
        `kept ${shortPaths(changed, MOST_NAMED)}, which the build no longer makes but something else has changed`,
    ].filter(Boolean)
    if (parts.length > 0) console.log(printable(`gulp-njk: ${parts.join('; ')}`))
    return failures
  }

  /** All sources have come, and all pages are made. */
  sweep(): Failure[] {
    const { all } = this.written
    // A page may have another source now, and not have been written since.
    for (const file of all) {
      const input = this.made.get(file.page)
      if (input && input.origin !== file.input.origin) file.input = input
    }
    const vacated = this.vacated()
    return this.removeAll([...new Set([...vacated, ...all.filter((file) => this.isWithdrawn(file))])])
  }

  /** All pages are written. */
  sweepVacated(): void {
    if (this.build > 1) this.removeAll(this.vacated())
  }

  /** Each emitted page keeps this object for as long as the page is unchanged. */
  close(): void {
    this.isOver = true
    for (const all of [this.inputs, this.failed, this.failedFolders, this.made]) all.clear()
  }
}
