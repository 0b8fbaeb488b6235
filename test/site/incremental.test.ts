import { expect } from 'chai'
import gulp from 'gulp'
import { EventEmitter, once } from 'node:events'
import { statSync, utimesSync } from 'node:fs'
import { relative } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { siteWith } from '../support/cached-site.js'
import { memoryLoader, renderLater } from '../support/engines.js'
import { writeFiles } from '../support/streams.js'

describe('an emitted file', () => {
  it('takes neither dependencies nor their time from the page before it', async () => {
    const pages = [
      ['{% include "p" %}', ['two/p']],
      ['{% include "p" %}{% include "p" %}', ['two/p']],
      ['{% include "q" %}', ['two/q']],
      ['{% include "q" %}{{ "note" | read }}', ['two/q', 'note']],
      ['{% include "q" %}', ['two/q']],
      ['{% include "q" %}{{ a }}', ['two/q', 'data/a.json']],
      ['{% include "q" %}{{ b }}', ['two/q', 'data/b.json']],
      ['{% include "p" %}{{ b }}', ['two/p', 'data/b.json']],
      ['{{ b }}', ['data/b.json']],
    ]
    const site = siteWith({
      ...Object.fromEntries(pages.map(([text], index) => [`pages/${index}.njk`, text])),
      'two/p': '',
      'two/q': '',
      note: '',
      'data/a.json': '1',
      'data/b.json': '1',
    })
    const later = new Date('2040-01-01')
    utimesSync(site.at('two/p'), later, later)
    const { files } = await site.build({})
    expect(files).to.have.length(pages.length)
    for (const { stem, dependencies, stat } of files) {
      const names = pages[stem][1]
      expect(dependencies, stem).to.eql(names.map(site.at))
      expect(+stat.mtime === +later, stem).to.equal(names.includes('two/p'))
    }
  })

  it('depends on a template that the page before it read only after its end', async () => {
    const site = siteWith({
      'pages/a.njk': '{{ 1 | start }}',
      'pages/b.njk': '{{ 1 | finish }}{% include "p" %}',
      'two/p': '',
    })
    const go = new EventEmitter()
    let late
    const filters = {
      start() {
        late = once(go, 'go').then(() => renderLater(this.env, '{% include "p" %}'))
      },
      finish: () => (go.emit('go'), late),
    }
    const { files } = await site.build({ filters, envOptions: { async: true } })
    expect(files.map(({ dependencies }) => dependencies)).to.eql([[], [site.at('two/p')]])
  })

  it('depends on the files that fileData and expand declare', async () => {
    const site = siteWith({ 'pages/a.njk': '' }, () => ({
      fileData() {
        this.addDependency(site.at('first'))
      },
      expand() {
        this.addDependency(site.at('second'))
      },
    }))
    for (const more of [{}, { cache: site.cache }, { cache: site.cache }])
      expect((await site.build(more)).files[0].dependencies).to.eql(['first', 'second'].map(site.at))
    expect(site.cache.dependentsOf(site.at('second'))).to.eql([site.at('pages/a.njk')])
  })

  it('has each file of a large data folder once, as a list of its own', async () => {
    const names = Array.from({ length: 300 }, (_, n) => `data/items/${n}.json`)
    const site = await siteWith(
      {
        'pages/a.njk': '{{ items[1] }}',
        'pages/b.njk': '',
        ...Object.fromEntries(names.map((name) => [name, '1'])),
      },
      () => ({ dataDir: site.at('data'), fileData: (_, { items }) => ({ first: items[0] }) }),
    )
    const later = new Date('2100-01-01')
    utimesSync(site.at(names[7]), later, later)
    const { files } = await site.build({ cache: site.cache })
    files[0].clone().dependencies.pop()
    files[0].dependencies.push('more')
    expect(files[0].dependencies).to.have.members([...names.map(site.at), 'more'])
    expect(files[1].dependencies).to.have.members(names.map(site.at))
    expect(files.map(({ stat }) => stat.mtime)).to.eql([later, later])
    expect(site.cache.dependentsOf(site.at(names[299]))).to.eql(['pages/a.njk', 'pages/b.njk'].map(site.at))
  })

  it('has its dependencies, and the newest time among them', async () => {
    const site = siteWith({
      'pages/a.njk': '{% extends "base" %}{% block b %}{{ used }}{{ "note" | read }}{% endblock %}',
      'pages/a.json': '{}',
      'one/base': '{% include "p" %}{% include "p" %}{% block b %}{% endblock %}',
      'two/p': '',
      note: '',
      'data/used.json': '1',
      'data/unused.json': '1',
    })
    const later = new Date('2040-01-01')
    utimesSync(site.at('two/p'), later, later)
    for (const more of [{}, { cache: site.cache }, { cache: site.cache }]) {
      const [file] = (await site.build(more)).files
      expect(file.dependencies).to.have.members(
        ['one/base', 'two/p', 'note', 'data/used.json', 'pages/a.json'].map(site.at),
      )
      expect([file.stat.mtime, file.stat.mtimeMs, file.stat.isFile()]).to.eql([later, later.getTime(), true])
    }
    await pipeline(gulp.src(site.at('pages/*.njk')), site.transform(), gulp.dest(site.at('out')))
    expect(statSync(site.at('out/a.html')).mtime).to.eql(later)
  })

  it('depends on a data file that lacks a variable it looked for, and on files that could appear', async () => {
    const site = siteWith(
      {
        'pages/a.njk': '{{ banner }}',
        'pages/b.njk': '{{ range(1) }}{% include "p" %}{% include "./side" ignore missing %}',
        'two/p': '',
        'all.json': '{}',
      },
      () => ({ data: site.at('all.json') }),
    )
    for (const more of [{}, { cache: site.cache }, { cache: site.cache }]) {
      const { files } = await site.build(more)
      expect(files.map((file) => file.dependencies)).to.eql([[site.at('all.json')], [site.at('two/p')]])
    }
    const dependents = ['one/p', 'pages/side', 'one/side'].map((name) =>
      site.cache.dependentsOf(site.at(name)),
    )
    expect(dependents).to.eql([[site.at('pages/b.njk')], [site.at('pages/b.njk')], []])
  })
})

