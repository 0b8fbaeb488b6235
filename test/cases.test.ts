// A case is a page, beside `files`, with its exact `output` or the place and a part of its one `error`.
// `warning` is the one warning of a page that is built, or null for none.
import { expect } from 'chai'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import render from '../src/index.js'
import { oracle } from './support/engines.js'
import { folderWith, page, run } from './support/streams.js'

const CASES = join(import.meta.dirname, 'cases')
const read = (name) => JSON.parse(readFileSync(join(CASES, name), 'utf8'))

function boom() {
  throw new RangeError('bad price')
}

const MODES = {
  sync: () => {},
  'async function': (env) => env.addFilter('later', async (text) => text.toUpperCase()),
  callback: (env) =>
    env.addFilter('later', (text, done) => setImmediate(done, null, text.toUpperCase()), true),
}

async function check({ page: source, at, files, data, envOptions, output, error, warning }, manageEnv) {
  const root = folderWith(files)
  const transform = render({ path: root, data, envOptions, filters: { boom }, manageEnv })
  const result = await run(transform, [page(source, { at, base: root })])
  if (!error) {
    if (result.error) throw result.error
    if (output !== undefined || warning === undefined) expect(result.texts).to.eql([output])
    if (warning === undefined) return
    const { warnings } = result.files[0]
    expect(
      warnings.map(({ fileName, lineNumber }) => [fileName, lineNumber]),
      JSON.stringify(warnings),
    ).to.eql(warning ? [[join(root, warning.file), warning.line]] : [])
    if (warning?.rule) expect(warnings[0].rule).to.equal(warning.rule)
    if (warning) expect(warnings[0].message).to.contain(warning.mentions)
    return
  }
  expect(result.texts).to.eql([])
  expect(result.error.message).to.contain(error.mentions)
  expect(result.error).to.include({ fileName: join(root, error.file), lineNumber: error.line })
  if (error.column) expect(result.error.column).to.equal(error.column)
}

for (const name of readdirSync(CASES)) {
  describe(`cases/${name}`, () => {
    for (const one of read(name)) {
      for (const [mode, manageEnv] of Object.entries(MODES)) {
        if (mode === 'sync' && /\blater\b/.test(JSON.stringify([one.page, one.files]))) continue
        it(`${one.name} (${mode})`, () => check(one, manageEnv))
      }
    }
  })
}

describe('the outputs in cases/nunjucks.json', () => {
  for (const { name, page: source, files, data, envOptions, output } of read('nunjucks.json')) {
    it(`are those of Nunjucks: ${name}`, () => {
      expect(oracle(files, envOptions).renderString(source, data)).to.equal(output)
    })
  }
})
