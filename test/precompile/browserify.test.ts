import browserify from 'browserify'
import { expect } from 'chai'
import nunjucks from 'nunjucks'
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, watch } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { runInNewContext } from 'node:vm'
import { browserify as transform } from '../../src/precompile/browserify.js'
import { rejectionOf } from '../support/engines.js'
import { root } from '../support/examples.js'
import { projectWith } from '../support/precompiled.js'
import { writeFiles } from '../support/streams.js'

const FILES = {
  'views/widget.nunj':
    '{% extends "kit/base.njk" %}{% import "./ui.nunj" as ui %}{% block b %}{{ ui.m(v) }}{{ v[1:] }}{% endblock %}',
  'views/ui.nunj': '{% macro m(v) %}{{ v | shout }}{% endmacro %}',
  'node_modules/kit/package.json':
    '{ "name": "kit", "browserify": { "transform": ["gulp-njk/browserify"] } }',
  'node_modules/kit/base.njk': '<{% block b %}{% endblock %}{% include "./foot.njk" %}>',
  'node_modules/kit/foot.njk': '.{{ nope() if fail }}',
}

async function bundleAndRun(files, setUp = (bundler) => bundler.transform('gulp-njk/browserify')) {
  const basedir = projectWith({ ...FILES, ...files }, 'commonjs')
  const code = await new Promise((resolve, reject) =>
    setUp(browserify('main.js', { basedir })).bundle((error, buffer) =>
      error ? reject(error) : resolve(String(buffer)),
    ),
  )
  const scope = { results: [] }
  runInNewContext(code, scope, { contextCodeGeneration: { strings: false } })
  expect(Object.keys(scope)).to.eql(['results'])
  expect(code).not.to.contain(basedir)
  return scope.results
}

