import gulp from 'gulp'
import { mock } from 'node:test'
import type Vinyl from 'vinyl'
import { SETTLED_MS } from '../../src/gulp/source/contents.js'

/** More than a tick of the clock of the file systems that tests run on. */
const TICK_MS = 30

export const filesOf = (stream) =>
  new Promise<Vinyl[]>((resolve, reject, files = []) =>
    stream
      .on('error', reject)
      .on('end', () => resolve(files))
      .on('data', (file) => files.push(file)),
  )

/** The two ways to get a build's files. A build that has no cache always uses gulp. */
export const SOURCES = {
  'gulp.src': (glob, options) => filesOf(gulp.src(glob, { ...options, encoding: false })),
  async 'cache.src'(glob, options, cache) {
    if (!cache) return SOURCES['gulp.src'](glob, options)
    // A test's files are too young to be kept, unless the clock is ahead.
    const { now } = Date
    const clock = mock.method(Date, 'now', () => now() + SETTLED_MS - TICK_MS)
    return filesOf(cache.src(glob, options)).finally(() => clock.mock.restore())
  },
}
