import { readFileSync, type Stats } from 'node:fs'

/**
 * A second save within one tick of a file system's clock leaves the times as they were. So they vouch for the bytes
 * only if that tick was over when the file was read. The longest tick is FAT's, of two seconds.
 */
export const SETTLED_MS = 3000
const LARGEST_FILE = 2 ** 20
const MOST_BYTES = 256 * 2 ** 20

/** A tool may set `mtime` back, but not `ctime`. A file that was moved into another's place has its own `ino`. */
type Stamp = Pick<Stats, 'mtimeMs' | 'ctimeMs' | 'size' | 'ino' | 'dev'>

const isSame = (a: Stamp, b: Stamp): boolean =>
  a.ctimeMs === b.ctimeMs &&
  a.mtimeMs === b.mtimeMs &&
  a.size === b.size &&
  a.ino === b.ino &&
  a.dev === b.dev

/** The bytes of files, for as long as their `stat` shows that they have not changed. */
export class Contents {
  private readonly kept = new Map<string, Stamp & { bytes: Buffer }>()
  private total = 0

  /** The result is the caller's own, since a plugin may change a file's contents in place. */
  read(path: string, stat: Stats): Buffer {
    const kept = this.kept.get(path)
    if (kept && isSame(kept, stat)) return Buffer.from(kept.bytes)
    this.forget(path)
    const { mtimeMs, ctimeMs, size, ino, dev } = stat
    const isSettled = Date.now() - Math.max(mtimeMs, ctimeMs) > SETTLED_MS
    const bytes = readFileSync(path)
    if (!isSettled || size !== bytes.length || size > LARGEST_FILE || this.total + size > MOST_BYTES)
      return bytes
    this.kept.set(path, { mtimeMs, ctimeMs, size, ino, dev, bytes })
    this.total += size
    return Buffer.from(bytes)
  }

  forgetAll(isGone: (path: string) => boolean): void {
    for (const path of this.kept.keys()) if (isGone(path)) this.forget(path)
  }

  private forget(path: string): void {
    this.total -= this.kept.get(path)?.size ?? 0
    this.kept.delete(path)
  }
}
