// What `gulp.dest` does to a file tells where it is written and when, also beyond a wrapper such as gulp-if.
import { Stats } from 'node:fs'
import { resolve } from 'node:path'
import type Vinyl from 'vinyl'

/** Hears that a file is about to be written. Its result hears the number of the inode once that is done. */
export type OnArrival = (folder: string, path: string) => (ino: number) => void

/** A copy, because files may share their `stat`. */
function reporting(stat: Stats | null, onWritten: (ino: number) => void): Stats {
  let ino = stat?.ino
  const copy = Object.setPrototypeOf(
    { ...stat },
    stat ? Object.getPrototypeOf(stat) : Stats.prototype,
  ) as Stats
  return Object.defineProperty(copy, 'ino', {
    get: () => ino,
    set: (value: number) => onWritten((ino = value)),
    enumerable: true,
    configurable: true,
  })
}

function afterSetting(file: Vinyl, key: 'base' | 'path', callback: () => void): void {
  const vinyl = Object.getPrototypeOf(file) as Vinyl
  Object.defineProperty(file, key, {
    get: () => Reflect.get(vinyl, key, file),
    set: (value: string) => (Reflect.set(vinyl, key, value, file), callback()),
    configurable: true,
  })
}

/** `gulp.dest` sets a file's `base` and then its `path` before it touches the disk. It fills `stat` when it has written. */
export function watchArrivals(file: Vinyl, onArrival: OnArrival): void {
  if (Object.hasOwn(file, 'base')) return
  let hasNewBase = false
  afterSetting(file, 'base', () => (hasNewBase = true))
  afterSetting(file, 'path', () => {
    if (hasNewBase) file.stat = reporting(file.stat, onArrival(resolve(file.base), resolve(file.path)))
    hasNewBase = false
  })
}
