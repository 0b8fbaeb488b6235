// 200 pages, each with a filter of the user's that scans a list of products.
import Vinyl from 'vinyl'
import { digestOf } from '../digest.js'
import { PLUGINS } from '../plugins.js'
import { timeTransform } from '../transforms.js'

const [plugin, count] = process.argv.slice(2)
const products = Array.from({ length: Number(count) }, (_, id) => ({
  id,
  sku: `s${id}`,
  name: `Print ${id}`,
  category: id % 200,
  price: id / 100,
  stock: id % 7,
  tags: ['a3', 'matte'],
  isNew: id % 9 === 0,
}))
const files = Array.from({ length: 200 }, (_, n) => {
  const source = `{% for p in products | inStock(${n}) %}{{ p.name }}{% endfor %}`
  return new Vinyl({ base: '/pages', path: `/pages/${n}.njk`, contents: Buffer.from(source) })
})
const inStock = (list, category) => list.filter((one) => one.category === category && one.stock > 0)
const make = PLUGINS[plugin] ?? (await import('gulp-njk/compat')).default
const { time, rendered } = await timeTransform(files, () =>
  make({ data: { products }, manageEnv: (env) => void env.addFilter('inStock', inStock) }),
)
console.log(
  JSON.stringify({ time, output: digestOf(rendered.map((file) => [file.relative, file.contents])) }),
)
