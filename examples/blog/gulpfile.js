import gulp from 'gulp'
import render from 'gulp-njk'
import { join, resolve } from 'node:path'
import { pipeline } from 'node:stream/promises'

const cwd = import.meta.dirname

export const output = resolve(cwd, process.env.BLOG_OUTPUT ?? 'dist')

export default async function build() {
  await pipeline(
    gulp.src('pages/**/*.{md,njk}', { cwd }),
    render({
      path: join(cwd, 'templates'),
      layout: 'base.njk',
      markdown: true,
      folderData: true,
      pages: true,
    }),
    gulp.dest(output),
  )
  await pipeline(gulp.src('assets/*', { cwd }), gulp.dest(output))
}
