import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** The folder of a generated site, written under `scratch` on first use. */
export function makeSite(scratch, kind, pages) {
  const site = join(scratch, `${kind}-${pages}`)
  const generator = join(import.meta.dirname, 'workloads/make-site.mjs')
  if (existsSync(site)) return site
  execFileSync(process.execPath, [generator, kind, String(pages), site])
  return site
}

/** The search path and global data that every plugin is given. */
export function settingsOf(site) {
  const govuk = dirname(createRequire(import.meta.url).resolve('govuk-frontend/package.json'))
  return {
    path: [join(site, 'templates'), join(govuk, 'dist')],
    data: JSON.parse(readFileSync(join(site, 'data.json'), 'utf8')),
  }
}

/** The `[name, contents]` of each page under a folder, read one at a time, in order of name. */
export function* pagesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(njk|html)$/.test(name))
  for (const name of names.sort()) yield [name, readFileSync(join(folder, name))]
}
