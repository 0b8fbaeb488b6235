// The share of check()'s warnings on both real sites that name one line of one source. `list` prints them too.
import render, { check } from 'gulp-njk'
import { existsSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import Vinyl from 'vinyl'
import { realSite } from '../real-site.js'

const warnings = []
let count = 0
for (const name of ['ons', 'defra']) {
  const { pages, options } = realSite(name)
  const files = pages.map(
    ({ base, path, source }) => new Vinyl({ base, path, contents: Buffer.from(source) }),
  )
  await pipeline(
    Readable.from(files),
    render({ ...options, warnings: false }),
    check({ warnings: 'error' }),
    async (made) => {
      for await (const file of made) if (file.isBuffer()) count++
    },
  ).catch((error) => {
    if (!error.errors) throw error
    warnings.push(...error.errors)
  })
}
if (process.argv[2] === 'list') for (const { message } of warnings) console.error(`${message}\n`)
const placed = warnings.filter(({ fileName }) => isAbsolute(fileName) && existsSync(fileName))
console.log(
  JSON.stringify({
    share: (100 * placed.length) / warnings.length,
    warnings: warnings.length,
    output: { count },
  }),
)
