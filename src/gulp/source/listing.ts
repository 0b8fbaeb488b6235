// Everything here is synchronous, because gulp runs a task in a domain, whose hooks make each callback dear.
import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs'
import { dirname } from 'node:path'
import { setUpError } from '../plugin-error.js'
import { asPrefix, type Glob } from './glob.js'
import type { Selection } from './selection.js'

export const isGone = (error: unknown): boolean =>
  /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')

/** Like `gulp.src`, it finds nothing in a folder that is missing or closed to it. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch (error) {
    if (isGone(error) || (error as NodeJS.ErrnoException).code === 'EACCES') return []
    throw error
  }
}

/** A link to a folder that it lies in would make the walk endless. */
function leadsOn(link: string): boolean {
  try {
    if (!statSync(link).isDirectory()) return false
    const target = realpathSync.native(link)
    for (let path = link; path !== dirname(path); path = dirname(path))
      if (realpathSync.native(dirname(path)) === target) return false
    return true
  } catch {
    // A broken link matters only if it is selected, and then reading it fails.
    return false
  }
}

function statOfSingle(path: string): Stats {
  try {
    return statSync(path)
  } catch (error) {
    throw isGone(error) ? setUpError(`cache.src() was given ${path}, and there is no such file`) : error
  }
}

/** The selected files and folders, each with its glob. The order is gulp 5's: level by level, from all bases at once. */
export function listingOf(selection: Selection): Map<string, Glob> {
  const found = new Map<string, Glob>()
  const walked = new Set<string>()

  function offer(path: string, entry: Dirent | Stats): void {
    const glob = selection.globFor(path, entry.isDirectory())
    if (glob) found.set(path, glob)
  }

  function walk(folder: string): void {
    if (walked.has(folder)) return
    walked.add(folder)
    const prefix = asPrefix(folder)
    for (const entry of entriesOf(folder)) {
      const path = prefix + entry.name
      offer(path, entry)
      if (entry.isFile() || !selection.mayHaveFilesIn(path)) continue
      // gulp takes one turn to resolve a link, which shows in the order.
      queue.push(entry.isDirectory() ? () => walk(path) : () => leadsOn(path) && queue.push(() => walk(path)))
    }
  }

  const queue: (() => unknown)[] = selection.globs.map(({ single, base }) =>
    single ? () => offer(single, statOfSingle(single)) : () => walk(base),
  )
  for (const step of queue) step()
  return found
}
