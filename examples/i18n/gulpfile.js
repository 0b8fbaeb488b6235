import gulp from 'gulp'
import render, { check, extract } from 'gulp-njk'
import { rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'

const cwd = import.meta.dirname
const output = resolve(cwd, process.env.SITE_OUTPUT ?? 'dist')
const catalogs = join(cwd, 'locales')
const envOptions = { trimBlocks: true, lstripBlocks: true, strict: true }

/** Collects the messages into locales/messages.pot, and merges them into each catalog. */
export function messages() {
  return gulp
    .src('{pages,templates,data}/**/*.{njk,md,yaml}', { cwd })
    .pipe(extract({ catalogs, envOptions, dataKeys: ['title', 'label'] }))
    .pipe(gulp.dest(resolve(cwd, process.env.SITE_OUTPUT ?? catalogs)))
}

const clean = () => rm(output, { recursive: true, force: true })

function pages() {
  return gulp
    .src('pages/**/*.{md,njk}', { cwd })
    .pipe(
      render({
        path: join(cwd, 'templates'),
        dataDir: join(cwd, 'data'),
        data: { stock: [1, 2, 5, 22] },
        layout: 'base.njk',
        markdown: true,
        pages: true,
        envOptions,
        i18n: { catalogs, localeFiles: true },
        warnings: { untranslated: 'error' },
      }),
    )
    .pipe(check({ warnings: 'error' }))
    .pipe(gulp.dest(output))
}

export default gulp.series(clean, pages)
