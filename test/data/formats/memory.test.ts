import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { parseData } from '../../../src/data/formats/index.js'
import { MAX_SIZE, MEGABYTE } from '../../../src/data/formats/limits.js'
import { root } from '../../support/examples.js'
import { folderWith } from '../../support/streams.js'
import { errorOf } from './reading.js'

const HEAP = 64
/** Files and heap are this much smaller than the limits and a heap of 512 MB. Node itself takes some of that heap. */
const SCALE = 10

const READER = `
  import { readDataFile } from './src/data/formats/index.ts'
  try {
    const { value } = readDataFile(process.argv[1])
    const list = value.list ?? value
    console.log(JSON.stringify([list.length, list.at(-1)]))
  } catch (error) {
    console.log(JSON.stringify(error.message))
  }`

function readInSmallHeap(format, [start, itemAt, end], share = 1) {
  const items = []
  for (let size = 0; size < (share * MAX_SIZE[format] * MEGABYTE) / SCALE;) {
    items.push(itemAt(items.length))
    size += items.at(-1).length
  }
  const name = `big.${format.toLowerCase()}`
  const path = join(folderWith({ [name]: start + items.join('') + end }), name)
  const flags = [
    `--max-old-space-size=${HEAP}`,
    '--import=tsx',
    '--input-type=module',
    '--eval',
    READER,
    path,
  ]
  return {
    count: items.length,
    result: JSON.parse(execFileSync(process.execPath, flags, { cwd: root, encoding: 'utf8' })),
  }
}

const record = (n) => `{"id":"n${n}","name":"Item number ${n}","price":${n}.5,"ok":true}`

describe('data files near their size limit, in a small heap', function () {
  this.timeout(120_000)

  const FITTING = {
    'JSON records': ['JSON', ['[', (n) => `${record(n)},`, '{"id":"last"}]']],
    'JSON records with a comment and CRLF': [
      'JSON',
      ['// all\r\n[', (n) => `${record(n)},\r\n`, '{"id":"last"},]'],
    ],
    'CSV records': ['CSV', ['id\n', (n) => `the item that has the number ${n}\n`, 'last']],
    'YAML records': [
      'YAML',
      ['list:\n', (n) => `- id: n${n}\n  name: Item number ${n}\n  tags: [a]\n`, '- id: last'],
    ],
    'TOML records': [
      'TOML',
      ['', (n) => `[[list]]\nid = "n${n}"\nday = 2020-01-01\n`, '[[list]]\nid = "last"'],
      0.3,
    ],
  }
  for (const [name, [format, parts, share]] of Object.entries(FITTING)) {
    it(`reads ${name}`, () => {
      const { count, result } = readInSmallHeap(format, parts, share)
      expect(result).to.eql([count + 1, { id: 'last' }])
    })
  }

  it('reads a CSV table of many columns', () => {
    const names = Array.from({ length: 40 }, (_, column) => `c${column}`)
    const { count, result } = readInSmallHeap('CSV', [`${names}\n`, () => `${names.map(() => 12)}\n`, ''])
    expect(result).to.eql([count, Object.fromEntries(names.map((name) => [name, '12']))])
  })

  const TOO_DENSE = {
    'empty JSON objects': ['JSON', ['[', () => '{},', '0]']],
    'JSON objects that each have another key': ['JSON', ['[', (n) => `{"k${n}":0},`, '0]']],
    'JSON objects with a number as their key': ['JSON', ['[', () => '{"999":0},', '0]']],
    'a JSON string of escapes, after a comment': ['JSON', ['/**/"', () => '\\n', '"']],
    'CSV rows of one digit': ['CSV', ['a\n', () => '1\n', '']],
    'a CSV header of very many names': ['CSV', ['', (n) => `k${n},`, '\n1,2']],
    'a YAML list of empty mappings': ['YAML', ['[', () => '{},', ']']],
    'dotted TOML keys': ['TOML', ['', (n) => `k${n}.a.b.c=1\n`, '']],
    'empty TOML tables': ['TOML', ['a=[', () => '{},', ']']],
  }
  for (const [name, [format, parts]] of Object.entries(TOO_DENSE)) {
    it(`names the file and the remedy for ${name}`, () => {
      expect(readInSmallHeap(format, parts).result).to.match(
        /big\.\w+:1:1.*needs more memory.*--max-old-space-size=\d+/,
      )
    })
  }

  it('reports the first error of a YAML file that has one on every line', () => {
    expect(readInSmallHeap('YAML', ['a:\n', (n) => `\tkey${n}: 1\n`, '']).result).to.match(
      /:2:1.*Indent with spaces/,
    )
  })
})

describe('long data files', () => {
  const read = (text, path) => parseData(Buffer.from(text), path)

  it('have one line end for each CRLF, wherever it falls', () => {
    for (const padding of ['', ' '])
      expect(errorOf(() => read(`${padding}${'\r\n'.repeat(100_000)}x`, 'a.json')).lineNumber).to.equal(
        100_001,
      )
  })

  it('keep anchors, merges and nested blocks in YAML', () => {
    const value = read(`- &a\n  x:\n    - 1\n${'- <<: *a\n  y:\n    - z: [2]\n'.repeat(2000)}`, 'a.yaml')
    expect(value).to.eql([{ x: [1] }, ...Array(2000).fill({ x: [1], y: [{ z: [2] }] })])
  })

  it('place an unclosed quote in YAML', () => {
    expect(errorOf(() => read(`${'- a: 1\n'.repeat(5000)}- a: "b\n`, 'a.yaml'))).to.include({
      lineNumber: 5001,
      column: 6,
    })
  })

  it('place a CSV fault under cells that have line breaks', () => {
    expect(errorOf(() => read(`a,b\n${'1,2\n3,"x\ny"\n'.repeat(100)}1,2,3`, 'a.csv')).lineNumber).to.equal(
      302,
    )
  })
})
