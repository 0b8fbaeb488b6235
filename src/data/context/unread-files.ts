import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { entriesOf } from '../../engine/not-found.js'
import { inheritedFrom } from '../../text/folders.js'
import type { FinishedPage } from '../../warnings/site-facts.js'

const pathsIn = (folder: string): string[] =>
  entriesOf(folder)
    .filter((entry) => /^_data\./i.test(entry.name) && !entry.isDirectory())
    .map(({ name }) => join(folder, name))

/** The files of one build that are named like a folder's data. Each folder is listed once, and each file is read once. */
export class UnreadFiles {
  private readonly pathsAbove = inheritedFrom(pathsIn, 'nearest')
  private readonly sources = new Map<string, string>()

  /** Those from a page's folder up to `base`, but for the ones that it has read. */
  above(folder: string, base: string, isRead: (path: string) => boolean): FinishedPage['unreadFiles'] {
    return this.pathsAbove(folder, base)
      .filter((path) => !isRead(path))
      .map((path) => ({ path, source: this.sourceOf(path) }))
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
