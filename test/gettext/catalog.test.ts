import { expect } from 'chai'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Catalog } from '../../src/gettext.js'
import { thrownBy } from '../support/engines.js'
import { checkedMo, gnu, header, POLISH, withGnu } from '../support/gettext.js'
import { folderWith } from '../support/streams.js'

const FULL = `# About this file
#
#   indented
msgid ""
msgstr ""
"X-First: 1\\n"
"Language: pl\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n<5 ? 1 : 2);\\n"

# Mine
#. Theirs
#: a.njk:1 b.njk:2
#, fuzzy, python-format
#| msgctxt "old"
#| msgid "Hullo"
msgctxt "greeting"
msgid "Hello"
msgstr "Cześć"

msgid "404"
msgstr "brak"

msgid "12"
msgstr ""

msgctxt ""
msgid "404"
msgstr "pusty"

msgid "__proto__"
msgid_plural "constructor"
msgstr[0] "a"
msgstr[1] "b"
msgstr[2] ""
"two\\n"
"\\"lines\\"\\a"

#, fuzzy
#~| msgid "Went"
#~ msgid "Gone"
#~ msgstr "Zniknął"
`
const textsOf = (catalog) =>
  catalog.entries.map(({ msgctxt, msgid, msgid_plural, msgstr }) => [msgctxt, msgid, msgid_plural, msgstr])

