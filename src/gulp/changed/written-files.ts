// The files that `gulp.dest` has written for one cache. Nothing else is ever removed.
import { existsSync, lstatSync, readdirSync, rmdirSync, statSync, unlinkSync, type Stats } from 'node:fs'
import { dirname, join } from 'node:path'
import { fingerprintOfFile } from '../../data/context/fingerprint.js'
import { isInside } from '../../engine/file-loaders.js'
import { IGNORES_CASE } from '../../site/outputs/output-paths.js'

/** A file as it came to `render()`. */
export interface Input {
  /** Where it was read from. */
  origin: string
  /** Its path in the pipe, which an earlier plugin may have changed. */
  path: string
  mtimeMs: number | undefined
  /** Its base, if it has passed through unrendered. */
  unrenderedIn?: string
}

export interface Place {
  /** What `gulp.dest` was given as its folder. */
  folder: string
  path: string
}

export interface Written extends Place {
  isFolder: boolean
  /** The path that it had when it left `render()`. */
  page: string
  input: Input
  /** Of its bytes. Undefined until it is known to be written. */
  print: string | undefined
  /** The numbers of the builds that first and last sent the page there. */
  firstBuild: number
  lastBuild: number
}

/** The same for all the spellings that name one file on this system's usual disks. */
export const keyOf = (path: string): string => (IGNORES_CASE ? path.normalize().toLowerCase() : path)

/** What lies at a path, or the code of the error that looking gives. */
function lookAt(path: string): Stats | string {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) ?? 'ENOENT'
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code)
  }
}

export const isGone = (path: string): boolean => ['ENOENT', 'ENOTDIR'].includes(lookAt(path) as string)

export function* foldersOf({ folder, path }: Place): Generator<string> {
  for (let parent = dirname(path); isInside(folder, parent) && parent !== folder; parent = dirname(parent))
    yield parent
}

function removeIfEmpty(folder: string): boolean {
  try {
    return (rmdirSync(folder), true)
  } catch {
    return isGone(folder)
  }
}

export class WrittenFiles {
  builds = 0
  /** One text of a source has gone to several places, as in a loop over languages. */
  isShared = false
  readonly outputFolders = new Set<string>()
  private readonly files = new Map<string, Written>()

  get all(): Written[] {
    return [...this.files.values()]
  }

  at(path: string): Written | undefined {
    return this.files.get(keyOf(path))
  }

  add(file: Written): void {
    this.files.set(keyOf(file.path), file)
    this.outputFolders.add(file.folder)
  }

  forget(path: string): void {
    this.files.delete(keyOf(path))
  }

  /** `gulp.dest` has written the inode `ino`. It may be the source itself, which is never ours. */
  confirm(file: Written, ino: number): void {
    const found = lookAt(file.path)
    if (typeof found === 'string' || found.ino !== ino) return
    const { origin } = file.input
    const source = existsSync(origin) ? statSync(origin) : undefined
    if (source?.ino === ino && source.dev === found.dev) this.forget(file.path)
    else file.print = file.isFolder ? '' : fingerprintOfFile(file.path)
  }

  /** In some output folder, a folder has the place of this file, or a file has that of one of its folders. */
  isBlocked(name: string, isFolder: boolean): boolean {
    return [...this.outputFolders].some((folder) => {
      const path = join(folder, name)
      return this.at(path)?.isFolder === !isFolder || this.inTheWayOf({ folder, path, isFolder }).length > 0
    })
  }

  /** Those that would keep `gulp.dest` from writing a file, the deepest first. */
  inTheWayOf(file: Place & { isFolder: boolean }): Written[] {
    const above = [...foldersOf(file)].flatMap((folder) => this.at(folder) ?? [])
    const found = file.isFolder ? 'a folder' : lookAt(file.path)
    const isTaken = typeof found !== 'string' && found.isDirectory()
    const names = isTaken ? readdirSync(file.path, { recursive: true, encoding: 'utf8' }) : []
    const below = names.flatMap((name) => this.at(join(file.path, name)) ?? [])
    return [...below.reverse(), ...above.filter(({ isFolder }) => !isFolder)]
  }

  /** Removes a file whose bytes are as they were written, and the folders that this leaves empty, unless `isNeeded`. */
  remove(file: Written, isNeeded: (folder: string) => boolean): 'removed' | 'changed' | undefined {
    const { path, isFolder, print } = file
    const found = print === undefined ? 'unwritten' : lookAt(path)
    const isThere = typeof found !== 'string' && !isFolder
    const isSame = isThere && found.isFile() && fingerprintOfFile(path) === print
    if (isSame) unlinkSync(path)
    this.forget(path)
    if (print === undefined) return undefined
    for (const folder of [...(isFolder ? [path] : []), ...foldersOf(file)]) {
      const stays = this.outputFolders.has(folder) || this.at(folder)?.isFolder || isNeeded(folder)
      if (stays || !removeIfEmpty(folder)) break
    }
    return isThere ? (isSame ? 'removed' : 'changed') : undefined
  }
}
