import { expect } from 'chai'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isDataFile, parseData, readDataFile } from '../../../src/data/formats/index.js'
import { errorOf } from './reading.js'

const SAMPLES = {
  table: [
    { sku: '01234', name: 'Café crème' },
    { sku: '00077', name: 'Größe €' },
  ],
  mapping: { name: 'Café €', zip: '01234', day: '2024-03-01', text: 'one\ntwo\n' },
}

describe('data files', () => {
  let scratch: string
  before(() => (scratch = mkdtempSync(join(tmpdir(), 'données de test '))))
  after(() => rmSync(scratch, { recursive: true }))

  for (const [kind, value] of Object.entries(SAMPLES)) {
    const folder = fileURLToPath(new URL(`../../samples/${kind}`, import.meta.url))
    for (const name of readdirSync(folder)) {
      it(`reads ${name}`, () => {
        const path = join(folder, name)
        expect(isDataFile(path)).to.equal(true)
        expect(readDataFile(path)).to.deep.equal({ value, cuts: [] })
      })
    }
  }

  it('keeps __proto__ as an own key of a plain object', () => {
    const texts = {
      json: '{"__proto__": {"x": 1}}',
      jsonc: '{"__proto__": {"x": 1},}',
      yaml: '<<: {__proto__: {x: 1}}',
      toml: '__proto__.x = 1',
      csv: '__proto__\nx',
    }
    for (const [extension, text] of Object.entries(texts)) {
      const [value] = [parseData(Buffer.from(text), `a.${extension}`)].flat()
      expect(Object.keys(value as object)).to.deep.equal(['__proto__'])
      expect(Object.getPrototypeOf(value)).to.equal(Object.prototype)
    }
    expect('x' in {}).to.equal(false)
  })

  it('says why a file cannot be read', () => {
    const reason = (name: string): string => errorOf(() => readDataFile(join(scratch, name))).reason
    mkdirSync(join(scratch, 'folder.json'))
    writeFileSync(join(scratch, 'big.yaml'), '')
    truncateSync(join(scratch, 'big.yaml'), 9 * 1024 * 1024)
    expect(reason('missing.json')).to.include('does not exist')
    expect(reason('folder.json')).to.include('a folder')
    expect(reason('a.xlsx')).to.include('.json, .jsonc, .yaml')
    expect(reason('big.yaml')).to.match(/limit of \d MB for YAML/)
  })

  it('places a fault of encoding, and keeps the error of a parser as the cause', () => {
    const error = errorOf(() => parseData(Buffer.from('a\n\x81', 'latin1'), 'a.csv'))
    expect(error).to.include({ fileName: 'a.csv', lineNumber: 2, column: 1 })
    expect(error.reason).to.contain('"CSV UTF-8"')
    expect(errorOf(() => parseData(Buffer.from('a ='), 'a.toml')).cause).to.be.instanceOf(Error)
  })
})