describe('a catalog', () => {
  it('reads every part of a PO file', () => {
    const catalog = Catalog.parse(FULL)
    expect([...catalog.headers.keys()]).to.eql(['X-First', 'Language', 'Content-Type', 'Plural-Forms'])
    expect(catalog.comments).to.eql(['About this file', '', '  indented'])
    expect(catalog.get('Hello', 'greeting')).to.eql({
      msgctxt: 'greeting',
      msgid: 'Hello',
      msgstr: ['Cześć'],
      comments: ['Mine'],
      extractedComments: ['Theirs'],
      references: ['a.njk:1', 'b.njk:2'],
      flags: ['fuzzy', 'python-format'],
      previous: { msgctxt: 'old', msgid: 'Hullo' },
      obsolete: false,
    })
    expect([catalog.get('404').msgstr, catalog.get('404', '').msgstr]).to.eql([['brak'], ['pusty']])
    expect(catalog.get('__proto__').msgstr).to.eql(['a', 'b', 'two\n"lines"\x07'])
    expect([catalog.get('Gone'), catalog.get('constructor'), catalog.get('Hello')]).to.eql([
      undefined,
      undefined,
      undefined,
    ])
    expect(catalog.entries.at(-1)).to.deep.include({
      msgid: 'Gone',
      obsolete: true,
      previous: { msgid: 'Went' },
    })
    expect(catalog.statistics()).to.eql({ translated: 3, fuzzy: 1, missing: 1, obsolete: 1 })
  })

  it('writes back what it read, byte for byte', () => {
    for (const text of [FULL, FULL.replaceAll('\n', '\r\n'), `${FULL}\n# The end\n`])
      expect(Catalog.parse(text).toString()).to.equal(text)
  })

  it('is edited through set and delete', () => {
    const catalog = Catalog.parse(FULL)
    expect(catalog.set({ msgid: 'Hello', msgctxt: 'greeting', msgstr: 'Hej', flags: [] })).to.deep.include({
      msgstr: ['Hej'],
      comments: ['Mine'],
    })
    expect(catalog.set({ msgid: 'n', msgid_plural: 'ns' }).msgstr).to.eql(['', '', ''])
    expect(catalog.set({ msgid: 'Gone' })).to.deep.include({ obsolete: false, msgstr: ['Zniknął'] })
    expect([catalog.delete('404'), catalog.delete('404')]).to.eql([true, false])
    expect(catalog.entries.map(({ msgid }) => msgid)).to.eql(['Hello', '12', '404', '__proto__', 'Gone', 'n'])
    for (const wrong of [
      { msgid: '' },
      { msgid: 'a\0' },
      { msgid: 'a\u0004b' },
      { msgid: 'a', msgstr: ['b', 'c'] },
      { msgid: 'a', msgstr: '\ud800' },
    ]) {
      expect(() => catalog.set(wrong)).to.throw()
    }
  })

  const ZOLW = 'msgid "a"\nmsgstr "żółw"\n'
  const saved = {
    'a legacy charset': iconv.encode(header('ISO-8859-2') + ZOLW, 'iso-8859-2'),
    'charset=CHARSET': Buffer.from(header('CHARSET') + ZOLW),
    'no header': Buffer.from(ZOLW),
    'a byte-order mark': Buffer.from(`\ufeff${header()}${ZOLW}`),
    'UTF-16': Buffer.from(`\ufeff${header()}${ZOLW}`, 'utf16le'),
    'octal and hex escapes': Buffer.from(
      `${header()}msgid "\\141"\nmsgstr "\\305\\274\\xc3\\xb3\\305"\n"\\202\\x77"\n`,
    ),
    'escapes of a legacy charset': Buffer.from(
      `${header('ISO-8859-2')}msgid "a"\nmsgstr "\\277\\363\\263w"\n`,
    ),
    'loose spacing': Buffer.from('  msgid\n  "a"  \n\n\tmsgstr "żó" "łw" '),
  }
  for (const [form, bytes] of Object.entries(saved)) {
    it(`reads a file with ${form}, and writes UTF-8`, () => {
      const catalog = Catalog.parse(bytes)
      expect(catalog.get('a').msgstr).to.eql(['żółw'])
      catalog.set({ msgid: 'b', msgstr: '亀' })
      expect(catalog.toString()).to.contain('charset=UTF-8').and.contain(ZOLW).and.contain('亀')
    })
  }

  it('keeps the spaces in the name of a file', () => {
    const references = ['my pages/a b.njk:1', 'c.njk', 'd e.njk:2', 'f.njk:3']
    const catalog = new Catalog()
    catalog.set({ msgid: 'a', references })
    expect(Catalog.parse(catalog.toString()).get('a').references).to.eql(references)
  })

  const broken = [
    ['msgid "a"\n<<<<<<< HEAD\nmsgstr "b"\n=======\nmsgstr "c"\n>>>>>>> other\n', 2, 'conflict'],
    ['msgid "a"\nmsgstr "b\n\nmsgid "c"\nmsgstr "d"\n', 2, 'never closed'],
    ['msgid "a"\nmsgstr "say "hi" now"\n', 2, 'quote inside'],
    ['msgid "a"\n\nmsgid "b"\nmsgstr "c"\n', 1, 'lacks its msgstr'],
    ['msgid "a"\nmsgstr "b"\nmsgstr "c"\n', 3, 'expected msgid'],
    ['msgid "a"\nmsgstr\n', 2, 'quoted string'],
    ['msgid "a"\nmsgstr[0] "b"\n', 2, 'expected msgstr'],
    ['msgid "a"\nmsgid_plural "b"\nmsgstr[1] "c"\n', 3, 'expected msgstr[0]'],
    ['msgid "a"\nmsgstr "b"\n\nmsgid "a"\nmsgstr "c"\n', 4, 'already defined on line 6'],
    ['msgid "a"\nmsgstr "C:\\docs"\n', 2, 'no escape'],
    ['msgid "a"\nmsgstr "\\377"\n', 2, 'no character'],
    ['msgid "a"\n#~ msgstr "b"\n', 2, '#~'],
    ['# note\n"stray"\n', 2, 'no keyword'],
    [Buffer.from('msgid "a"\nmsgstr "caf\xe9"\n', 'latin1'), 2, 'not UTF-8'],
  ]
  for (const [text, line, mentions] of broken) {
    it(`refuses ${JSON.stringify(String(text))} at its place`, () => {
      const path = join(
        folderWith({ 'pl.po': Buffer.concat([Buffer.from(header()), Buffer.from(text)]) }),
        'pl.po',
      )
      const error = thrownBy(() => Catalog.load(path))
      expect(error).to.include({ name: 'TemplateError', fileName: path, lineNumber: 5 + line })
      expect(error.reason).to.contain(mentions)
    })
  }

  it('refuses a charset that is unknown, or evidently not that of the file', () => {
    expect(thrownBy(() => Catalog.parse(Buffer.from(header('KLINGON'))))).to.include({ lineNumber: 3 })
    expect(thrownBy(() => Catalog.parse(Buffer.from(header('ISO-8859-2') + ZOLW))).reason).to.contain(
      'saved as UTF-8',
    )
  })

  it('replaces its file whole, through a link and with its mode', () => {
    const folder = folderWith({ 'pl.po': FULL })
    const [path, link, old] = ['pl.po', 'link.po', 'old.po'].map((name) => join(folder, name))
    chmodSync(path, 0o640)
    symlinkSync(path, link)
    linkSync(path, old)
    const catalog = Catalog.load(link)
    catalog.set({ msgid: 'new' })
    catalog.save()
    expect(readFileSync(path, 'utf8')).to.contain('msgid "new"')
    // A hard link to the old file would show a write in place.
    expect(readFileSync(old, 'utf8')).to.equal(FULL)
    expect([
      lstatSync(link).isSymbolicLink(),
      statSync(path).mode & 0o777,
      readdirSync(folder).length,
    ]).to.eql([true, 0o640, 3])
  })

  withGnu('reads MO files of both byte orders and of a legacy charset', () => {
    const wanted = textsOf(Catalog.parse(FULL)).filter(([, msgid]) => ['404', '__proto__'].includes(msgid))
    for (const order of ['little', 'big']) {
      const bytes = gnu({ 'a.po': FULL }, 'msgfmt', `--endianness=${order}`, '-o', '-', 'a.po')
      expect(textsOf(Catalog.parse(bytes))).to.have.deep.members(wanted)
      expect(Catalog.parse(bytes).pluralCount).to.equal(3)
      expect(() => Catalog.parse(bytes.subarray(0, -9))).to.throw('cut short')
    }
    expect(Catalog.parse(checkedMo(saved['a legacy charset'])).get('a').msgstr).to.eql(['żółw'])
    expect(() => Catalog.parse(Buffer.from('text'), 'a.mo')).to.throw('no MO file')
  })

  withGnu('writes any text so that it and GNU gettext read the same text back', () => {
    const unit = fc.constantFrom(
      ...'ab \n\r\t"\\#%\x07\b\f\v\x01ż亀😀\u2028',
      '\\n',
      'msgid ',
      '1',
      'a long word, ',
    )
    const text = fc.string({ unit, maxLength: 40 })
    const entry = fc.record({
      msgid: text,
      msgctxt: fc.option(text, { nil: undefined }),
      msgstr: text,
      comment: text,
      obsolete: fc.boolean(),
    })
    const catalog = new Catalog({ 'Plural-Forms': POLISH })
    fc.sample(entry, { seed: 1, numRuns: 500 }).forEach(({ msgid, msgstr, comment, ...rest }, index) => {
      const plural =
        index % 3 === 0
          ? { msgid_plural: `.${comment}.`, msgstr: ['a', 'b', `.${msgstr}.`] }
          : { msgstr: `.${msgstr}.` }
      catalog.set({
        msgid: `${index}${msgid}.`,
        ...plural,
        ...rest,
        comments: [comment],
        extractedComments: [comment],
        references: [`${comment}:1`],
        previous: { msgid },
      })
    })
    const written = catalog.toString()
    expect(textsOf(Catalog.parse(written))).to.have.deep.members(textsOf(catalog))
    expect(textsOf(Catalog.parse(gnu({ 'a.po': written }, 'msgcat', 'a.po')))).to.eql(
      textsOf(Catalog.parse(written)),
    )
    expect(Catalog.parse(checkedMo(written)).entries).to.have.length(catalog.statistics().translated)
  })
})

