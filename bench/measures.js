// A measure takes one sample of one contender, in a fresh process.
import { execFileSync } from 'node:child_process'
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { digestOf } from './digest.js'
import { COPY, PLUGINS, QUIET } from './plugins.js'
import { makeSite, pagesIn } from './sites.js'

export function probe(name, ...args) {
  const heap = name === 'large-json' ? ['--max-old-space-size=512'] : []
  const script = join(import.meta.dirname, 'probes', `${name}.js`)
  // The warnings of real sites are printed, and go unread unless the probe fails.
  // gulp-nunjucks-render calls `new Buffer`, which would print a warning in every run.
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }
  return JSON.parse(execFileSync(process.execPath, ['--no-deprecation', ...heap, script, ...args], options))
}

/** The same measure, once an earlier process has filled the store. gulp-njk is the only contender that has one. */
export const later = (measure) => ({
  ...measure,
  async sample(contender, scratch) {
    if (contender === 'gulp-njk' || contender === QUIET) await measure.sample(contender, scratch)
    return measure.sample(contender, scratch)
  },
})

export const transformAlone = (kind, pages) => ({
  contenders: Object.keys(PLUGINS),
  pages,
  sample: (plugin, scratch) => probe('transform', plugin, makeSite(scratch, kind, pages)),
})

export const wholeBuild = (kind, pages) => ({
  contenders: [...Object.keys(PLUGINS), COPY],
  pages,
  sample(plugin, scratch) {
    const site = makeSite(scratch, kind, pages)
    const destination = join(scratch, 'out')
    const start = performance.now()
    const { memory } = probe('build', plugin, site, destination)
    const time = performance.now() - start
    const output = digestOf(pagesIn(destination))
    rmSync(destination, { recursive: true })
    return { time, memory, output }
  },
})

export const rebuild = (kind, pages) => ({
  contenders: ['gulp-njk'],
  pages,
  sample: (_, scratch) => probe('rebuild', makeSite(scratch, kind, pages)),
})

export const checkAlone = (kind, pages, links) => ({
  contenders: ['gulp-njk', 'parse5'],
  pages,
  sample: (way, scratch) =>
    probe('check', way, kind === 'ons' ? kind : makeSite(scratch, kind, pages), links),
})

export const checkPlaces = (pages) => ({
  contenders: ['gulp-njk'],
  pages,
  sample: () => probe('check-places'),
})

export const pagePerRecord = (pages, way) => ({
  contenders: ['gulp-njk'],
  pages,
  sample: () => probe('records', String(pages), way),
})

export const scanOf = (count) => ({
  contenders: ['gulp-njk', 'compat', 'gulp-nunjucks-render'],
  pages: 200,
  sample: (plugin) => probe('scan', plugin, String(count)),
})

export const mergeOf = (count, way = 'reworded') => ({
  contenders: ['gulp-njk'],
  pages: count,
  sample: () => probe('merge', String(count), way),
})

export const denseMarkdown = (tags) => ({
  contenders: ['gulp-njk'],
  pages: 1,
  sample: () => probe('dense', String(tags)),
})

export const postsWith = (chain, pages) => ({
  contenders: ['gulp-njk'],
  pages,
  sample: () => probe('posts', chain, String(pages)),
})

export const seededTypos = (count) => ({
  contenders: ['gulp-njk'],
  pages: count,
  sample: () => probe('typos', String(count)),
})

export const largeJson = (count) => ({
  contenders: ['gulp-njk', 'JSON.parse'],
  pages: 1,
  sample(way, scratch) {
    const path = join(scratch, 'records.json')
    const record = (_, id) => ({ id, name: `Print ${id}`, price: id / 100, tags: ['a3', 'matte'] })
    if (!existsSync(path)) writeFileSync(path, JSON.stringify(Array.from({ length: count }, record)))
    return probe('large-json', path, way)
  },
})

export const warmRate = (workload, contenders) => ({
  contenders,
  pages: 1,
  sample: (engine) => probe('rate', engine, workload),
})

export const threadedRate = (workload, threads) => ({
  contenders: ['gulp-njk', 'nunjucks'],
  pages: 1,
  sample: (engine) => probe('threads', engine, workload, String(threads)),
})
