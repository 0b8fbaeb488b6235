import { expect } from 'chai'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { decodeFile } from '../../src/engine/decode-file.js'
import { TemplateError } from '../../src/errors/template-error.js'
import { isBinary } from '../../src/text/binary.js'

const PAGES = new URL('../samples/page/', import.meta.url)

function refusal(bytes: Buffer): string {
  try {
    return `read as ${decodeFile(bytes, 'a.njk')}`
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    return `${error.lineNumber}:${error.column} ${error.reason}`
  }
}

describe('decodeFile', () => {
  for (const name of readdirSync(PAGES)) {
    const bytes = readFileSync(new URL(name, PAGES))
    if (/unmarked|utf-32|windows/.test(name))
      it(`refuses ${name}`, () => expect(refusal(bytes)).to.match(/^1:\d+ .*save it as UTF-8$/))
    else
      it(`reads ${name}, and keeps its line ends`, () =>
        expect(decodeFile(bytes, name)).to.equal('<h1>Café – „Größe“ €</h1>\r\n'))
  }

  it('leaves UTF-8 with a stray NUL or a replacement character alone', () => {
    for (const text of ['', 'a\0b', 'one\0two\0', 'a\ufffdb'])
      expect(decodeFile(Buffer.from(text), 'a.njk')).to.equal(text)
  })

  const texts = {
    cp1250: 'Dvořák',
    cp1252: 'café',
    cp1254: 'Dağ',
    cp1251: 'Да',
    cp932: 'テスト',
    cp850: 'café',
  }
  for (const [name, text] of Object.entries(texts)) {
    it(`refuses ${name} at its first accent`, () => {
      const column = text.search(/[^a-z]/i) + 1
      expect(refusal(iconv.encode(`a\n${text}`, name))).to.contain(`2:${column} this character is not UTF-8`)
    })
  }

  const broken: [string, string, RegExp][] = [
    ['mixed encodings', 'caf\xc3\xa9\r\nth\xe9 x', /^2:3 .*not UTF-8/],
    ['a UTF-8 mark before Windows-1252', '\xef\xbb\xbfth\xe9', /^1:3 /],
    ['a cut sequence', '\xc3\xa9\xc3\xa9\xef\xbf', /^1:3 /],
    ['a bad byte after a typed U+FFFD', '\xef\xbf\xbd\r \x81', /^2:2 /],
    ['a bad byte far down', `a${'\xc3\xa9\n'.repeat(5000)}b\xf8`, /^5001:2 /],
    ['UTF-16 of odd length', '\xff\xfea\0b', /^1:2 .*not UTF-16/],
    ['half a surrogate pair', '\xff\xfea\0\0\xd8b\0', /^1:2 .*not UTF-16/],
    ['ASCII in UTF-16 without a mark', '{\0{\0a\0}\0}\0', /^1:2 .*NUL.*UTF-16/],
  ]
  for (const [name, bytes, message] of broken) {
    it(`refuses ${name}`, () => expect(refusal(Buffer.from(bytes, 'latin1'))).to.match(message))
  }

  it('places a bad byte in any text', () => {
    const text = fc.string({ unit: fc.constantFrom(...'aé€😀\ufffd\n') })
    const isPlaced = (before, after, byte) => {
      const lines = before.split('\n')
      const bytes = Buffer.concat([Buffer.from(before), Buffer.of(byte), Buffer.from(after)])
      return refusal(bytes).startsWith(`${lines.length}:${lines.at(-1).length + 1} `)
    }
    fc.assert(fc.property(text, text, fc.integer({ min: 0x80, max: 0xff }), isPlaced), { seed: 1 })
  })
})

describe('isBinary', () => {
  const files = {
    PNG: Buffer.from('89504e470d0a1a0a0000000d494844520000000100000001', 'hex'),
    JPEG: Buffer.from('ffd8ffe000104a46494600010100000100010000', 'hex'),
    icon: Buffer.from('000001000100101000000100200068040000', 'hex'),
    TrueType: Buffer.from('00010000000c0080000300404f532f32', 'hex'),
    WOFF2: Buffer.from('774f46320001000000007a6c000f0000', 'hex'),
    'MPEG audio that starts like UTF-16': Buffer.from('fffe900400000000', 'hex'),
    'an archive of templates': Buffer.from(`a.njk${'\0'.repeat(95)}{{ a }}`),
    gzip: gzipSync('text'),
    PDF: Buffer.from('%PDF-1.4\n'),
  }
  for (const [name, bytes] of Object.entries(files)) {
    it(`knows ${name}`, () => expect(isBinary(bytes, 'file')).to.equal(true))
  }

  it('takes text in any encoding for text, whatever its name', () => {
    const texts = [
      ...['utf-8', 'utf-16', 'cp1250'].map((name) => iconv.encode('Dvořák', name)),
      ...['utf-16le', 'utf-32'].map((name) => iconv.encode('{{ a }}', name)),
      ...['{% a %}\0', '---\ndraft: true\n---\n\0'].map((text) => Buffer.from(text)),
    ]
    expect(texts.filter((bytes) => isBinary(bytes, 'a.tpl'))).to.eql([])
  })
})
