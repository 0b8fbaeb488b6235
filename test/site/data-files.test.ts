import { expect } from 'chai'
import gulp from 'gulp'
import gulp4 from 'gulp4'
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import render from '../../src/index.js'
import { folderWith, page, run, textsOf, writeFiles } from '../support/streams.js'

describe('data files', () => {
  it('merge in the documented order', async () => {
    const names = ['dir', 'path', 'object', 'sidecar', 'matter', 'vinyl', 'fileData', 'expand']
    const from = (name) => ({
      o: Object.fromEntries(names.slice(names.indexOf(name)).map((key) => [key, name])),
    })
    const root = folderWith({
      'data/o.json': JSON.stringify(from('dir').o),
      'site.yaml': JSON.stringify(from('path')),
      'page.json': JSON.stringify(from('sidecar')),
    })
    const transform = render({
      dataDir: join(root, 'data'),
      data: [join(root, 'site.yaml'), from('object')],
      sidecar: true,
      frontMatter: true,
      fileData: () => from('fileData'),
      expand: () => [{ path: 'a.html', data: from('expand') }],
    })
    const source = `---\n${JSON.stringify(from('matter'))}\n---\n{% for k, v in o %}{{ v }} {% endfor %}`
    expect(await textsOf(transform, page(source, { base: root, data: from('vinyl') }))).to.eql([
      `${names.join(' ')} `,
    ])
  })

  it('take their keys from their folders and names', async () => {
    const root = folderWith({
      'mes données/shop.toml': 'name = "S"',
      'mes données/shop/products.CSV': 'id\n01\n',
      'mes données/shop/~$products.csv': '\0',
      'mes données/cafe\u0301.yml': 'open: 9',
      'mes données/.hidden.json': '{',
      'mes données/notes.md': '{',
      'mes données/__proto__.json': '{ "bad": 1 }',
      'rows.tsv': 'a\tb\n1\t2\n',
    })
    fs.symlinkSync(join(root, 'mes données'), join(root, 'mes données/shop/up'))
    const transform = render({ dataDir: join(root, 'mes données'), data: join(root, 'rows.tsv') })
    expect(
      await textsOf(transform, '{{ shop | dump | safe }} {{ café.open }} {{ rows[0].b }}{{ bad }}'),
    ).to.eql(['{"name":"S","products":[{"id":"01"}]} 9 2'])
  })

  it('are read once a build, and afresh in the next', async () => {
    const root = folderWith({ 'data/a.json': '1', 'b.yaml': 'b: 1', 'page.toml': 'c = 1' })
    const options = { dataDir: join(root, 'data'), data: join(root, 'b.yaml'), sidecar: true }
    const build = () =>
      textsOf(
        render(options),
        ...['page.njk', 'other.njk'].map((at) => page('{{ a }}{{ b }}{{ c }}', { base: root, at })),
      )
    const { readFileSync } = fs
    const reads = []
    fs.readFileSync = (path, ...rest) => (reads.push(String(path)), readFileSync(path, ...rest))
    syncBuiltinESMExports()
    try {
      expect(await build()).to.eql(['111', '11'])
    } finally {
      fs.readFileSync = readFileSync
      syncBuiltinESMExports()
    }
    expect(reads.filter((path) => path.startsWith(root))).to.have.members(
      ['data/a.json', 'b.yaml', 'page.toml'].map((name) => join(root, name)),
    )
    writeFiles(root, { 'data/a.json': '2', 'b.yaml': 'b: 2', 'page.toml': 'c = 2' })
    expect(await build()).to.eql(['222', '22'])
  })

  const conflicts = [
    [{ 'data/p.json': '1', 'data/p.YAML': '1' }, { dataDir: 'data' }],
    [{ 'data/s.json': '{ "p": 1 }', 'data/s/p.json': '1' }, { dataDir: 'data' }],
    [{ 'data/s.json': '[]', 'data/s/p.json': '1' }, { dataDir: 'data' }],
    [{ 'page.json': '{}', 'page.yml': '' }, { sidecar: true }],
  ]
  for (const [files, { dataDir, sidecar }] of conflicts) {
    it(`that claim one key are both named: ${Object.keys(files)}`, async () => {
      const root = folderWith(files)
      const { error } = await run(render({ sidecar, dataDir: dataDir && join(root, dataDir) }), [
        page('', { base: root }),
      ])
      for (const name of Object.keys(files)) expect(error.message).to.contain(join(root, name))
    })
  }

  it('that are broken fail the build once, at their line', async () => {
    const root = folderWith({ 'data/a.json': '{\n  "a": nope\n}' })
    const { error, texts } = await run(render({ dataDir: join(root, 'data'), keepGoing: true }), ['1', '2'])
    expect(texts).to.eql([])
    expect(error).to.include({ fileName: join(root, 'data/a.json'), lineNumber: 2 })
    expect(error.message).to.contain('> 2 |   "a": nope').and.not.contain('pages failed')
  })

  it('that are missing or of the wrong shape are named', async () => {
    const root = folderWith({ 'text.yaml': 'text', 'page.json': '[1]' })
    const mistakes = [
      [{ data: join(root, 'no.json') }, 'no.json'],
      [{ dataDir: join(root, 'no') }, 'no'],
      [{ data: join(root, 'text.yaml') }, 'text.yaml'],
      [{ sidecar: true }, 'page.json'],
    ]
    for (const [options, name] of mistakes) {
      expect((await run(render(options), [page('', { base: root })])).error.fileName).to.equal(
        join(root, name),
      )
    }
  })
})

