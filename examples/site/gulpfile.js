import gulp from 'gulp'
import render, { check, createCache } from 'gulp-njk'
import { rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { Transform } from 'node:stream'
import { pipeline } from 'node:stream/promises'

const cwd = import.meta.dirname

export const output = resolve(cwd, process.env.SITE_OUTPUT ?? 'dist')

function manageEnv(env) {
  env.addFilter('getById', (items, id) => {
    const item = items.find((candidate) => candidate.id === id)
    if (!item) throw new Error(`nothing has the id "${id}"`)
    return item
  })

  const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' })
  env.addGlobal('money', (cents) => euros.format(cents / 100))
}

const clean = () => rm(output, { recursive: true, force: true })

const SOURCES = 'pages/**/*.njk'

function renderPages(more) {
  return render({
    path: join(cwd, 'templates'),
    dataDir: join(cwd, 'data'),
    envOptions: { trimBlocks: true, lstripBlocks: true, throwOnUndefined: true },
    manageEnv,
    ...more,
  })
}

function pages() {
  const sources = gulp.src(SOURCES, { cwd })
  return pipeline(sources, renderPages(), check({ root: output, warnings: 'error' }), gulp.dest(output))
}

function assets() {
  return pipeline(gulp.src('assets/**', { cwd, base: cwd, encoding: false }), gulp.dest(output))
}

export default async function build() {
  await clean()
  // The check looks for the assets in the output, so they go first.
  await assets()
  await pages()
}

function counter() {
  const stream = new Transform({
    objectMode: true,
    transform(file, _, done) {
      stream.count++
      done(null, file)
    },
  })
  return Object.assign(stream, { count: 0 })
}

/** Serves the site, renders the pages that a change affects, and shows the result or the mistake in the browser. */
export async function dev() {
  const server = (await import('browser-sync')).default.create()
  const { preview } = await import('gulp-njk/browser-sync')
  const cache = createCache()
  const plugins = [preview(cache)]

  async function rebuild() {
    const start = performance.now()
    const [all, changed] = [counter(), counter()]
    const transform = renderPages({ cache, changedOnly: true, keepGoing: true })
    const sources = cache.src(SOURCES, { cwd })
    const error = await pipeline(
      sources,
      all,
      transform,
      changed,
      check({ root: output }),
      gulp.dest(output),
    ).catch((thrown) => thrown)
    if (error) console.error(error)
    const failed = error ? (error.errors?.length ?? all.count - changed.count) : 0
    const counts = `${changed.count} rendered, ${all.count - changed.count - failed} reused${failed ? `, ${failed} failed` : ''}`
    console.log(`${counts}, ${Math.round(performance.now() - start)} ms`)
  }

  await clean()
  await assets()
  await rebuild()
  const port = Number(process.env.PORT ?? 3000)
  const options = {
    server: output,
    plugins,
    port,
    listen: 'localhost',
    open: false,
    online: false,
    ui: false,
    notify: false,
  }
  await new Promise((started) => server.init({ ...options, logLevel: 'silent' }, started))
  const watchers = [
    gulp.watch(
      ['pages', 'templates', 'data'].map((folder) => `${folder}/**`),
      { cwd, delay: 50 },
      rebuild,
    ),
    gulp.watch('assets/**', { cwd }, () => assets().then(() => server.reload())),
  ]
  await Promise.all(watchers.map((watcher) => new Promise((ready) => watcher.once('ready', ready))))
  console.log(`Serving ${server.getOption('urls').get('local')}`)
}
