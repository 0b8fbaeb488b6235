// One page for each record, with and without filters that are handed the whole list.
import render from 'gulp-njk'
import Vinyl from 'vinyl'
import { digestOf } from '../digest.js'
import { timeTransform } from '../transforms.js'

const [count, way] = process.argv.slice(2)
const records = Array.from({ length: Number(count) }, (_, n) => ({
  sku: `s${n}`,
  name: `Print ${n}`,
  tags: ['a3'],
}))
const SOURCES = {
  filtered: '{{ p.name }} of {{ site.records | n }} at {{ url(site, p.sku) }}',
  plain: '{{ p.name }} of {{ site.records | length }} at {{ site.root }}{{ p.sku }}',
}
const files = [new Vinyl({ base: '/pages', path: '/pages/record.njk', contents: Buffer.from(SOURCES[way]) })]
const { time, rendered } = await timeTransform(files, () =>
  render({
    data: { site: { root: '/prints/', records } },
    filters: { n: (list) => list.length },
    globals: { url: (site, sku) => site.root + sku },
    expand: (_, { site }) => site.records.map((p) => ({ path: `${p.sku}.html`, data: { p } })),
  }),
)
console.log(
  JSON.stringify({ time, output: digestOf(rendered.map((file) => [file.relative, file.contents])) }),
)
