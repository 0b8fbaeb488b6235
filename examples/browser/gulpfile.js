import browserify from 'browserify'
import { build } from 'esbuild'
import gulp from 'gulp'
import { check, precompile } from 'gulp-njk'
import njkify from 'gulp-njk/browserify'
import { createWriteStream } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'

const cwd = import.meta.dirname
const output = resolve(cwd, process.env.SITE_OUTPUT ?? 'dist')
const modules = join(output, 'templates')

// This example has no node_modules of its own. With gulp-njk installed, bundlers find the runtime by themselves.
const runtime = (extension) =>
  fileURLToPath(import.meta.resolve('gulp-njk/runtime')).replace(/js$/, extension)

const clean = () => rm(output, { recursive: true, force: true })

// It goes last, because the check looks for the bundles in the output.
const page = () =>
  pipeline(gulp.src('public/*', { cwd }), check({ root: output, warnings: 'error' }), gulp.dest(output))

// The layout and the partial that basket.njk names come out too.
const templates = () => pipeline(gulp.src('templates/basket.njk', { cwd }), precompile(), gulp.dest(modules))

function withEsbuild() {
  return build({
    entryPoints: [join(cwd, 'with-esbuild.js')],
    bundle: true,
    outdir: output,
    alias: { templates: modules, 'gulp-njk/runtime': runtime('js') },
  })
}

function withBrowserify() {
  const bundler = browserify('with-browserify.cjs', { basedir: cwd })
    .require(runtime('cjs'), { expose: 'gulp-njk/runtime' })
    .transform(njkify)
  return pipeline(bundler.bundle(), createWriteStream(join(output, 'with-browserify.js')))
}

export default gulp.series(clean, templates, gulp.parallel(withEsbuild, withBrowserify), page)
