import { statSync } from 'node:fs'
import { isAbsolute, resolve } from 'node:path'
import { isFile } from '../engine/file-loaders.js'
import type { Lookup, Observer } from '../engine/observer.js'

function fileAt(path: string | undefined): string | undefined {
  if (path === undefined || isAbsolute(path)) return path
  return isFile(path) ? resolve(path) : undefined
}

let pages = 0

/** What one page has read besides its data. */
export class Reads implements Observer {
  /** One may come twice, where async pages take turns. */
  readonly lookups: Lookup[] = []
  /** The files that users' functions have declared. */
  readonly files = new Set<string>()
  isUncacheable = false
  /** The page's catalogs. They travel with this, so that templates that a filter renders are translated too. */
  translator: { paths: string[] } | undefined
  private readonly number = ++pages

  lookup(lookup: Lookup): void {
    if (lookup.notedBy === this.number) return
    lookup.notedBy = this.number
    this.lookups.push(lookup)
  }

  file(path: string): void {
    this.files.add(resolve(path))
  }

  noCache(): void {
    this.isUncacheable = true
  }

  /** The absolute paths of the templates and files, some more than once. A loader's template may have none. */
  paths(): string[] {
    const paths: string[] = []
    for (const { template } of this.lookups) {
      const path = template && (template.file ??= fileAt(template.path))
      if (path) paths.push(path)
    }
    for (const path of this.files) paths.push(path)
    return paths
  }
}

/** When files were last changed. Each is asked once a build. */
export class ModificationTimes {
  private readonly times = new Map<string, number>()

  /** In milliseconds, or 0 if none of the files exists. */
  newest(paths: readonly string[]): number {
    let newest = 0
    for (const path of paths) {
      let time = this.times.get(path)
      if (time === undefined) this.times.set(path, (time = timeOf(path)))
      if (time > newest) newest = time
    }
    return newest
  }
}

function timeOf(path: string): number {
  try {
    return statSync(path).mtimeMs
  } catch {
    // A page may depend on a file that is not there yet, or on a loader's path that is no file.
    return 0
  }
}
