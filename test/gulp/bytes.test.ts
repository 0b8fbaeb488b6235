// What gulp.src() has read, under gulp 4, and under gulp 5 with and without its decoding.
import { expect } from 'chai'
import fc from 'fast-check'
import gulp from 'gulp'
import gulp4 from 'gulp4'
import originalRender from 'gulp-nunjucks-render'
import iconv from 'iconv-lite'
import { rmSync, writeFileSync } from 'node:fs'
import nunjucksRender from '../../src/compat.js'
import { check, render } from '../../src/index.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452ffe9', 'hex')
const WAYS = { 'gulp 4': [gulp4], 'gulp 5': [gulp], 'encoding: false': [gulp, { encoding: false }] }

function read(files, [source, options] = [gulp]) {
  const found = []
  return new Promise((resolve, reject) =>
    source
      .src('*', { cwd: folderWith(files), ...options })
      .on('data', (file) => found.push(file))
      .on('error', reject)
      .on('end', () => resolve(found)),
  )
}

for (const [name, way] of Object.entries(WAYS)) {
  describe(`files from ${name}`, () => {
    it('keep their bytes if they are binary', async () => {
      const tails = fc.sample(fc.uint8Array({ maxLength: 12 }), { numRuns: 60, seed: 1 })
      const images = {
        ...Object.fromEntries(tails.map((tail, n) => [`${n}.png`, Buffer.concat([PNG, tail])])),
        'no-nul.gif': Buffer.from('474946ff01027b7b', 'hex'),
        'a.pdf': Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3', 'latin1'),
        'typed.bin': Buffer.from('\0\x01\ufffd'),
      }
      for (const plugin of [render({ warnings: 'error' }), nunjucksRender(), check()]) {
        const { files } = await run(plugin, await read(images, way))
        expect(Object.fromEntries(files.map((file) => [file.basename, file.contents]))).to.eql(images)
      }
    })

    it('are refused in Windows-1250, at the first accent', async () => {
      const files = await read({ 'a.njk': iconv.encode('<p>\r\nDvořák', 'cp1250') }, way)
      const { error, texts } = await run(render(), files)
      expect(texts).to.eql([])
      expect(error).to.include({ lineNumber: 2, column: 4 })
      expect(error.message).to.contain('save it as UTF-8').and.not.contain('encoding: false')
    })

    for (const file of ['a.njk', 'a.md', 'a.xml', 'a.tpl']) {
      it(`are refused with a NUL: ${file}`, async () => {
        const files = await read({ [file]: '{{ secret }}\nab\0' }, way)
        const { error, texts } = await run(render({ warnings: false }), files)
        expect(texts).to.eql([])
        expect(error).to.include({ lineNumber: 2, column: 3 })
        expect(error.message).to.contain('NUL').and.contain('ab␀')
      })
    }
  })
}

describe('a file that gulp 5 has decoded', () => {
  const printed = catchWarnings()
  const append = (file) => (file.contents = Buffer.concat([file.contents, Buffer.from('!')]))

  it('is restored after a rename', async () => {
    const [file] = await read({ 'a.png': PNG })
    file.stem = 'b'
    expect((await run(render(), [file])).files[0].contents).to.eql(PNG)
  })

  const mishaps = {
    'a plugin has changed it': append,
    'it is gone': (file) => rmSync(file.path),
    'another has taken its place': (file) => writeFileSync(file.path, Buffer.concat([PNG, PNG])),
  }
  for (const [name, befall] of Object.entries(mishaps)) {
    it(`fails if ${name}`, async () => {
      const [file] = await read({ 'a.png': PNG })
      befall(file)
      const { error, files } = await run(render({ warnings: false }), [file])
      expect(files).to.eql([])
      expect(error.message).to.contain('a.png').and.contain('encoding: false')
    })
  }

  it('fails as a page that a plugin has changed, with the remedy that works', async () => {
    for (const [encoding, remedy] of [
      ['utf-16', 'encoding: false'],
      ['cp1250', 'the encoding that it was written in'],
    ]) {
      const [file] = await read({ 'a.njk': iconv.encode('Dvořák', encoding) })
      append(file)
      expect((await run(render(), [file])).error.message).to.contain(remedy)
    }
  })

  it('is left as it is if gulp was told its encoding', async () => {
    const files = await read({ 'a.njk': iconv.encode('Dvořák', 'cp1250') }, [gulp, { encoding: 'cp1250' }])
    expect((await run(render(), files)).texts).to.eql(['Dvořák'])
  })

  it('is still checked if it is HTML in another encoding', async () => {
    await run(check(), await read({ 'a.html': iconv.encode('<a href="b.html">Dvořák</a>', 'cp1250') }))
    expect(printed()).to.contain('b.html')
  })
})

describe('a page with a NUL in compat', () => {
  it('is rendered as gulp-nunjucks-render does', async () => {
    for (const plugin of [originalRender(), nunjucksRender()])
      expect((await run(plugin, [page('{{ 1 + 1 }}\0')])).texts).to.eql(['2\0'])
  })
})

describe('a rule that is gone', () => {
  it('is refused in the option warnings', () => {
    for (const plugin of [render, check, nunjucksRender])
      for (const rule of ['damaged-binary', 'stray-nul'])
        expect(() => plugin({ warnings: { [rule]: 'off' } })).to.throw(new RegExp(`${rule}.*CHANGELOG.md`))
  })
})
