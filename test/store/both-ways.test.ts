import { expect } from 'chai'
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { folderWith } from '../support/streams.js'

const MOCHA = createRequire(import.meta.url).resolve('mocha/bin/mocha.js')
const SUITES = [
  'test/compiler/oracle.test.ts',
  'test/engine/govuk.test.ts',
  'test/cases.test.ts',
  'test/errors/hints.test.ts',
  'test/warnings/examples.test.ts',
  'test/warnings/places.test.ts',
  'test/site/markdown-seam.test.ts',
]

describe('the tests of pages, errors and warnings', () => {
  it('pass with an empty store, and then with a full one', function () {
    this.timeout(300_000)
    const env = { ...process.env, TEST_STORE: folderWith(), FUZZ_RUNS: process.env.FUZZ_RUNS ?? '100' }
    const [empty, full] = [1, 2].map(() => {
      const command = [MOCHA, '--require', 'test/support/one-store.ts', ...SUITES]
      const { status, stdout, stderr } = spawnSync(process.execPath, command, { env, encoding: 'utf8' })
      expect(status, stdout + stderr).to.equal(0)
      return JSON.parse(stdout.trim().split('\n').at(-1)!)
    })
    // A template that does not compile is never stored.
    expect(full.missed).to.be.below(empty.missed / 4)
    expect(full.found).to.be.above(1000)
  })
})
