import gulp from 'gulp'
import render, { check } from 'gulp-njk'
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

export default async function build() {
  await rm(output, { recursive: true, force: true })
  await pipeline(
    gulp.src('pages/**', { cwd }),
    render({
      path: join(cwd, 'templates'),
      layout: 'base.njk',
      markdown: { highlight, plugins: [footnote] },
      folderData: true,
      pages: { base },
      i18n: { catalogs: join(cwd, 'locales') },
      computed: true,
    }),
    check({ root: join(cwd, 'assets'), warnings: 'error' }),
    gulp.dest(output),
  )
  await pipeline(gulp.src('assets/*', { cwd }), gulp.dest(output))
}

/** Builds the blog, and serves it on this machine. */
export async function serve() {
  await build()
  const server = (await import('browser-sync')).default.create()
  const files = { baseDir: [], routes: { [base]: output } }
  server.init({ server: files, listen: 'localhost', open: false, online: false, ui: false, notify: false })
}
