import { expect } from 'chai'
import gulp from 'gulp'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import compat from '../../src/compat.js'
import render, { createCache, precompile } from '../../src/index.js'
import { folderWith, page, run, textsOf } from '../support/streams.js'

describe('in a pipe', () => {
  it('front matter goes onto the file, under the data that was there', async () => {
    const source = '---\ntitle: Home\nmeta: { a: 1, b: 1 }\n---\n{% set meta.a = 9 %}'
    const { files } = await run(render({ frontMatter: true }), [
      page(source),
      page(source, { data: { meta: { b: 2 }, more: 1 } }),
      page('none'),
    ])
    expect(files.map((file) => file.data)).to.eql([
      { title: 'Home', meta: { a: 1, b: 1 } },
      { title: 'Home', meta: { a: 1, b: 2 }, more: 1 },
      {},
    ])
    expect((await run(render(), [source.replace(/\{%.*/, '')])).files[0].data).to.equal(undefined)
  })

  it('each page of one source has front matter of its own, at any depth', async () => {
    const expand = () => [{ path: 'a.html' }, { path: 'b.html' }]
    const { files } = await run(render({ frontMatter: true, expand }), ['---\nmeta: { tags: [1] }\n---\n'])
    files[0].data.meta.tags.push(2)
    expect(files.map((file) => file.data.meta.tags)).to.eql([[1, 2], [1]])
  })

  describe('a renamed page', () => {
    const base = folderWith({ 'old/part.njk': 'old', 'old/both.njk': 'old', 'new/both.njk': 'new' })
    const renamed = (source) =>
      Object.assign(page(source, { base, at: 'old/a.njk' }), { path: join(base, 'new/index.njk') })

    it('finds relative names beside its new name, and then beside its source', async () => {
      const source = '{% include "./part.njk" %} {% include "./both.njk" %}'
      const cache = createCache()
      for (const transform of [
        render(),
        render({ path: base }),
        compat(),
        render({ cache }),
        render({ cache }),
      ])
        expect(await textsOf(transform, renamed(source))).to.eql(['old new'])
      expect(cache.dependentsOf(join(base, 'new/part.njk'))).to.eql([join(base, 'old/a.njk')])
    })

    it('is named by its source in errors', async () => {
      for (const source of ['{{ nope() }}', '{{', '---\n[\n---\n']) {
        const { error } = await run(render({ frontMatter: true }), [renamed(source)])
        expect(error).to.include({ fileName: join(base, 'old/a.njk'), page: join(base, 'old/a.njk') })
        expect(error.message).not.to.contain('index.njk')
      }
    })
  })

  it('a second render adds to the dependencies of the first', async () => {
    const path = folderWith({ one: '{{ "{% include \'two\' %}" | safe }}', two: '' })
    const { files } = await run(render({ path }), ['{% include "one" %}'])
    const [file] = (await run(render({ path }), files)).files
    expect(file.dependencies).to.eql([join(path, 'one'), join(path, 'two')])
  })

  it('a file without a stat gets a whole one, which changes no permissions', async () => {
    const path = folderWith({ part: '' })
    const [{ stat }] = (await run(render({ path }), ['{% include "part" %}'])).files
    expect([stat.isFile(), stat.isDirectory(), stat.isSymbolicLink()]).to.eql([true, false, false])
    await pipeline(Readable.from([page('{% include "part" %}')]), render({ path }), gulp.dest(path))
    expect(statSync(join(path, 'page.html')).mode).to.equal(statSync(join(path, 'part')).mode)
  })

  it('each page owns its bytes', async () => {
    const cache = createCache()
    for (const transform of [render(), compat(), precompile(), render({ cache }), render({ cache })]) {
      const { files, texts } = await run(transform, [page('one', { at: 'a' }), page('two', { at: 'b' })])
      const { buffer } = files[0].contents
      expect(Buffer.from(structuredClone(buffer, { transfer: [buffer] })).toString()).to.equal(texts[0])
      expect(String(files[1].contents)).to.equal(texts[1]).and.contain('two')
    }
  })

  it('a glob as data is pointed to dataDir', async () => {
    expect((await run(render({ data: 'data/*.yaml' }), [''])).error.message).to.contain('use "dataDir"')
  })
})
