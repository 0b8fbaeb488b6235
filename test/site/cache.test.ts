import { expect } from 'chai'
import fc from 'fast-check'
import gulp from 'gulp'
import rename from 'gulp-rename'
import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { Transform } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import Vinyl from 'vinyl'
import render, { createCache } from '../../src/index.js'
import { siteWith } from '../support/cached-site.js'
import { fuzzSettings, memoryLoader } from '../support/engines.js'
import { page, run, textsOf, writeFiles } from '../support/streams.js'

describe('a cache', () => {
  it('serves unchanged pages without rendering them, safe from later plugins', async () => {
    const [cache, renders] = [createCache(), []]
    const loaders = memoryLoader({ p: '{{ site.name.toUpperCase() }}{{ range(2) }}' })
    const manageEnv = (env) => env.on('dependency', () => renders.push(renders.length))
    for (let i = 0; i < 3; i++) {
      const data = { site: { name: 'a', list: Array(1000).fill({}) } }
      const { files, texts } = await run(render({ cache, loaders, manageEnv, data }), ['{% include "p" %}'])
      expect([texts, files[0].basename, renders]).to.eql([['A0,1'], 'page.html', [0]])
      files[0].contents.fill(0)
    }
  })

  let state
  const read = () => state
  const undeclared = {
    'a filter': ['{{ 1 | read }}', { filters: { read } }],
    'a filter that map calls': ['{{ [1] | map("read") | join }}', { filters: { read } }],
    'a test': ['{{ 1 is big }}', { manageEnv: (env) => env.addTest('big', () => state > 1) }],
    'a global function': ['{{ read() }}', { globals: { read } }],
    'a function in the data': ['{{ o.read() }}', { data: { o: { read } } }],
    'a function in a list': ['{{ [1].map(list[0]) }}', { data: { list: [read] } }],
    'a getter': ['{{ o.n }}', { data: { o: Object.defineProperty({}, 'n', { get: read }) } }],
    'a getter as a variable': ['{{ n }}', { data: Object.defineProperty({}, 'n', { get: read }) }],
    'a toString': ['{{ o }}', { data: { o: { toString: () => `${state}` } } }],
    'a Proxy in the data': ['{{ t.hello }}', { data: { t: new Proxy({}, { get: read }) } }],
    'a Proxy as a global': ['{{ t.hello }}', { globals: { t: new Proxy({}, { get: read }) } }],
    'a Proxy as the data': ['{{ n }}', { data: new Proxy({}, { has: (_, key) => key === 'n', get: read }) }],
  }
  for (const [name, [source, options]] of Object.entries(undeclared)) {
    it(`gives the clean build's page, with nothing declared, for ${name}`, async () => {
      const [cache, dropping] = [createCache(), createCache()]
      const emitted = []
      for (state of [1, 2, 2]) {
        const clean = await textsOf(render(options), source)
        expect(await textsOf(render({ ...options, cache }), source)).to.eql(clean)
        emitted.push(
          (await textsOf(render({ ...options, cache: dropping, changedOnly: true }), source)).length,
        )
      }
      expect(emitted).to.eql([1, 1, 0])
    })
  }

  it('sees a method that has been added to strings', async () => {
    const cache = createCache()
    Object.defineProperty(String.prototype, 'added', { value: read, configurable: true })
    try {
      for (state of [1, 2]) expect(await textsOf(render({ cache }), '{{ "".added() }}')).to.eql([`${state}`])
    } finally {
      delete String.prototype.added
    }
  })

  for (const [name, between] of [
    ['as it is', () => []],
    ['under another name', () => [rename({ suffix: '-x' })]],
  ]) {
    it(`emits a page again that was written ${name} and then deleted`, async () => {
      const site = siteWith({ 'pages/a.njk': 'a', 'pages/b.njk': 'b' })
      for (const folder of ['out', 'pages']) {
        const cache = createCache()
        const build = async () => {
          const emitted = []
          const transform = site.transform({ cache, changedOnly: true })
          const dest = gulp.dest(site.at(folder))
          const done = pipeline(gulp.src(site.at('pages/*.njk')), transform, ...between(), dest)
          transform.on('data', (file) => emitted.push(String(file.contents)))
          return done.then(() => emitted.sort())
        }
        expect([await build(), await build()]).to.eql([['a', 'b'], []])
        rmSync(site.at(`${folder}/${readdirSync(site.at(folder)).find((name) => /^a.*html/.test(name))}`))
        expect([await build(), await build()]).to.eql([['a'], []])
      }
    })
  }

  it('fills every folder of a loop over languages', async () => {
    const site = siteWith({ 'pages/a.njk': 'the same', 'pages/b.njk': '{{ 1 | t }}' })
    for (const words of [
      { en: 'Hi', pl: 'Hej' },
      { en: 'Hej', pl: 'Hej' },
    ]) {
      for (const [language, word] of Object.entries(words)) {
        const transform = site.transform({ cache: site.cache, changedOnly: true, filters: { t: () => word } })
        await pipeline(gulp.src(site.at('pages/*.njk')), transform, gulp.dest(site.at(language)))
        const written = ['a', 'b'].map((name) => readFileSync(site.at(`${language}/${name}.html`), 'utf8'))
        expect(written).to.eql(['the same', word])
      }
    }
  })

  const plugin = (transform, flush?) => new Transform({ objectMode: true, transform, flush })
  const slow = () => plugin((file, _, done) => setTimeout(done, 10, null, file))
  const holding = (files = []) =>
    plugin(
      (file, _, done) => done(void files.push(file)),
      function (done) {
        for (const file of files) this.push(file)
        done()
      },
    )
  const remade = (name) =>
    plugin(({ base, relative, contents }, _, done) =>
      done(null, new Vinyl({ base, path: `${base}/${name(relative)}`, contents })),
    )

  /** Resolves to the text of each page that is emitted. */
  async function buildInto(site, options, ...after) {
    const emitted = []
    const transform = site.transform({ cache: site.cache, changedOnly: true, ...options })
    const done = pipeline(gulp.src(site.at('pages/*.njk')), transform, ...after)
    transform.on('data', (file) => emitted.push(String(file.contents)))
    return done.then(() => emitted.sort())
  }

  for (const [name, after] of Object.entries({
    'a slow plugin': (at, language) => [slow(), gulp.dest(at(`out/${language}`))],
    'a plugin that holds files': (at, language) => [holding(), gulp.dest(at(`out/${language}`))],
    'gulp-rename': (at, language) => [rename({ dirname: language }), gulp.dest(at('out'))],
  })) {
    it(`gives each language the page that is the same in all, after ${name}`, async () => {
      const site = siteWith({ 'pages/a.njk': '{{ language }}', 'pages/b.njk': 'the same' })
      for (const language of ['en', 'de'])
        await buildInto(site, { data: { language } }, ...after(site.at, language))
      expect(readdirSync(site.at('out/de'))).to.eql(['a.html', 'b.html'])
    })
  }

  for (const [name, after] of Object.entries({
    'a plugin that makes a new file': (at) => [remade((name) => name), gulp.dest(at('out'))],
    'the first of two folders': (at) => [gulp.dest(at('out')), slow(), gulp.dest(at('copy'))],
  })) {
    it(`emits only what has changed or been deleted, with ${name}`, async () => {
      const site = siteWith({ 'pages/a.njk': 'a', 'pages/b.njk': 'b' })
      const build = () => buildInto(site, {}, ...after(site.at))
      expect([await build(), await build()]).to.eql([['a', 'b'], []])
      rmSync(site.at('out/a.html'))
      expect([await build(), await build()]).to.eql([['a'], []])
      writeFiles(site.root, { 'pages/b.njk': 'new' })
      expect([await build(), await build()]).to.eql([['new'], []])
    })
  }

  it('always emits a page that a later plugin replaces with a file of another name', async () => {
    const site = siteWith({ 'pages/a.njk': 'a' })
    const build = () =>
      buildInto(
        site,
        {},
        remade((name) => `x-${name}`),
        gulp.dest(site.at('out')),
      )
    expect([await build(), await build()]).to.eql([['a'], ['a']])
  })

  it('emits a page whose file.data has changed, which later plugins may read', async () => {
    const [cache, counts] = [createCache(), []]
    for (const title of ['one', 'one', 'two', read, read])
      counts.push((await textsOf(render({ cache, changedOnly: true }), page('', { data: { title } }))).length)
    expect(counts).to.eql([1, 0, 1, 1, 1])
  })

  it('drops no page that a failed build has not written', async () => {
    const site = siteWith({ 'pages/a.njk': 'a', 'pages/b.njk': 'b' })
    const build = (step) =>
      pipeline(
        gulp.src(site.at('pages/*.njk')),
        site.transform({ cache: site.cache, changedOnly: true }),
        new Transform({ objectMode: true, transform: step }),
        gulp.dest(site.at('out')),
      )
    await build((file, _, done) => setTimeout(done, 30, new Error('full disk'))).catch(() => {})
    await build((file, _, done) => done(null, file))
    expect(readdirSync(site.at('out'))).to.eql(['a.html', 'b.html'])
    expect(await site.changed()).to.equal('')
  })

  it('keeps copies of one file apart', async () => {
    const cache = createCache()
    const build = (...languages) =>
      textsOf(
        render({ cache, changedOnly: true }),
        ...languages.map((language) => page('{{ language }}', { data: { language } })),
      )
    expect([await build('en', 'pl'), await build('en', 'pl'), await build('pl', 'pl')]).to.eql([
      ['en', 'pl'],
      [],
      ['pl'],
    ])
  })

  // These two turn the store off, since the entries that wait to be written swing by 2 MB.
  it('does not grow over hundreds of rebuilds', () => {
    const script = `
      const render = require('gulp-njk'), Vinyl = require('vinyl'), { Readable } = require('node:stream')
      const cache = render.createCache(), heaps = []
      ;(async () => {
        for (let run = 1; run <= 600; run++) {
          const loaders = { getSource: (path) => ({ src: 'x'.repeat(20000) + run, path }) }
          const contents = Buffer.from('{% include "p' + run + '" %}{{ n }}')
          const files = ['kept', 'renamed' + run].map((name) => new Vinyl({ base: '/none', path: '/none/' + name + '.njk', contents }))
          await Readable.from(files).pipe(render({ cache, loaders, data: { n: run }, store: false })).toArray()
          if (run === 300 || run === 600) gc(), gc(), heaps.push(process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers)
        }
        console.log(heaps[1] - heaps[0])
      })()`
    // Keeping each run's page or template would add 6 MB.
    expect(Number(execFileSync(process.execPath, ['--expose-gc', '-e', script]))).to.be.below(2_000_000)
  })

  it('keeps no Markdown, front matter or list of pages from earlier builds', () => {
    const script = `
      const render = require('gulp-njk'), Vinyl = require('vinyl'), { Readable } = require('node:stream')
      const cache = render.createCache(), heaps = []
      const loaders = { getSource: (path) => ({ src: '{{ content }}{{ (pages | adjacent).next.data.title }}', path }) }
      const post = (name, text) => new Vinyl({ base: '/none', path: '/none/' + name + '.md', contents: Buffer.from(text) })
      ;(async () => {
        for (let run = 1; run <= 100; run++) {
          const long = run + 'x'.repeat(100000), files = []
          // Each build renders another page, and the pages that it leaves alone outlast its list.
          for (let n = 1; n <= 100; n++) files.push(post(n, n <= run ? 'new' : 'old'))
          files.push(post('edited', '---\\ntitle: ' + long + '\\n---\\n{{ title }}'))
          await Readable.from(files).pipe(render({ cache, loaders, layout: 'base', markdown: true, pages: true, store: false })).toArray()
          if (run === 50 || run === 100) gc(), gc(), heaps.push(process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers)
        }
        console.log(heaps[1] - heaps[0])
      })()`
    // Keeping one of the long texts from each run would add 5 MB.
    expect(Number(execFileSync(process.execPath, ['--expose-gc', '-e', script]))).to.be.below(2_000_000)
  })

  const pick = (...items) => fc.constantFrom(...items)
  const partial = pick('p', 'q', 'base')
  const piece = fc.oneof(
    pick(
      't',
      'u',
      '{{ x }}',
      '{{ y.k }}',
      '{{ own }}',
      '{{ g }}',
      '{{ "note" | read }}',
      '{{ file.url }}',
      '{{ item }}',
      '{% block b %}b{% endblock %}',
      '{{ x.nope() }}',
    ),
    partial.map((name) => `{% include "${name}" ignore missing %}`),
    pick(
      '{% include ["q", "p"] ignore missing %}',
      '{% include "./side" ignore missing %}',
      '{% include x | default("p") ignore missing %}',
      '{% if x %}{% extends "base" %}{% endif %}',
    ),
  )
  const template = fc.array(piece, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''))
  const templatePath = fc.oneof(
    pick('pages/a.njk', 'pages/b.njk', 'pages/c.njk', 'pages/side'),
    fc.tuple(pick('one/', 'two/'), partial).map((parts) => parts.join('')),
  )
  const dataPath = pick(
    'data/x.json',
    'data/y.json',
    'data/list.json',
    'pages/a.json',
    'pages/b.json',
    'note',
    'global',
  )
  const value = pick(
    '"p"',
    '"q"',
    '{"k":1}',
    '{"k":2,"own":1}',
    '{"x":"q","y":{"k":3}}',
    '["m","n"]',
    '["n"]',
  )
  const step = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constant('write'), templatePath, template) },
    { weight: 2, arbitrary: fc.tuple(fc.constant('write'), dataPath, value) },
    fc.tuple(fc.constant('delete'), fc.oneof(templatePath, dataPath)),
    fc.tuple(fc.constant('rename'), templatePath, templatePath),
  )

  it('gives the bytes of a clean build after any edits', async function () {
    this.timeout(0)
    let [reused, emitted] = [0, 0]
    const property = fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), async (steps) => {
      const expand = (file, { list }) =>
        file.stem === 'c' && Array.isArray(list)
          ? list.map((item) => ({ path: `${item}.html`, data: { item } }))
          : undefined
      const site = siteWith(
        {
          'pages/a.njk': '{% include "p" ignore missing %}',
          'pages/b.njk': '{{ x }}{% include "q" ignore missing %}',
          'pages/c.njk': '{{ item }}',
          'one/.keep': '',
          'two/base': '<{% block b %}{% endblock %}>',
          global: '',
        },
        () => ({
          expand,
          envOptions: { limits: { depth: 6 } },
          globals: { g: existsSync(site.at('global')) && readFileSync(site.at('global'), 'utf8') },
        }),
      )
      const [dropping, written] = [createCache(), new Map()]
      const summary = ({ files, error }) => [
        files.map((file) => [
          file.relative,
          String(file.contents),
          file.dependencies.toSorted(),
          file.stat.mtime,
        ]),
        error?.message,
      ]
      for (const [action, path, detail] of steps) {
        if (action === 'write') writeFiles(site.root, { [path]: detail })
        else if (action === 'delete') rmSync(site.at(path), { force: true })
        else if (existsSync(site.at(path))) renameSync(site.at(path), site.at(detail))
        const clean = await site.build()
        expect(summary(await site.build({ cache: site.cache }))).to.eql(summary(clean))
        const { files } = await site.build({ cache: dropping, changedOnly: true })
        for (const file of files) written.set(file.relative, String(file.contents))
        expect(clean.files.map((file) => written.get(file.relative))).to.eql(clean.texts)
        emitted += files.length
        reused += clean.files.length - files.length
      }
    })
    await fc.assert(property, fuzzSettings(60))
    expect(reused).to.be.above(emitted)
  })
})
