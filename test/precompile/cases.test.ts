// Every language case again, as ES modules on the built browser runtime.
import { expect } from 'chai'
import runtime from 'gulp-njk/runtime'
import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { precompile } from '../../src/index.js'
import { projectWith, writeOut } from '../support/precompiled.js'
import { folderWith, page, run } from '../support/streams.js'

const CASES = join(import.meta.dirname, '../cases')
const project = projectWith()
let count = 0

function addFilters(env, isAsync) {
  env.addFilter('boom', () => {
    throw new RangeError('bad price')
  })
  if (isAsync) env.addFilter('later', (text, done) => setImmediate(done, null, text.toUpperCase()), true)
  return env
}

async function renderPrecompiled({ page: source, at = 'page.njk', files = {}, data, envOptions }, isAsync) {
  const base = folderWith(files)
  // Templates that are named dynamically must be given, and imported, by hand.
  const given = Object.entries({ ...(/extends "ba" \+/.test(source) ? files : {}), [at]: source })
  const transform = precompile({ envOptions, manageEnv: (env) => addFilters(env, isAsync) })
  const result = await run(
    transform,
    given.map(([name, text]) => page(text, { base, at: name })),
  )
  if (result.error) throw result.error
  const folder = join(project, String(count++))
  writeOut(folder, result.files)
  let template
  for (const [name] of given)
    template = (await import(pathToFileURL(join(folder, name.replace(/\.njk$/, '.js'))))).default
  template.env = addFilters(new runtime.Environment([], { limits: envOptions?.limits }), isAsync)
  return new Promise((resolve, reject) =>
    template.render(data, (error, text) => (error ? reject(error) : resolve(text))),
  )
}

// Precompiled code gives no warnings.
for (const name of readdirSync(CASES).filter((name) => !name.startsWith('warning'))) {
  describe(`cases/${name}, precompiled`, () => {
    for (const one of JSON.parse(readFileSync(join(CASES, name), 'utf8'))) {
      for (const isAsync of /\blater\b/.test(JSON.stringify([one.page, one.files]))
        ? [true]
        : [false, true]) {
        it(`${one.name}${isAsync ? ' (async)' : ''}`, async () => {
          if (!one.error) return expect(await renderPrecompiled(one, isAsync)).to.equal(one.output)
          const error = await renderPrecompiled(one, isAsync).catch((thrown) => thrown)
          expect([basename(error.fileName), error.lineNumber]).to.eql([one.error.file, one.error.line])
          // The browser runtime makes no suggestions, and does not quote the expression for a name.
          if (!/misspelt|refuses a filtered|name that is undefined/.test(one.name))
            expect(error.message).to.contain(one.error.mentions)
        })
      }
    }
  })
}
