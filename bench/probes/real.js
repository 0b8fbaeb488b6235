// A real site through the transform, timed from before the plugin is loaded. With `again`, the second build is timed.
import { mkdtempSync, readFileSync, rmSync, mkdirSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import Vinyl from 'vinyl'
import { digestOf } from '../digest.js'
import { PLUGINS } from '../plugins.js'
import { realSite } from '../real-site.js'
import { timeTransform } from '../transforms.js'

const [plugin, name, way] = process.argv.slice(2)
const { pages, options } = realSite(name)

async function build(more) {
  const files = pages.map(
    ({ base, path, source }) => new Vinyl({ base, path, contents: Buffer.from(source) }),
  )
  const { time, rendered } = await timeTransform(files, () => PLUGINS[plugin]({ ...options, ...more }))
  return { time, output: digestOf(rendered.map((file) => [file.relative, file.contents])) }
}

/** The edited layout lies in a search path before the package, which stays as it is. */
async function buildAfterEdit() {
  const [folder, layout] = [mkdtempSync(join(tmpdir(), 'gulp-njk-bench-')), 'layout/_template.njk']
  const more = { path: [folder, ...options.path] }
  const first = await build(more)
  mkdirSync(join(folder, 'layout'))
  writeFileSync(join(folder, layout), `<!-- edited -->${readFileSync(join(options.path[0], layout), 'utf8')}`)
  const second = await build(more)
  rmSync(folder, { recursive: true })
  if (second.output.hash === first.output.hash) throw new Error('the edit has changed no page')
  return second
}

console.log(
  JSON.stringify(await (way === 'again' ? buildAfterEdit() : build(way === 'quiet' && { warnings: false }))),
)
