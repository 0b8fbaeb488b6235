// The files of a user's project. They are text here because they resolve only where the package is installed.

const IMPORTS = `
import gulp from 'gulp'
import render, { render as namedRender, TemplateError } from 'gulp-njk'
import nunjucksRender, { nunjucksCompile } from 'gulp-njk/compat'
import nunjucks, { Environment } from 'gulp-njk/engine'
`

const REQUIRES = `
const gulp = require('gulp')
const render = require('gulp-njk')
const { render: namedRender, TemplateError } = require('gulp-njk')
const nunjucksRender = require('gulp-njk/compat')
const { nunjucksCompile } = require('gulp-njk/compat')
const nunjucks = require('gulp-njk/engine')
const { Environment } = require('gulp-njk/engine')
`

const TYPED_REQUIRES = `
import gulp = require('gulp')
import render = require('gulp-njk')
import nunjucksRender = require('gulp-njk/compat')
import nunjucks = require('gulp-njk/engine')
const { render: namedRender, TemplateError } = render
const { nunjucksCompile } = nunjucksRender
const { Environment } = nunjucks
`

const tasks = (output: string) => `
if (TemplateError !== nunjucks.lib.TemplateError) throw new Error('the entries do not share their classes')

const data = { who: nunjucks.renderString('{{ 1 + 1 }} & more', {}) }
const env = new Environment(new nunjucks.FileSystemLoader('templates'))
const plugins = {
  render: () => render({ path: 'templates', data, manageEnv: (env) => env.addGlobal('mark', '!') }),
  named: () => namedRender({ env, fileData: (file) => ({ who: file.stem }) }),
  compat: () => nunjucksRender({ path: 'templates', data }),
  compile: () => nunjucksCompile(data, { env }),
}
const builds = Object.entries(plugins).map(
  ([name, plugin]) => () => gulp.src('pages/*.njk').pipe(plugin()).pipe(gulp.dest('${output}/' + name)),
)
gulp.task('default', gulp.parallel(builds))
`

// An expected error that does not come is an error, so these fail if the types decay to \`any\`.
const MISTAKES = `
export function mistakes(options: import('gulp-njk').RenderOptions) {
  // @ts-expect-error
  render({ ...options, autoescape: false })
  // @ts-expect-error
  namedRender({ ext: 1 })
  // @ts-expect-error
  render({ manageEnv: (env) => env.addFitler() })
  // @ts-expect-error
  render({ fileData: (file) => ({ size: file.stem.toFixed() }) })
  // @ts-expect-error
  nunjucksRender({ path: 1 })
  // @ts-expect-error
  nunjucksCompile({}, { trimBlocks: 'yes' })
  // @ts-expect-error
  new Environment(null, { autoescape: 'no' })
}
`

// The other entries, as far as their types go.
const ENTRIES = `
import type { Environment as TheirEnvironment } from 'nunjucks'
import { createCache, extract, precompile, render } from 'gulp-njk'
import nunjucksRender from 'gulp-njk/compat'
import { Blueprint } from 'gulp-njk/blueprint'
import preview from 'gulp-njk/browser-sync'
import transform from 'gulp-njk/browserify'
import { parseString } from 'gulp-njk/dependencies'
import { Environment } from 'gulp-njk/engine'
import { Catalog, Extractor, Parser } from 'gulp-njk/gettext'
import SwigParser from 'gulp-njk/gettext/swig'
import * as runtime from 'gulp-njk/runtime'
import 'gulp-njk/runtime/extras'

export const used = [preview(createCache(), { editor: 'zed://file/{file}' }), precompile({ format: 'cjs' }), new Blueprint(), transform, runtime]
export const paths = parseString(new Environment(), '').then(({ dependencies }) => dependencies.map(({ path }) => path))
export const lines: number[] = new Parser({ t: [0, 1] }).parse('').a.line
export const text: string | undefined = new Catalog().merge(new Extractor().toCatalog()).get('a')?.msgstr[0]
export const keys: string[] = [SwigParser.messageToKey('a'), SwigParser().parse('').a.msgid]
export const uninstall: () => void = runtime.nunjucks.installJinjaCompat()
const manageEnv = (env: TheirEnvironment) => void env.addFilter('same', (text: string) => text)
export const managed = [render({ manageEnv }), nunjucksRender({ manageEnv }), precompile({ manageEnv })]
export type Precompiled = runtime.Template
// @ts-expect-error
extract({ html: { trim: 'yes' } })
`

// The same stream types as in @types/gulp, whose own dependencies do not compile with skipLibCheck off.
const GULP_TYPES = `
declare module 'gulp' {
  const gulp: {
    src(glob: string): NodeJS.ReadWriteStream
    dest(folder: string): NodeJS.ReadWriteStream
    parallel(tasks: Array<() => unknown>): () => unknown
    task(name: string, task: () => unknown): void
  }
  export = gulp
}
`

export const GULPFILES = [
  { kind: 'a CommonJS', name: 'gulpfile.cjs', head: REQUIRES, tail: '' },
  { kind: 'an ES module', name: 'gulpfile.mjs', head: IMPORTS, tail: '' },
  { kind: 'a TypeScript ES module', name: 'esm/gulpfile.ts', head: IMPORTS, tail: MISTAKES },
  { kind: 'a TypeScript CommonJS', name: 'cjs/gulpfile.ts', head: IMPORTS, tail: MISTAKES },
  { kind: 'a TypeScript import-require', name: 'cjs/required.ts', head: TYPED_REQUIRES, tail: MISTAKES },
]

/** What each gulpfile writes under `out/<its name>/`. */
export const PAGES = {
  'render/index.html': '<main>Hello, 2 &amp; more!</main>',
  'named/index.html': '<main>Hello, index</main>',
  'compat/index.html': '<main>Hello, 2 &amp; more</main>',
  'compile/index.html': '<main>Hello, 2 &amp; more</main>',
}

export const USER_FILES = {
  'templates/base.njk': '<main>{% block content %}{% endblock %}</main>',
  'pages/index.njk': '{% extends "base.njk" %}{% block content %}Hello, {{ who }}{{ mark }}{% endblock %}',
  'esm/entries.ts': ENTRIES,
  'messages/a.html': '{{ _("Hello") }}',
  'messages/a.ts': 'const text: string = _("Typed")',
  'messages/a.hbs': '{{_ "Hello"}}',
  'gulp.d.ts': GULP_TYPES,
  'esm/package.json': '{ "type": "module" }',
  'cjs/package.json': '{ "type": "commonjs" }',
  ...Object.fromEntries(GULPFILES.map(({ name, head, tail }) => [name, head + tasks(`out/${name}`) + tail])),
}