describe('flags', () => {
  const entryWith = (lines) => `${header()}${lines}\nmsgid "Tea"\nmsgstr "Kaffee"\n`

  for (const [lines, ...flags] of [
    ['#= fuzzy', 'fuzzy'],
    ['#=fuzzy,max-length:20', 'fuzzy', 'max-length:20'],
    ['#, fuzzy\n#= no-wrap, fuzzy', 'fuzzy', 'no-wrap'],
    ['#! fuzzy', 'fuzzy'],
    ['#, no-wrap fuzzy', 'no-wrap', 'fuzzy'],
    ['#= fuzzy, placeholders:"a, b"', 'fuzzy', 'placeholders:"a, b"'],
  ]) {
    it(`are read from ${JSON.stringify(lines)}, and outlast a merge`, () => {
      const catalog = Catalog.parse(entryWith(lines))
      expect(catalog.get('Tea')).to.deep.include({ flags, comments: [] })
      const merged = Catalog.parse(catalog.merge(Catalog.parse('msgid "Tea"\nmsgstr ""')).toString())
      expect(merged.get('Tea').flags).to.have.members(flags)
    })
  }

  it('keep a range whole, and are neither a drawn rule nor a comment', () => {
    const entry = Catalog.parse(entryWith('#==== Drinks ====\n# = fuzzy\n#, range: 1..5')).get('Tea')
    expect(entry).to.deep.include({ flags: ['range: 1..5'], comments: ['==== Drinks ====', '= fuzzy'] })
  })

  it('stay with an obsolete entry', () => {
    const catalog = Catalog.parse(entryWith('#= fuzzy')).merge(new Catalog())
    expect(catalog.toString()).to.contain('#, fuzzy\n#~ msgid "Tea"')
  })

  withGnu('are written so that any GNU gettext leaves a fuzzy entry out', () => {
    const mo = gnu({ 'a.po': Catalog.parse(entryWith('#= fuzzy')).toString() }, 'msgfmt', '-o', '-', 'a.po')
    expect(Catalog.parse(mo).entries).to.eql([])
  })
})

