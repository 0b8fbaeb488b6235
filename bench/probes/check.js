// Finished pages through check(), or through a transform that only parses them. Both load parse5 within their time.
import render, { check } from 'gulp-njk'
import { Transform } from 'node:stream'
import Vinyl from 'vinyl'
import { digestOf } from '../digest.js'
import { realSite } from '../real-site.js'
import { settingsOf } from '../sites.js'
import { filesOf, timeTransform } from '../transforms.js'

const [way, site, links] = process.argv.slice(2)
const real = site === 'ons' ? realSite(site) : undefined
const sources =
  real?.pages.map(({ base, path, source }) => new Vinyl({ base, path, contents: Buffer.from(source) })) ??
  filesOf(site)
const options = { ...(real?.options ?? settingsOf(site)), warnings: false }
// Pages get their maps only while a check is open.
const waiting = check()
const { rendered: pages } = await timeTransform(sources, () => render(options))
waiting.destroy()

// The generated shop links to pages that it does not make. Files without contents stand in for them.
const targets =
  links === 'sound' ? pages.flatMap(({ contents }) => contents.toString().match(/(?<=href=")\/[^"]*/g)) : []
const standIns = Array.from(
  new Set(targets),
  (path) => new Vinyl({ base: '/site', path: `/site${path}/index.html` }),
)

async function parsing() {
  const { parse } = await import('parse5')
  return new Transform({
    objectMode: true,
    transform(file, _, done) {
      if (file.contents) parse(file.contents.toString())
      done(null, file)
    },
  })
}

const { time, rendered } = await timeTransform(
  [...pages, ...standIns],
  way === 'parse5' ? parsing : () => check({ warnings: links === 'sound' ? 'error' : 'warn' }),
)
console.log(
  JSON.stringify({
    time,
    output: digestOf(rendered.slice(0, pages.length).map((file) => [file.relative, file.contents])),
  }),
)
