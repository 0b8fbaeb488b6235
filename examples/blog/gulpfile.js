import gulp from 'gulp'
import render, { check, createCache } from 'gulp-njk'
import footnote from 'markdown-it-footnote'
import { rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { pipeline } from 'node:stream/promises'
import Prism from 'prismjs'

const cwd = import.meta.dirname

export const output = resolve(cwd, process.env.BLOG_OUTPUT ?? 'dist')

/** The folder that the blog is served from. Its templates and posts do not know it. */
const base = process.env.BLOG_BASE ?? '/'

function highlight(code, language) {
  const grammar = Prism.languages[language]
  return grammar ? Prism.highlight(code, grammar, language) : ''
}

function pages(sources, more) {
  return pipeline(
    sources,
    render({
      path: join(cwd, 'templates'),
      layout: 'base.njk',
      markdown: { highlight, plugins: [footnote] },
      folderData: true,
      pages: { base },
      i18n: { catalogs: join(cwd, 'locales') },
      computed: true,
      ...more,
    }),
    check({ root: join(cwd, 'assets'), warnings: 'error' }),
    gulp.dest(output),
  )
}

const clean = () => rm(output, { recursive: true, force: true })

const assets = () => pipeline(gulp.src('assets/*', { cwd }), gulp.dest(output))

export default async function build() {
  await clean()
  await pages(gulp.src('pages/**', { cwd }))
  await assets()
}

/** Serves the blog on this machine, under its base. The browser shows each edit, and each mistake. */
export async function serve() {
  const server = (await import('browser-sync')).default.create()
  const { preview } = await import('gulp-njk/browser-sync')
  const cache = createCache()
  const rebuild = () => pages(cache.src('pages/**', { cwd }), { cache, changedOnly: true })

  await clean()
  await assets()
  const options = { listen: 'localhost', open: false, online: false, ui: false, notify: false }
  server.init({ server: output, plugins: [preview(cache)], ...options })
  // The watcher runs the first build too, so the server outlives a mistake in that.
  gulp.watch(['pages', 'templates', 'locales'], { cwd, delay: 50, ignoreInitial: false }, rebuild)
  gulp.watch('assets', { cwd }, () => assets().then(() => server.reload()))
}
