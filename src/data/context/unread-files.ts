import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { entriesOf } from '../../engine/not-found.js'
import { foldersFrom } from '../../text/folders.js'
import type { FinishedPage } from '../../warnings/site-facts.js'

/** The files of one build that are named like a folder's data. Each folder is listed once, and each file is read once. */
export class UnreadFiles {
  private readonly paths = new Map<string, string[]>()
  private readonly inherited = new Map<string, string[]>()
  private readonly sources = new Map<string, string>()

  /** Those from a page's folder up to `base`, but for the ones that it has read. */
  above(folder: string, base: string, isRead: (path: string) => boolean): FinishedPage['unreadFiles'] {
    const key = `${base}\0${folder}`
    if (!this.inherited.has(key))
      this.inherited.set(
        key,
        foldersFrom(folder, base).flatMap((one) => this.pathsIn(one)),
      )
    return this.inherited
      .get(key)!
      .filter((path) => !isRead(path))
      .map((path) => ({ path, source: this.sourceOf(path) }))
  }

  private pathsIn(folder: string): string[] {
    if (!this.paths.has(folder)) {
      const files = entriesOf(folder).filter((entry) => /^_data\./i.test(entry.name) && !entry.isDirectory())
      this.paths.set(
        folder,
        files.map(({ name }) => join(folder, name)),
      )
    }
    return this.paths.get(folder)!
  }

  private sourceOf(path: string): string {
    try {
      if (!this.sources.has(path)) this.sources.set(path, readFileSync(path, 'utf8'))
    } catch {
      // The text only serves as a warning's excerpt, which must not fail a build.
    }
    return this.sources.get(path) ?? ''
  }
}
