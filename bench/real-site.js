import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { sites } from './workloads/real-sites.mjs'

export const DOWNLOADS = join(import.meta.dirname, '.downloads')

function threePages() {
  const root = join(import.meta.dirname, 'workloads/three')
  const base = join(root, 'pages')
  const pages = readdirSync(base).map((name) => ({
    base,
    path: join(base, name),
    source: readFileSync(join(base, name), 'utf8'),
  }))
  const nav = pages.map(({ path }) => path.slice(base.length + 1, -'.njk'.length))
  return {
    pages,
    options: { path: [join(root, 'templates')], data: { site: { name: 'Print & Post' }, nav } },
  }
}

/** A site's `{ pages, options }`. The packages are unpacked on first use. */
export function realSite(name) {
  mkdirSync(DOWNLOADS, { recursive: true })
  return name === 'three' ? threePages() : sites[name](DOWNLOADS)
}

/** Writes a site's pages into `pages/` of a folder, and gives that folder. */
export function writePages(name, folder) {
  for (const { base, path, source } of realSite(name).pages) {
    const target = join(folder, 'pages', relative(base, path))
    mkdirSync(dirname(target), { recursive: true })
    writeFileSync(target, source)
  }
  return folder
}
