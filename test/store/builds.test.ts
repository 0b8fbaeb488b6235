// Each build is a process of its own, with the built package.
import { expect } from 'chai'
import { execFile } from 'node:child_process'
import { chmodSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import render from '../../src/index.js'
import nunjucksRender, { nunjucksCompile } from '../../src/compat.js'
import { required } from '../support/gulp-project.js'
import { folderWith, writeFiles } from '../support/streams.js'

const USUAL = 'node_modules/.cache/gulp-njk'

const FILES = {
  'base.njk': '{% macro b(x) %}<b>{{ x }}</b>{% endmacro %}{{ b(title) }}\n{% block main %}{% endblock %}',
  'a.njk':
    '{% extends "base.njk" %}{% block main %}{% if 1 %}\n<h1>{{ nothing }}</h1>{{ titel }}{% endif %}{% endblock %}',
  'b.md': '# {{ title }}\n\n"Bread"\nand *salt*',
  'c.njk': '{% for loaf in [1] %}\n  {{ laof() }}{% endfor %}',
}

/** `make` is the code of the transform. */
function build(cwd, make = 'render({ data, markdown: true, keepGoing: true })', before = '') {
  const script = `${before}
    const render = ${required('gulp-njk')}, compat = ${required('gulp-njk/compat')}, Vinyl = ${required('vinyl')}
    const data = { title: 'Rye' }, stream = ${make}
    stream.on('data', (file) => console.log(String(file.contents))).on('error', (error) => console.log(error.message))
    for (const name of ['a.njk', 'b.md', 'c.njk'])
      stream.write(new Vinyl({ path: require('path').resolve(name), contents: require('fs').readFileSync(name) }))
    stream.end()`
  return new Promise<string>((resolve) =>
    execFile(process.execPath, ['-e', script], { cwd }, (error, out, err) =>
      resolve(`${error?.signal ?? error?.code ?? 0}\n${out}${err}`),
    ),
  )
}

const project = () => folderWith({ ...FILES, 'node_modules/.keep': '' })
const packsOf = (root, folder = USUAL) =>
  readdirSync(join(root, folder)).map((name) => join(root, folder, name))
const withOptions = (more) => `render({ data, markdown: true, keepGoing: true, ${more} })`

describe('a build with the store', () => {
  let expected: string
  const expectSound = async (root, ...rest) =>
    expect((await build(root, ...rest)).replaceAll(root, '')).to.equal(expected)

  before(async () => {
    const root = project()
    expected = (await build(root, withOptions('store: false'))).replaceAll(root, '')
    expect(expected).to.include('<b>Rye</b>').and.include('<em>salt</em>')
    expect(expected)
      .to.match(/titel.*"title"/)
      .and.match(/c\.njk:2:.*"loaf"/s)
    expect(expected).to.include('so the <h1> is empty')
    expect(existsSync(join(root, USUAL))).to.equal(false)
  })

  it('gives the same pages, errors and warnings later, and then needs neither a parser nor a new pack', async () => {
    const root = project()
    const report = `process.on('exit', () => Object.keys(require.cache).some((path) => /(markdown-it|parse5).*js$/.test(path)) && console.log('loaded'))`
    expect(await build(root, undefined, report)).to.include('loaded')
    const packs = packsOf(root)
    await expectSound(root, undefined, report)
    expect(packsOf(root)).to.have.length(1).and.eql(packs)
  })

  it('follows a change of a text or a setting', async () => {
    const root = project()
    await build(root)
    writeFiles(root, { 'base.njk': FILES['base.njk'].replace('<b>', '<i>') })
    const changes = [
      '',
      'envOptions: { trimBlocks: true }',
      'envOptions: { strict: true }',
      'warnings: false',
    ]
    changes.push('markdown: { breaks: true }', 'envOptions: { tags: { variableStart: "<<" } }')
    const results = []
    for (const change of changes) {
      const both = [change, `store: false, ${change}`].map((more) => build(root, withOptions(more)))
      const [stored, plain] = await Promise.all(both)
      expect(stored, change).to.equal(plain)
      results.push(stored)
    }
    expect(new Set(results).size).to.equal(changes.length)
  })

  it("keeps nothing in which the user's code takes part", async () => {
    const root = project()
    writeFiles(root, { 'a.njk': '{% say %}' })
    for (const word of ['one', 'two']) {
      const tag = `{ tags: ['say'], parse(p, n) { p.advanceAfterBlockEnd(p.nextToken().value); return new n.Output(0, 0, [new n.TemplateData(0, 0, 'tag ${word}')]) } }`
      const plugin = `(md) => { md.renderer.rules.em_open = () => 'plugin ${word}' }`
      const output = await build(
        root,
        withOptions(`extensions: { say: ${tag} }, markdown: { plugins: [${plugin}] }`),
      )
      expect(output).to.include(`tag ${word}`).and.include(`plugin ${word}`)
    }
  })

  const DAMAGE = {
    changed: (path) =>
      writeFileSync(
        path,
        readFileSync(path, 'latin1').replaceAll('<b>', '<u>').replaceAll('salt', 'malt'),
        'latin1',
      ),
    cut: (path) => truncateSync(path, readFileSync(path).length >> 1),
    foreign: (path) => writeFileSync(path, 'PK\x03\x04 not ours'),
  }
  for (const [name, damage] of Object.entries(DAMAGE)) {
    it(`is the same with a ${name} pack, and mends the store once`, async () => {
      const root = project()
      await build(root)
      packsOf(root).forEach(damage)
      await expectSound(root)
      await expectSound(root)
      expect(packsOf(root)).to.have.length(2)
    })
  }

  it('is the same with a store that cannot be written', async () => {
    const root = project()
    await expectSound(root, withOptions('store: "a.njk/store"'))
    await build(root, withOptions('warnings: false'))
    chmodSync(join(root, USUAL), 0o555)
    await expectSound(root).finally(() => chmodSync(join(root, USUAL), 0o755))
    // Root may write anywhere, so the refusal is also staged.
    const refuse = `require('fs').writeFileSync = () => { throw new Error('EROFS') }; require('module').syncBuiltinESMExports()`
    await expectSound(project(), undefined, refuse)
  })

  it('is the same beside other builds, and after them', async () => {
    const root = project()
    await Promise.all([1, 2, 3].map(() => expectSound(root)))
    const packs = packsOf(root)
    await expectSound(root)
    expect(packsOf(root)).to.eql(packs)
  })

  it('is the same after a build that was killed while it wrote', async () => {
    const root = project()
    const kill = `const fs = require('fs'), write = fs.writeFileSync
      fs.writeFileSync = (path, bytes) => { write(path, bytes.subarray(0, 500)); process.kill(process.pid, 'SIGKILL') }
      require('module').syncBuiltinESMExports()`
    await build(root, undefined, kill)
    expect(packsOf(root).join()).to.match(/^[^,]+\.part$/)
    await expectSound(root)
    await expectSound(root)
    expect(packsOf(root)).to.have.length(2)
  })

  it('uses the nearest node_modules above, and writes nothing without one', async () => {
    const root = folderWith({ 'node_modules/.keep': '' })
    writeFiles(join(root, 'site'), FILES)
    await build(join(root, 'site'))
    expect(packsOf(root)).to.have.length(1)
    const hide = `const fs = require('fs'), { existsSync } = fs
      fs.existsSync = (path) => !path.endsWith('node_modules') && existsSync(path)
      fs.mkdirSync = () => console.log('wrote')
      require('module').syncBuiltinESMExports()`
    // The temporary folder may itself lie below a node_modules.
    await expectSound(folderWith(FILES), undefined, hide)
  })

  for (const make of ['compat({ data, OPTION })', 'compat.nunjucksCompile(data, { OPTION })']) {
    it(`serves ${make.split('(')[0]}, in the folder that the option names`, async () => {
      const root = project()
      const plain = await build(root, make.replace('OPTION', 'store: false'))
      expect(plain).to.include('<b>Rye</b>')
      for (const option of ['store: "kept"', 'store: "kept"'])
        expect(await build(root, make.replace('OPTION', option))).to.equal(plain)
      expect([packsOf(root, 'kept').length, existsSync(join(root, USUAL))]).to.eql([1, false])
      await build(root, make.replace('OPTION', ''))
      expect(packsOf(root)).to.have.length(1)
    })
  }

  it('refuses an option that is no folder', () => {
    for (const make of [render, nunjucksRender, (options) => nunjucksCompile({}, options)])
      for (const store of ['', 1]) expect(() => make({ store })).to.throw(/"store".*true, false or a folder/)
  })
})
