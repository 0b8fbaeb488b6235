// Small sites, each with what its pages must hold and what its build must say. The expectations are model-labelled.
import { expect } from 'chai'
import gulp from 'gulp'
import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { loadPlugin } from '../support/plugin.js'
import { folderWith } from '../support/streams.js'

const FOLDER = import.meta.dirname
const OPTIONS = { path: 'templates', layout: 'base.njk', markdown: true, folderData: true, pages: true }

async function build(files, { options, glob = 'pages/**/*.{md,njk}', check: checkOptions }) {
  const { render, check } = await loadPlugin()
  const [home, { warn, log }] = [process.cwd(), console]
  const result = { pages: {}, printed: '', error: '' }
  process.chdir(folderWith({ 'templates/base.njk': '<main>{{ content }}</main>', ...files }))
  console.warn = console.log = (text) => (result.printed += `${text}\n`)
  try {
    const given = Object.entries({ ...OPTIONS, ...options }).filter(([, value]) => value !== null)
    const transforms = [render(Object.fromEntries(given)), ...(checkOptions ? [check(checkOptions)] : [])]
    await pipeline(gulp.src(glob), ...transforms, async (pages) => {
      for await (const page of pages)
        if (!page.isDirectory()) result.pages[page.relative.replaceAll(sep, '/')] = String(page.contents)
    })
  } catch (error) {
    result.error = error.message
  } finally {
    Object.assign(console, { warn, log })
    process.chdir(home)
  }
  return result
}

const withoutExcerpts = (text) => text.replaceAll(sep, '/').replace(/^[> ] *\d* \|.*$/gm, '')

for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.json'))) {
  describe(`the small sites of ${file}`, () => {
    for (const { name, files, ...expected } of JSON.parse(readFileSync(join(FOLDER, file), 'utf8'))) {
      it(name, async () => {
        const { pages, printed, error } = await build(files, expected)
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
