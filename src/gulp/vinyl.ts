// Vinyl files to sources, and pages back to Vinyl files.
import { readFileSync, Stats, statSync } from 'node:fs'
import { isAbsolute, resolve } from 'node:path'
import type Vinyl from 'vinyl'
import { merge, mergesObjects } from '../data/context/merge.js'
import { copyData } from '../data/isolation/copy.js'
import { isFile } from '../engine/file-loaders.js'
import type { Page, Source } from '../site/stages.js'
import { withoutByteOrderMark } from '../text/decode.js'
import { encodeText } from '../text/encode.js'
import { pathsIn, type FileLists } from '../text/file-lists.js'
import type { Warning } from '../warnings/rule.js'
import { attachMap } from './maps.js'

/** What the file on the disk has before a text, if it ends with that. */
function topOf({ history: [origin], stat, contents }: Vinyl, text: string): string | undefined {
  if (!(stat && stat.size > (contents as Buffer).length && isFile(origin))) return undefined
  const [saved, body] = [withoutByteOrderMark(readFileSync(origin, 'utf8')).trimEnd(), text.trimEnd()]
  const top = saved.slice(0, saved.length - body.length)
  // The options of white space go by the start of a line, so the text has to begin one in both.
  return saved.endsWith(body) && /\n[ \t]*$/.test(top) ? top : undefined
}

/** Vinyl has made its paths normal, so most need no second pass. */
export const absolute = (path: string): string => (isAbsolute(path) ? path : resolve(path))

/** What a plugin that makes a new Vinyl file is likely to keep of the old one. */
export const stemOf = ({ relative, extname }: Vinyl): string =>
  relative.slice(0, relative.length - extname.length)

export function pathsOf({ path, history, base }: Vinyl): Pick<Source, 'path' | 'origin' | 'base'> {
  // `gulp.src` leaves its option `base` as it was typed. Vinyl takes that from the process's folder.
  return { path, origin: history[0], base: absolute(base) }
}

export function sourceOf(file: Vinyl, text: string): Source {
  const { cwd, stat, data } = file
  const { path, origin, base } = pathsOf(file)
  return { path, origin, base, cwd, mtime: stat?.mtime, top: topOf(file, text), text, data, file, shared: {} }
}

function modifiedAt(path: string): number {
  try {
    return statSync(path).mtimeMs
  } catch {
    // A page may depend on a file that is not there yet, or on a loader's path that is no file.
    return 0
  }
}

/** A copy, because clones of a file may share their `stat`. Later versions of Node keep `mtime` behind an accessor. */
function redated(stat: Stats | null, mtimeMs: number): Stats {
  const times = { mtimeMs, mtime: new Date(Math.round(mtimeMs)) }
  if (stat) return Object.setPrototypeOf({ ...stat, ...times }, Object.getPrototypeOf(stat)) as Stats
  // It has no mode, so that `dest` gives the file the usual one.
  return Object.setPrototypeOf({ ...times, isFile: () => true }, Stats.prototype) as Stats
}

/** The pages of one source share its front matter, and a later plugin may change any part of a file's. */
const ownCopyOf = (data: object): unknown => copyData(data, new Map(), () => {})

/** Those of an earlier `render()` in the pipe stay. */
export function addWarnings(file: Vinyl, warnings: Warning[]): void {
  const earlier: unknown = file.warnings
  file.warnings = Array.isArray(earlier) ? [...earlier, ...warnings] : warnings
}

/** A list with more paths is not gone through for each page. */
const LONG_LIST = 200

/** Those of an earlier plugin stay. Few plugins read them, so a long list is made only when one does. */
function addDependencies(file: Vinyl, own: FileLists): void {
  const earlier: unknown = file.dependencies
  const lists = Array.isArray(earlier) ? [earlier, ...own] : own
  if (lists.every(({ length }) => length <= LONG_LIST)) return void (file.dependencies = [...pathsIn(lists)])
  let paths: unknown
  Object.defineProperty(file, 'dependencies', {
    get: () => (paths ??= [...pathsIn(lists)]),
    set: (given: unknown) => (paths = given),
    enumerable: true,
    configurable: true,
  })
}

/** Turns the pages of one stream into files. */
export class PageFiles {
  /** When each dependency was last changed. The disk is asked once a build. */
  private readonly times = new Map<string, number>()
  private readonly timesOfLists = new WeakMap<readonly string[], number>()

  fileOf(page: Page): Vinyl {
    const { source, path, text, warnings, dependencies, frontMatter, derived } = page
    const { list, prefix, isOneOfMany } = page
    const given = source.file as Vinyl
    const file = isOneOfMany ? given.clone({ contents: false, deep: false }) : given
    const newest = dependencies.reduce(
      (time, paths) => Math.max(time, this.newest(paths)),
      list?.changedAt ?? 0,
    )
    // So that dest, gulp-changed and deploy tools take a page whose layout has changed for changed.
    if (newest > (file.stat?.mtime?.getTime() ?? 0)) file.stat = redated(file.stat, newest)
    addDependencies(file, dependencies)
    if (frontMatter) file.data = merge(ownCopyOf(frontMatter), file.data ?? {}, mergesObjects)
    if (derived) file.data = merge(file.data ?? {}, ownCopyOf(derived), mergesObjects)
    if (prefix) file.siteBase = `${prefix}/`
    addWarnings(file, warnings)
    file.contents = encodeText(text)
    file.path = path
    attachMap(file, page)
    return file
  }

  private newest(paths: readonly string[]): number {
    if (this.timesOfLists.has(paths)) return this.timesOfLists.get(paths)!
    let newest = 0
    for (const path of paths) {
      let time = this.times.get(path)
      if (time === undefined) this.times.set(path, (time = modifiedAt(path)))
      if (time > newest) newest = time
    }
    if (paths.length > LONG_LIST) this.timesOfLists.set(paths, newest)
    return newest
  }
}