describe('with changedOnly, a page is emitted again', () => {
  it('only for its source, its templates, its data and its files', async () => {
    const { changed, at } = siteWith({
      'pages/a.njk': '{% include "p" %}{{ site.a }}',
      'pages/b.njk': '{% include "maybe" ignore missing %}{{ later }}',
      'pages/c.njk': '{{ "note" | read }}{{ own }}',
      'two/p': '{% include "./q" %}',
      'two/q': 'q',
      'data/site.json': '{ "a": 1 }',
    })
    expect([await changed(), await changed()]).to.eql(['a,b,c', ''])
    const { mtime } = statSync(at('two/q'))
    writeFiles(at('two'), { q: 'Q' })
    utimesSync(at('two/q'), mtime, mtime)
    expect(await changed()).to.equal('a')
    const steps = [
      [{ 'two/q': 'Q', 'one/other': '', 'data/other.json': '1' }, ''],
      [{ 'one/p': 'shadow' }, 'a'],
      [{ 'two/q': 'unused now' }, ''],
      [{ 'two/maybe': '' }, ''],
      [{ 'two/maybe': '!' }, 'b'],
      [{ 'data/site.json': '{ "a": 2 }' }, 'a'],
      [{ 'data/later.yaml': '1' }, 'b'],
      [{ note: 'n' }, 'c'],
      [{ 'pages/c.yaml': 'own: 1' }, 'c'],
      [{ 'pages/c.yaml': 'own: 1\nunread: 2' }, ''],
      [{ 'pages/b.njk': 'new' }, 'b'],
    ]
    for (const [edits, pages] of steps) expect(await changed(edits), JSON.stringify(edits)).to.equal(pages)
  })

  it('for a file that it has declared, though its own bytes stay', async () => {
    const site = siteWith({ 'pages/a.njk': '{{ link() }}', 'pages/b.njk': '', 'pages/c.njk': '' }, () => ({
      globals: {
        link() {
          this.addDependency(site.at('a.css'))
        },
      },
      fileData(file) {
        if (file.stem === 'b') this.addDependency(site.at('icons'))
      },
    }))
    const steps = [
      [{}, 'a,b,c'],
      [{}, ''],
      [{ 'a.css': 'p {}' }, 'a'],
      [{ 'a.css': 'p {}' }, ''],
      [{ 'a.css': 'b {}' }, 'a'],
      [{ 'icons/one.svg': '' }, 'b'],
      [{ 'icons/two.svg': '' }, 'b'],
    ]
    for (const [edits, pages] of steps)
      expect(await site.changed(edits), JSON.stringify(edits)).to.equal(pages)
  })

  it('only for the keys of a data file and the globals that it read, however it read them', async () => {
    let globals = { g: 1, h: () => 1 }
    const viaContext = function () {
      return this.ctx.z + this.env.getGlobal('h')()
    }
    const site = siteWith(
      {
        'pages/a.njk': '{{ x }}',
        'pages/b.njk': '{% import "m" as m %}{{ m.g() }}{{ y }}',
        'pages/c.njk': '{{ 1 | viaContext }}',
        'one/m': '{% macro g() %}{{ [range][0] and G }}{% endmacro %}',
        'all.json': '{"x":1,"y":1,"z":1}',
      },
      () => ({ data: site.at('all.json'), globals: { G: globals.g, h: globals.h }, filters: { viaContext } }),
    )
    await site.changed()
    expect(await site.changed({ 'all.json': '{"x":2,"y":1,"z":1}' })).to.equal('a')
    expect(await site.changed({ 'all.json': '{"x":2,"y":1,"z":2}' })).to.equal('c')
    globals = { g: 2, h: () => 1 }
    expect(await site.changed()).to.equal('b')
    globals = { g: 2, h: () => 2 }
    expect(await site.changed()).to.equal('c')
  })

  it('when an option or a filter changes its bytes', async () => {
    const { changed } = siteWith({ 'pages/a.njk': '{% if 1 %}\n{{ "a" | upper }}{% endif %}' })
    const all = [
      {},
      {},
      { envOptions: { trimBlocks: true } },
      { filters: { upper: () => 1 } },
      { filters: { upper: () => 2 - 1 } },
      { filters: { upper: () => 2 } },
    ]
    const seen = []
    for (const more of all) seen.push(await changed({}, more))
    expect(seen).to.eql(['a', '', 'a', 'a', '', 'a'])
  })

  it('for a template that a filter renders, and one from an async loader', async () => {
    const files = { p: '1', q: '1' }
    const loaders = { getSource: async (name) => memoryLoader(files).getSource(name) }
    const filters = {
      async draw(name) {
        await null
        return new Promise((done) => this.env.render(name, (error, text) => done(text)))
      },
    }
    const { changed } = siteWith(
      { 'pages/a.njk': '{% include "p" %}', 'pages/b.njk': '{{ "q" | draw }}' },
      () => ({ path: undefined, loaders, filters }),
    )
    expect([await changed(), await changed()]).to.eql(['a,b', ''])
    files.p = '2'
    expect(await changed()).to.equal('a')
    files.q = '2'
    expect(await changed()).to.equal('b')
  })

  it('for a computed key that only later plugins read', async () => {
    const files = { 'pages/a.njk': '---\ncomputed: { subject: "{{ n }}" }\n---\n', 'data/n.json': '1' }
    const site = siteWith(files, () => ({ computed: true }))
    expect([await site.changed(), await site.changed()]).to.eql(['a', ''])
    expect(await site.changed({ 'data/n.json': '2' })).to.equal('a')
  })

  it('every time if it opts out or uses random', async () => {
    const { changed, build, cache } = siteWith(
      {
        'pages/a.njk': '---\nnoCache: true\n---\n',
        'pages/b.njk': '{{ now() }}',
        'pages/c.njk': '{{ [1] | random }}',
        'pages/d.njk': '{% do seen.push(1) %}',
        'pages/e.njk': '{{ seen }}',
      },
      () => ({
        globals: {
          seen: [],
          now() {
            this.noCache()
          },
        },
      }),
    )
    expect([await changed(), await changed()]).to.eql(['a,b,c,d,e', 'a,b,c'])
    expect((await build({ cache })).texts).to.eql(['', '', '1', '', '1'])
  })

  const [symbol, hidden] = [Symbol(), new WeakMap()]
  class InWeakMap {
    constructor(value) {
      hidden.set(this, value)
    }
    get value() {
      return hidden.get(this)
    }
  }
  const tag = (options) => ({
    options,
    tags: ['x'],
    parse(parser, nodes) {
      parser.advanceAfterBlockEnd(parser.nextToken().value)
      return new nodes.CallExtension(this, 'run')
    },
    run: () => options.value,
  })
  const noting = (note) => () => ({ globals: { seen: [] }, filters: { note } })
  const outOfSight = {
    "an extension's options": ['{% x %}', (value) => ({ extensions: { x: tag({ value }) } })],
    'a value under a symbol': [
      '{{ o.get() }}',
      (value) => ({ data: { o: { [symbol]: value, get: () => value } } }),
    ],
    'a value in a WeakMap': ['{{ o.value }}', (value) => ({ data: { o: new InWeakMap(value) } })],
    "a built-in filter's alias": [
      '{{ "aB" | f }}',
      (value) => ({ manageEnv: (env) => env.addFilter('f', env.getFilter(value ? 'upper' : 'lower')) }),
    ],
    'a template that a filter holds': [
      '{{ 1 | f }}',
      () => ({
        manageEnv(env) {
          const held = env.getTemplate('p')
          env.addFilter('f', () => held.render())
        },
      }),
    ],
    'a global that a filter adds to': [
      '{{ 1 | note }}',
      noting(function (value) {
        this.env.getGlobal('seen').push(value)
      }),
    ],
    'a global that a filter sets': [
      '{{ 1 | note }}',
      noting(function (value) {
        this.env.addGlobal('seen', value)
      }),
    ],
  }
  for (const [name, [source, optionsFor]] of Object.entries(outOfSight)) {
    it(`for ${name}`, async () => {
      const site = siteWith({ 'pages/a.njk': source, 'pages/z.njk': '{{ seen }}', 'one/p': 'old' })
      await site.build({ ...optionsFor(0), cache: site.cache })
      writeFiles(site.root, { 'pages/z.njk': '{{ seen }}!', 'one/p': 'new' })
      const clean = await site.build(optionsFor(1))
      expect(clean.texts).to.have.length(2)
      expect((await site.build({ ...optionsFor(1), cache: site.cache })).texts).to.eql(clean.texts)
    })
  }

  it('if it failed', async () => {
    let isBroken = true
    const site = siteWith(
      { 'pages/a.njk': '{% include "p" %}', 'pages/b.njk': '', 'one/p': '{{ f() }}' },
      () => ({ globals: { f: () => isBroken && JSON.parse('{') } }),
    )
    expect([await site.changed(), await site.changed()]).to.eql(['b', ''])
    expect(site.cache.dependentsOf(site.at('one/p'))).to.eql([site.at('pages/a.njk')])
    isBroken = false
    expect(await site.changed()).to.equal('a')
  })

  it('only for its own item from expand', async () => {
    const expand = (file, { items }) => items.map((item) => ({ path: `${item.id}.html`, data: { item } }))
    const site = siteWith({ 'pages/p.njk': '{{ item.n }}', 'data/items.csv': 'id,n\na,1\nb,1' }, () => ({
      expand,
    }))
    expect([await site.changed(), await site.changed({ 'data/items.csv': 'id,n\nc,1\na,1\nb,2' })]).to.eql([
      'a,b',
      'c,b',
    ])
    expect(site.cache.dependentsOf(relative('', site.at('data/items.csv')))).to.eql([site.at('pages/p.njk')])
  })
})
