// Rebuilds as gulp tasks, for the probes that gulp's command line runs in a site's folder.
import gulp from 'gulp'
import render from 'gulp-njk'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { digestOf } from './digest.js'
import { pagesIn } from './sites.js'
import { median } from './table.js'

const TIMES = 7

export const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')))

export async function timeOf(task) {
  const start = performance.now()
  await promisify(gulp.series(task))()
  return performance.now() - start
}

/** A site that is built into `out/` with one cache. It can have `check()`, and `gulp.src` in the place of `cache.src`. */
export async function watched(sources, options, { hasCheck, hasGulpSrc } = {}) {
  const cache = render.createCache()
  const { src } = hasGulpSrc ? gulp : cache
  let written = 0

  function rebuild() {
    const pages = src(sources).pipe(render({ ...options, cache, changedOnly: true }))
    return (hasCheck ? pages.pipe(render.check()) : pages).pipe(gulp.dest('out')).on('data', () => written++)
  }

  /** It fails unless `out/` is what a build with no cache gives. */
  async function compare() {
    const clean = await timeOf(() => gulp.src(sources).pipe(render(options)).pipe(gulp.dest('clean')))
    const output = digestOf(pagesIn('out'))
    if (output.hash !== digestOf(pagesIn('clean')).hash)
      throw new Error('a rebuild differs from a clean build')
    rmSync('clean', { recursive: true })
    return { clean, output }
  }

  /** The median time of a rebuild after `change(0)`, `change(1)` and so on, beside that of each source alone. */
  async function timeEdits(change) {
    const times = { time: [], gulpSrc: [], cacheSrc: [] }
    for (let i = 0; i < TIMES; i++) {
      change(i)
      written = 0
      times.time.push(await timeOf(rebuild))
      if (written === 0) throw new Error('an edit has changed no page')
      times.gulpSrc.push(await timeOf(() => gulp.src(sources)))
      // gulp would drain a returned stream with a callback for each file, which takes longer than the source.
      times.cacheSrc.push(await timeOf((done) => void cache.src(sources).on('end', done).resume()))
    }
    const medians = Object.entries(times).map(([name, samples]) => [name, median(samples)])
    return { ...Object.fromEntries(medians), ...(await compare()) }
  }

  rmSync('out', { recursive: true, force: true })
  await timeOf(rebuild)
  return { rebuild: () => timeOf(rebuild), timeEdits }
}
