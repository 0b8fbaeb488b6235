// Filters that read every record of a long list.
import { expect } from 'chai'
import compat from '../../../src/compat.js'
import { Inventories } from '../../../src/data/isolation/inventories.js'
import render, { createCache } from '../../../src/index.js'
import { folderWith, textsOf } from '../../support/streams.js'

const records = (length: number) => Array.from({ length }, (_, id) => ({ id, tags: [] as unknown[] }))
const filters = {
  others: (list, one) => list.filter((other) => other !== one),
  tag: (list) =>
    list
      .filter((one) => one.id >= 0)
      .at(-1)
      .tags.push('x'),
}
const manageEnv = (env) => Object.entries(filters).forEach(([name, f]) => env.addFilter(name, f))

for (const [name, plugin] of Object.entries({ 'render()': render, compat })) {
  for (const size of [1000, 20_000]) {
    describe(`a scan of ${size} records in ${name}`, () => {
      const build = (list, ...sources) => textsOf(plugin({ data: { site: { list } }, manageEnv }), ...sources)

      it('meets the very records that the template has', async () => {
        const source =
          '{% set rest = site.list | others(site.list[900]) %}{{ rest | length }} {{ rest[950] == site.list[951] }}'
        expect(await build(records(size), source, source)).to.eql(Array(2).fill(`${size - 1} true`))
      })

      for (const list of ['site.list', 'site.list | selectattr("id")']) {
        it(`changes a record of ${list} for one page only`, async () => {
          const [data, source] = [records(size), `{{ ${list} | tag }}`]
          const early = `{% do site.list[${size - 1}].tags.push(1) %}${source}`
          expect(await build(data, early, source, source, early, source)).to.eql(['2', '1', '1', '2', '1'])
          expect(data.at(-1)!.tags).to.eql([])
        })
      }

      it('follows links between records', async () => {
        const list = records(size)
        list.forEach((one, id) => one.tags.push(list[id ^ 1]))
        const source =
          '{{ site.list[8].tags[0] == site.list[9] }} {% do site.list[9].tags[0].tags.pop() %}{{ site.list[8].tags | length }} {{ site.list | tag }}'
        expect(await build(list, source, source)).to.eql(['true 0 2', 'true 0 2'])
      })

      it('sets back a date in a record', async () => {
        const list = records(size).map((one) => ({ ...one, at: new Date(0) }))
        const manageEnv = (env) =>
          env.addFilter('later', (list) => [...list][900].at.setTime(+list[900].at + 1))
        const source = '{{ list | later }}'
        expect(await textsOf(plugin({ data: { list }, manageEnv }), source, source)).to.eql(['1', '1'])
        expect(+list[900].at).to.equal(0)
      })

      it('sets back an instance that the template has put into a record', async () => {
        const box = new (class {
          count = 0
        })()
        const manageEnv = (env) => env.addFilter('bump', (list) => ++list[5].tags[0].count)
        const source = '{% do list[5].tags.push(box) %}{{ list | bump }}'
        const transform = plugin({ data: { list: records(size), box }, manageEnv })
        expect(await textsOf(transform, source, source)).to.eql(['1', '1'])
      })
    })
  }
}

describe('a scan of a large list', () => {
  it('shows what the caller has changed between pages', async () => {
    for (const list of [records(1000), records(20_000)]) {
      const fileData = () => (list[700].tags.push(1), { list })
      const source = '{{ (list | others)[700].tags | length }}'
      expect(await textsOf(render({ fileData, filters }), source, source, source)).to.eql(['1', '2', '3'])
    }
  })

  for (const list of ['list', 'list | selectattr("id")']) {
    it(`records few of the records of ${list} for each page`, async () => {
      const { of } = Inventories.prototype
      const taken = new Set()
      Inventories.prototype.of = function (...args) {
        const inventory = of.apply(this, args)
        taken.add(inventory)
        return inventory
      }
      try {
        const sources = Array(10).fill(`{{ ${list} | others | first | length }}`)
        await textsOf(render({ data: { list: records(20_000) }, filters }), ...sources)
      } finally {
        Inventories.prototype.of = of
      }
      expect(taken.size).to.be.within(1, 5000)
    })
  }

  it('leaves the next build no change to a record that a filter has kept', async () => {
    const [cache, dataDir] = [createCache(), folderWith({ 'list.json': JSON.stringify(records(20_000)) })]
    let kept
    const filters = { keep: (list) => (kept = [...list].at(-1)).tags.length }
    const build = () => textsOf(render({ cache, dataDir, filters }), '{{ list | keep }}')
    await build()
    kept.tags.push('x')
    expect(await build()).to.eql(['0'])
  })
})
