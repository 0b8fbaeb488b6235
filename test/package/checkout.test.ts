import { expect } from 'chai'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { folderWith } from '../support/streams.js'
import { root, run } from './installs.js'

describe('a checkout with core.autocrlf', () => {
  it('has LF in sources, and the samples as they were committed', async () => {
    const copy = folderWith()
    const names = ['.ci/run', 'src/index.ts', 'test/samples/table/bom-crlf.CSV']
    await run(root, 'git', '-c', 'core.autocrlf=true', 'checkout-index', `--prefix=${copy}/`, ...names)
    const hasCrlf = names.map((name) => readFileSync(join(copy, name), 'utf8').includes('\r\n'))
    expect(hasCrlf).to.eql([false, false, true])
  })
})
