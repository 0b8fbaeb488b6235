// One Markdown page of tags and code spans, until it is rendered or refused.
import render from 'gulp-njk'
import Vinyl from 'vinyl'
import { timeTransform } from '../transforms.js'

const contents = Buffer.from('{{ a }} `c` '.repeat(Number(process.argv[2])))
const files = [new Vinyl({ base: '/pages', path: '/pages/dense.md', contents })]
const start = performance.now()
await timeTransform(files, () => render({ markdown: true, data: { a: 1 } })).catch((error) => {
  if (!error.message.includes('more tags than the limit')) throw error
})
console.log(JSON.stringify({ time: performance.now() - start, output: { count: files.length } }))
