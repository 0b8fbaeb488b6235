import { expect } from 'chai'
import { Readable } from 'node:stream'
import { setImmediate as tick } from 'node:timers/promises'
import render from '../../src/index.js'
import { page, run, textsOf } from '../support/streams.js'

const numbered = (count) => () =>
  Array.from({ length: count }, (_, n) => ({ path: `${n}.html`, data: { n } }))

describe('expand', () => {
  it('keeps the place of a page whose data is the whole context', async () => {
    const expand = (file, context) => [{ path: 'deep/x.html', data: { ...context } }]
    expect(await textsOf(render({ data: { v: 1 }, expand }), '{{ v }} {{ file.url }}')).to.eql([
      '1 /deep/x.html',
    ])
  })

  it('makes a page for each item, each with its own place', async () => {
    const expand = async (file, { products }) =>
      file.stem === 'product'
        ? products.map((product) => ({ path: product.path, data: { product } }))
        : undefined
    const products = ['p/a.html', 'p/x/../b/', './', 'feed.xml'].map((path, id) => ({ path, id }))
    const source = '{{ product.id }} {{ file.output }} {{ file.url }} {{ file.root }} {{ file.relative }}'
    const { files, texts } = await run(
      render({ data: { products }, expand }),
      ['s/product.njk', 'about.njk'].map((at) => page(source, { at })),
    )
    expect(texts).to.eql([
      '0 p/a.html /p/a.html ../ s/product.njk',
      '1 p/b/index.html /p/b/ ../../ s/product.njk',
      '2 index.html / ./ s/product.njk',
      '3 feed.xml /feed.xml ./ s/product.njk',
      ' about.html /about.html ./ about.njk',
    ])
    expect(files.map((file) => file.relative)).to.eql([
      'p/a.html',
      'p/b/index.html',
      'index.html',
      'feed.xml',
      'about.html',
    ])
    expect(await textsOf(render({ expand: () => [] }), 'none')).to.eql([])
  })

  it('compiles the template once', async () => {
    let compilations = 0
    const extensions = { counter: { preprocess: (source) => (compilations++, source) } }
    expect(await textsOf(render({ expand: numbered(3), extensions }), '{{ n }}')).to.eql(['0', '1', '2'])
    expect(compilations).to.equal(1)
  })

  it('keeps its own changes, and those of its pages, from other pages', async () => {
    const data = { list: [2, 1] }
    const expand = (file, context) =>
      file.stem === 'a'
        ? ['1', '2'].map((path) => ({ path, data: { sorted: context.list.sort() } }))
        : undefined
    const source =
      '{{ sorted.push(3) if sorted }}:{{ sorted }}:{{ list }}:{% set own = [] %}{{ own.push(1) }}'
    const texts = await textsOf(render({ data, expand }), page(source, { at: 'a.njk' }), page(source))
    expect(texts).to.eql(['3:1,2,3:2,1:1', '3:1,2,3:2,1:1', '::2,1:1'])
    expect(data).to.eql({ list: [2, 1] })
  })

  it('copies data that its pages share once, and not for each', async () => {
    let copies = 0
    const all = new Proxy([1], { ownKeys: (target) => (copies++, Reflect.ownKeys(target)) })
    const expand = () => numbered(50)().map(({ path }) => ({ path, data: { all } }))
    expect(await textsOf(render({ expand }), '{{ all[0] }}')).to.eql(Array(50).fill('1'))
    expect(copies).to.equal(1)
  })

  for (const async of [false, true]) {
    it(`renders pages only as fast as they are read (async: ${async})`, async () => {
      let rendered = 0
      const globals = { count: async ? async () => void rendered++ : () => void rendered++ }
      const output = Readable.from([page('{{ count() }}{{ n }}')]).pipe(
        render({ expand: numbered(20000), globals }),
      )
      for (let i = 0; i < 20; i++) await tick()
      expect(rendered).to.be.within(1, 40)
      expect((await output.toArray()).map((file) => Number(file.contents))).to.eql([...Array(20000).keys()])
    })
  }

  for (const path of ['../a.html', 'a/../../b', '..\\a', 'C:\\a', '..']) {
    it(`refuses the path ${path}`, async () => {
      const { error, texts } = await run(render({ expand: () => [{ path: 'ok' }, { path }] }), [''])
      expect(texts).to.eql([])
      expect(error.message).to.equal(
        `/site/page.njk: the path "${path}" of item 2 from expand leaves the output folder`,
      )
    })
  }

  it('says how to write a path that starts with a slash', async () => {
    const { error } = await run(render({ expand: () => [{ path: '/a/' }] }), [''])
    expect(error.message).to.contain('leaves the output folder').and.contain('without the leading slash')
  })

  it('refuses two pages with one output path, and names their sources', async () => {
    const messageOf = async (options, ...names) =>
      (
        await run(
          render(options),
          names.map((at) => page('', { at })),
        )
      ).error.message
    expect(
      await messageOf({ expand: () => [{ path: 'x' }, { path: 'y' }, { path: './x' }] }, 'a.njk'),
    ).to.equal('/site/a.njk: two pages have the output path x: item 1 from expand and item 3 from expand')
    const expand = (file) => (file.stem === 'a' ? [{ path: 'b.html' }] : undefined)
    expect(await messageOf({ expand }, 'a.njk', 'b.njk')).to.contain('b.html: /site/a.njk and /site/b.njk')
    expect(await messageOf({}, 'b.html', 'b.njk')).to.contain('/site/b.html and /site/b.njk')
  })

  it('refuses a result of another shape', async () => {
    const results = [
      [{}, 'must return a list'],
      [[null], 'needs a "path"'],
      [[{ path: 'a', data: 1 }], 'must be an object'],
    ]
    for (const [result, mentions] of results)
      expect((await run(render({ expand: () => result }), [''])).error.message).to.contain(mentions)
  })

  it('names the page that fails, and a syntax error once', async () => {
    const options = { expand: numbered(3), keepGoing: true }
    const { error, texts } = await run(render(options), ['{{ nope() if n == 1 else n }}'])
    expect(texts).to.eql(['0', '2'])
    expect(error.message).to.contain('for the page 1.html')
    expect((await run(render(options), ['{{'])).error.errors).to.have.length(1)
  })
})
