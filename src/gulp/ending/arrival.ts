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

const watchers = new WeakMap<Vinyl, Map<string, OnArrival>>()

/**
 * `gulp.dest` sets a file's `base` and then its `path` before it touches the disk. It fills `stat` when it has written.
 * A file has one watcher for each purpose, which is the first to ask.
 */
export function watchArrivals(file: Vinyl, onArrival: OnArrival, purpose = 'withdrawal'): void {
  const known = watchers.get(file)
  if (known) return void (known.has(purpose) || known.set(purpose, onArrival))
  const all = new Map([[purpose, onArrival]])
  watchers.set(file, all)
  let hasNewBase = false
  afterSetting(file, 'base', () => (hasNewBase = true))
  afterSetting(file, 'path', () => {
    if (!hasNewBase) return
    hasNewBase = false
    const waiting = Array.from(all.values(), (hear) => hear(resolve(file.base), resolve(file.path)))
    file.stat = reporting(file.stat, (ino) => waiting.forEach((onWritten) => onWritten(ino)))
  })
}
