// A page that loops over a data file near the size limit, or `JSON.parse` of that file. The heap is 512 MB.
import { readFileSync } from 'node:fs'
import Vinyl from 'vinyl'
import { digestOf } from '../digest.js'
import { timeTransform } from '../transforms.js'

const [path, way] = process.argv.slice(2)

async function rendered() {
  const { default: render } = await import('gulp-njk')
  const contents = Buffer.from(
    '{% for r in records %}{{ r.name if loop.last }}{% endfor %} {{ records | n }}',
  )
  const files = [new Vinyl({ base: '/pages', path: '/pages/index.njk', contents })]
  const { rendered } = await timeTransform(files, () =>
    render({ data: path, filters: { n: (list) => list.length } }),
  )
  return rendered[0].contents
}

function parsed() {
  const records = JSON.parse(readFileSync(path, 'utf8'))
  return Buffer.from(`${records.at(-1).name} ${records.length}`)
}

const start = performance.now()
const contents = way === 'gulp-njk' ? await rendered() : parsed()
console.log(JSON.stringify({ time: performance.now() - start, output: digestOf([['index.html', contents]]) }))
