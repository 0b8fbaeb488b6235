// Small sites, each with what its pages must hold and what its build must say. The expectations are model-labelled.
import { expect } from 'chai'
import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { loadPlugin } from '../support/plugin.js'
import { buildSite } from '../support/site-build.js'
import { folderWith } from '../support/streams.js'

const FOLDER = import.meta.dirname
const OPTIONS = { path: 'templates', layout: 'base.njk', markdown: true, folderData: true, pages: true }

async function build(files, { options, glob = 'pages/**/*.{md,njk}', check: checkOptions }) {
  const { render, check } = await loadPlugin()
  const given = Object.entries({ ...OPTIONS, ...options }).filter(([, value]) => value !== null)
  const root = folderWith({ 'templates/base.njk': '<main>{{ content }}</main>', ...files })
  return buildSite(root, glob, () => [
    render(Object.fromEntries(given)),
    ...(checkOptions ? [check(checkOptions)] : []),
  ])
}

const withoutExcerpts = (text) => text.replaceAll(sep, '/').replace(/^[> ] *\d* \|.*$/gm, '')

for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.json'))) {
  describe(`the small sites of ${file}`, () => {
    for (const { name, files, ...expected } of JSON.parse(readFileSync(join(FOLDER, file), 'utf8'))) {
      it(name, async () => {
        const { texts: pages, printed, error } = await build(files, expected)
        const said = { warning: printed, error, told: printed + error }
        if (!expected.error && !expected.told) expect(error).to.equal('')
        if (expected.warning === null) expect(printed).not.to.contain('warning')
        for (const [kind, text] of Object.entries(said))
          for (const part of Object.values(expected[kind] ?? {}))
            expect(withoutExcerpts(text)).to.contain(part)
        if (expected.at) expect(printed.replaceAll(sep, '/')).to.match(new RegExp(`^${expected.at}:`))
        for (const part of expected.prints ?? []) expect(printed.replaceAll(sep, '/')).to.contain(part)
        if (expected.outputs) expect(Object.keys(pages)).to.have.members(expected.outputs)
        for (const [path, parts] of Object.entries(expected.has ?? {}))
          for (const part of parts) expect(pages[path], path).to.contain(part)
        for (const [path, parts] of Object.entries(expected.lacks ?? {}))
          for (const part of parts) expect(pages[path], path).not.to.contain(part)
      })
    }
  })
}