describe('front matter', () => {
  it('is left out of the page, and only when asked for', async () => {
    const source = '+++ \r\na = "{{"\r\n+++\r\n{{ a }}!'
    expect(await textsOf(render({ frontMatter: true }), source, 'none')).to.eql(['{{!', 'none'])
    expect(await textsOf(render(), '---\na: 1\n---\n{{ a }}')).to.eql(['---\na: 1\n---\n'])
  })

  it("counts in a page's line numbers, and in its own", async () => {
    const lineOf = async (source) => (await run(render({ frontMatter: true }), [source])).error.lineNumber
    const sources = ['---\na: 1\n---\n\n{{ nope() }}', '---\na: 1\n---\n{% if %}', '---\na: 1\nb: [}\n---\n']
    expect(await Promise.all(sources.map(lineOf))).to.eql([5, 4, 3])
  })
})

describe('files as people save them', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
  const FORMS = {
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16 LE': utf16,
    'UTF-16 BE': (text) => utf16(text).swap16(),
  }
  async function build(source, save, options) {
    const root = folderWith({
      'é é/A.NJK': save('---\nt: é\n---\nline\né{{ t }}{{ s }}{% include "./_p.txt" %}'),
      'é é/A.JSON': save('{ "s": "€" }'),
      'é é/_p.txt': save('ü'),
    })
    const files = []
    await new Promise((resolve) =>
      source
        .src('**/*.NJK', { cwd: root, ...options })
        .on('data', (file) => files.push(file))
        .on('end', resolve),
    )
    return run(render({ frontMatter: true, sidecar: true }), files)
  }

  for (const [form, save] of Object.entries(FORMS)) {
    it(`give the same page: ${form}`, async () => {
      expect((await build(gulp4, save)).texts).to.eql(['line\néé€ü'])
      expect((await build(gulp, save)).texts).to.eql(['line\néé€ü'])
      expect((await build(gulp, save, { encoding: false })).texts).to.eql(['line\néé€ü'])
    })
  }

  it('may hold a real U+FFFD, and keep their CRLF', async () => {
    const root = folderWith({ 'page.njk': '\ufffd\r\n' })
    expect(await textsOf(render(), page('\ufffd\r\n', { base: root }))).to.eql(['\ufffd\r\n'])
  })

  it('are refused where they mix encodings', async () => {
    const root = folderWith({
      'p.njk': Buffer.concat([Buffer.from('é ü ö\n'), Buffer.from('caf\xe9 ', 'latin1')]),
    })
    const { error } = await run(render({ path: root }), ['{% include "p.njk" %}'])
    expect(error).to.include({ fileName: join(root, 'p.njk'), lineNumber: 2 })
  })
})