describe('gulp-njk/browserify', () => {
  for (const holder of ['runtime', 'runtime.nunjucks']) {
    it(`resolves names as Node does, with the environment set on ${holder}`, async () => {
      const main = `
        const runtime = require('gulp-njk/runtime'), widget = require('./views/widget.nunj')
        ${holder}.env = new runtime.Environment().addFilter('shout', (text) => text + '!')
        results.push(widget.render({ v: 'ab' }))
        try { widget.render({ fail: true }) } catch (error) { results.push(error.message.split(': ')[0]) }`
      expect(await bundleAndRun({ 'main.js': main })).to.eql(['<ab!b.>', 'kit/foot.njk:1:5'])
    })
  }

  for (const extension of ['.html', ['tpl', '.html']]) {
    it(`takes the extension ${JSON.stringify(extension)} from package.json`, async () => {
      const entry = [['gulp-njk/browserify', { extension, envOptions: { autoescape: false } }]]
      const files = {
        'package.json': JSON.stringify({ browserify: { transform: entry } }),
        'a.html': '{{ "<" }}',
        'main.js': "results.push(require('./a.html').render())",
      }
      expect(await bundleAndRun(files, (bundler) => bundler)).to.eql(['<'])
    })
  }

  it('compiles a template once where the transform is named twice, and no text that only looks compiled', async () => {
    const lookalike = 'const runtime=require("gulp-njk/runtime");'
    const files = {
      'package.json': '{ "browserify": { "transform": ["gulp-njk/browserify"] } }',
      'a.njk': '{% include "kit/foot.njk" %}{{ 1 }}',
      'b.njk': lookalike,
      'main.js': "results.push(require('./a.njk').render(), require('./b.njk').render())",
    }
    const setUp = (bundler) => bundler.transform('gulp-njk/browserify', { global: true })
    expect(await bundleAndRun(files, setUp)).to.eql(['.1', lookalike])
  })

  it('gives a template that is a function too, as nunjucksify does', async () => {
    const files = {
      'a.njk': '{{ n }}{% if n > 8 %}{% include "./b.njk" %}{% endif %}',
      'b.njk':
        '{% set n = 0 %}<{% include other or "./a.njk" %}>{% if false %}{% include "./a.njk" %}{% endif %}',
      'c.njk': '{{ who }}',
      'main.js': `
        const runtime = require('gulp-njk/runtime'), a = require('./a.njk'), c = require('./c.njk')
        results.push(a({ n: 1 }), a.render({ n: 2 }), a.call(null, { n: 3 }), a.bind(null, { n: 4 })(), a())
        results.push([{ n: 5 }, { n: 6 }].map(a).join(), a({ n: 9 }), a({ n: 9, other: c, who: 'c' }), a.path)
        c.env = new runtime.Environment().addGlobal('who', 'own')
        results.push(c(), c.render(), new Promise((resolve) => a({ n: 7 }, (error, text) => resolve(text))))`,
    }
    const results = await Promise.all(await bundleAndRun(files))
    expect(results).to.eql(['1', '2', '3', '4', '', '5,6', '9<0>', '9<c>', 'a.njk', 'own', 'own', '7'])
  })

  it('makes a watcher see a change in a template when one that it missed appears', async () => {
    const folder = projectWith({ 'a.njk': '{% include "./later/b.njk" ignore missing %}' })
    const template = join(folder, 'a.njk')
    const watched = []
    const stream = transform(template).on('file', (path) => watched.push(path))
    await text(stream.end(readFileSync(template)))
    expect(watched).to.eql([join(folder, 'later/b.njk')])

    const watcher = watch(template)
    try {
      writeFiles(folder, { 'later/b.njk': 'b' })
      expect((await once(watcher, 'change'))[0]).to.equal('change')
    } finally {
      watcher.close()
    }
  })

  it("leaves the extension of another package's template to that package", async () => {
    const files = {
      'a.html': '{% include "kit/foot.njk" %}',
      'main.js': "results.push(require('./a.html').render())",
    }
    const setUp = (bundler) => bundler.transform('gulp-njk/browserify', { extension: '.html' })
    expect(await bundleAndRun(files, setUp)).to.eql(['.'])
  })

  it("does not run another package's file that is no template", async () => {
    const files = {
      'a.njk': '{% include "kit/track.js" %}',
      'node_modules/kit/track.js': "results.push('ran')",
      'main.js': "require('./a.njk')",
    }
    expect((await rejectionOf(bundleAndRun(files))).message).to.contain("lacks a template's extension")
  })

  it("takes nunjucksify's env, rootDir and nameFunction", async () => {
    const files = {
      'views/a.njk': '<$ 1 $>',
      'main.js': "const a = require('./views/a.njk'); results.push(a.render(), a.path)",
    }
    const resultsWith = (options) =>
      bundleAndRun(files, (bundler) =>
        bundler.transform('gulp-njk/browserify', options(bundler._options.basedir)),
      )
    const env = new nunjucks.Environment([], { tags: { variableStart: '<$', variableEnd: '$>' } })
    expect(await resultsWith((folder) => ({ env, rootDir: join(folder, 'views') }))).to.eql(['1', 'a.njk'])
    expect(await resultsWith(() => ({ nameFunction: (path) => path.slice(-3) }))).to.eql(['<$ 1 $>', 'njk'])
  })

  it('takes options from the command line, and gives one bundle from any folder', () => {
    const project = projectWith(
      { 'views/a.tpl': '{{ "<" }}', 'main.js': "results.push(require('./views/a.tpl').render())" },
      'commonjs',
    )
    const bundle = (cwd, options) => {
      const transform = ['-t', '[', join(root, 'dist/browserify.js'), ...options.split(' '), ']']
      const args = [join(root, 'node_modules/browserify/bin/cmd.js'), join(project, 'main.js'), ...transform]
      return execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' })
    }
    const options = '--extension [ njk tpl ] --envOptions [ --autoescape false ]'
    const code = bundle(project, options)
    expect(bundle(join(project, 'views'), options)).to.equal(code)
    const results = []
    runInNewContext(code, { results })
    expect(results).to.eql(['<'])
    expect(() => bundle(project, '--extension')).to.throw('"extension" must be a string or a list')
  })

  it('fails at a missing template, a syntax error, or a file that it would not compile', async () => {
    for (const source of ['\n{% include "ui.nunj" %}', '\n{{', '\n{% include "../main.js" %}']) {
      const error = await rejectionOf(
        bundleAndRun({ 'views/a.njk': source, 'main.js': "require('./views/a.njk')" }),
      )
      expect(error.message).to.contain('views/a.njk:2:')
    }
  })
})