describe('a count that is a fraction', () => {
  const CZECH = 'nplurals=4; plural=n==1 && n%1==0 ? 0 : n>=2 && n<=4 && n%1==0 ? 1 : n%1!=0 ? 2 : 3;'
  const CROATIAN =
    'nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;'

  for (const [Language, rule, forms] of [
    ['de', 'nplurals=2; plural=n != 1;', [1, 1, 1, 1, 1]],
    ['', 'nplurals=2; plural=n != 1;', [1, 1, 1, 1, 1]],
    ['pirate', 'nplurals=2; plural=n != 1;', [1, 1, 1, 1, 1]],
    ['fr', 'nplurals=2; plural=n > 1;', [0, 0, 0, 0, 1]],
    ['pt_BR', 'nplurals=2; plural=n > 1;', [0, 0, 0, 0, 1]],
    ['pt', 'nplurals=2; plural=n != 1;', [1, 1, 1, 1, 1]],
    ['tr', 'nplurals=2; plural=n > 1;', [1, 1, 1, 1, 1]],
    ['ja', 'nplurals=1; plural=0;', [0, 0, 0, 0, 0]],
    ['pl', POLISH, [1, 1, 1, 1, 1]],
    ['cs', CZECH, [2, 2, 2, 2, 2]],
    ['hr', CROATIAN, [2, 2, 2, 0, 1]],
  ] as const) {
    it(`takes its form in "${Language}"`, () => {
      const catalog = new Catalog({ Language, 'Plural-Forms': rule })
      expect([0.5, 1.5, -1.5, 1.0001, 5.2].map((count) => catalog.pluralIndex(count))).to.eql(forms)
    })
  }
})

describe('a plural rule', () => {
  const formsBy = (rule, counts) => counts.map((n) => Catalog.parse(header('UTF-8', rule)).pluralIndex(n))

  it('is computed as in C', () => {
    expect(formsBy(POLISH, [0, 1, 2, 5, 12, 22, -2])).to.eql([2, 0, 1, 2, 2, 1, 1])
    expect(formsBy('nplurals=3; plural=n%100/10==1 ? 2 : n%10==1 ? 0 : 1', [1, 12, 21, 22])).to.eql([
      0, 2, 0, 1,
    ])
    expect(formsBy('nplurals=3; plural=n!=1 ? (n<5 ? 1 : 2) : 0;', [1, 2, 5])).to.eql([0, 1, 2])
    expect(formsBy('nplurals=3; plural=(n>1) + (n && !(n-7));', [0, 2, 7])).to.eql([0, 1, 2])
    expect(formsBy('nplurals=INTEGER; plural=EXPRESSION;', [1, 2])).to.eql([0, 1])
  })

  for (const rule of [
    'plural=process.exit(1)',
    'plural=n',
    'plural=n-9',
    'plural=n%0',
    'plural=(n',
    'plural=n 1',
    '',
    `plural=${'('.repeat(9000)}`,
  ]) {
    it(`fails at the header for ${rule.slice(0, 30)}`, () => {
      expect(thrownBy(() => formsBy(`nplurals=2; ${rule};`, [5]))).to.include({
        name: 'TemplateError',
        lineNumber: 4,
      })
    })
  }
})
