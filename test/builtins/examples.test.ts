import { expect } from 'chai'
import { readFileSync } from 'node:fs'
import nunjucks from 'nunjucks'
import { createGlobals, filters, tests } from '../../src/builtins/index.js'
import { Fault } from '../../src/errors/fault.js'
import { comparable, keywords, run, safe } from './calls.js'

type Example = [filter: string, args: unknown[], expected: unknown]

function itGives(examples: Example[]): void {
  for (const [name, args, expected] of examples) {
    it(`${name} of ${JSON.stringify(args)}`, () => {
      const before = comparable(args)
      expect(comparable(run(name, ...args))).to.deep.equal(comparable(expected))
      expect(comparable(args)).to.deep.equal(before)
    })
  }
}

const ann = { name: 'Ann', age: 30, home: { city: 'Oslo' } }
const bob = { name: 'bob', age: 25, home: { city: 'Rome' } }
const cy = { name: 'Cy', age: 25 }
const people = [ann, bob, cy]

describe("Jinja's filters", () => {
  itGives([
    ['attr', [ann, 'name'], 'Ann'],
    ['attr', [ann, 'home.city'], undefined],
    ['count', [people], 3],
    ['items', [{ b: 1 }], [['b', 1]]],
    ['items', [new Map([[1, 2]])], [[1, 2]]],
    ['items', [undefined], []],
    ['map', [people, keywords({ attribute: 'home.city' })], ['Oslo', 'Rome', undefined]],
    ['map', [people, keywords({ attribute: 'home.city', default: '?' })], ['Oslo', 'Rome', '?']],
    ['map', [['ab'], keywords({ attribute: 0 })], ['a']],
    ['map', [new Set(['a']), 'upper'], ['A']],
    ['map', [['aa'], 'replace', 'a', 'b', keywords({ count: 1 })], ['ba']],
    ['min', [['B', 'a']], 'a'],
    ['min', [['a', 'B'], true], 'B'],
    ['min', [people, keywords({ attribute: 'age' })], bob],
    ['max', [[undefined, 2, 10]], 10],
    ['max', [people, keywords({ attribute: 'home.city' })], bob],
    ['max', [[]], undefined],
    ['unique', [['a', 'A', safe('a'), 1, '1']], ['a', 1, '1']],
    ['unique', [['a', 'A', 'a'], true], ['a', 'A']],
    ['unique', [people, keywords({ attribute: 'age' })], [ann, bob]],
    ['filesizeformat', [1], '1 Byte'],
    ['filesizeformat', [999], '999 Bytes'],
    ['filesizeformat', ['1250'], '1.2 kB'],
    ['filesizeformat', [3 * 2 ** 20, keywords({ binary: true })], '3.0 MiB'],
    ['filesizeformat', [1e27], '1000.0 YB'],
    ['format', ['%s: %d%%', 'a', 5.9], 'a: 5%'],
    ['format', ['%06.2f|%-4d|%+d|%4s|%.1s', -1.5, 1, 2, 'ab', 'xy'], '-01.50|1   |+2|  ab|x'],
    ['format', ['%#x %X %o %c %*d', 255, 255, 8, 65, 3, 1], '0xff FF 10 A   1'],
    ['format', ['%.1e %g %g %g', 1234, 100000, 0.00001, 1.5], '1.2e+03 100000 1e-05 1.5'],
    ['format', ['%.0f %.0f %.2f', 2.5, 3.5, 0.125], '2 4 0.12'],
    ['format', ['%(a)s %(b)02d', keywords({ a: 'x', b: 1 })], 'x 01'],
    ['format', ['%(name)s', ann], 'Ann'],
    ['format', [safe('<b>%s%s</b>'), '<', safe('<i>')], safe('<b>&lt;<i></b>')],
    ['tojson', ['</script>'], safe('"\\u003c/script\\u003e"')],
    ['tojson', [{ "'": '&\u2028' }], safe('{"\\u0027":"\\u0026\\u2028"}')],
    ['tojson', [[safe('a'), new Set([1]), new Map([['k', 2]])]], safe('["a",[1],{"k":2}]')],
    ['tojson', [[1], keywords({ indent: 2 })], safe('[\n  1\n]')],
    ['tojson', [undefined], safe('null')],
    ['wordwrap', ['one two three\n\nfour', 7], 'one two\nthree\n\nfour'],
    ['wordwrap', ['abcdefg', 3], 'abc\ndef\ng'],
    ['wordwrap', ['abcdefg h', 3, false, '|'], 'abcdefg|h'],
    ['wordwrap', ['a well-known', 10], 'a well-\nknown'],
    ['wordwrap', ['a well-known', 10, keywords({ break_on_hyphens: false })], 'a\nwell-known'],
    ['wordwrap', ['😀😀', 1], '😀\n😀'],
    ['wordwrap', ['< b', 1, true, safe('<br>')], safe('&lt;<br>b')],
    ['xmlattr', [{ id: 'a"<', no: null, n: 0 }], safe(' id="a&quot;&lt;" n="0"')],
    ['xmlattr', [{ title: safe('&amp;"') }, false], safe('title="&amp;&quot;"')],
  ])

  it('keeps a method from attr tied to its object', () => {
    expect((run('attr', 'a', 'toUpperCase') as () => string)()).to.equal('A')
  })

  it('refuses a name that would break out of an attribute', () => {
    for (const name of ['a b', 'a\n', 'a/', 'a>', 'a=', 'a"', "a'", '']) {
      expect(() => run('xmlattr', { [name]: 1 })).to.throw(Fault, 'cannot name an attribute')
    }
  })

  it('explains wrong arguments', () => {
    expect(() => run('format', '%s %s', 1)).to.throw(Fault, 'too few')
    expect(() => run('format', '%s', 1, 2)).to.throw(Fault, 'too many')
    expect(() => run('format', '%y', 1)).to.throw(Fault, '"%y"')
    expect(() => run('format', '100%')).to.throw(Fault, '"%"')
    expect(() => run('format', '%d', 'x')).to.throw(Fault, '%d needs a number')
    expect(() => run('format', '%(a)s', {})).to.throw(Fault, 'no value for "a"')
    expect(() => run('wordwrap', 'a', 0)).to.throw(Fault, 'width')
    expect(() => run('map', [1])).to.throw(Fault, 'name of a filter')
    expect(() => run('map', [1], 'uper')).to.throw(Fault, 'filter not found: uper')
    expect(() => run('items', [1])).to.throw(Fault, 'expected an object')
    expect(() => run('join', 5)).to.throw(Fault, 'expected a list')
    expect(() => run('dictsort', {}, false, 'size')).to.throw(Fault, '"key"')
  })
})

describe("Jinja's tests", () => {
  const values = [true, false, 1, 1.5, 'a', [], {}, new Set(), null, undefined]
  const passing = {
    boolean: [true, false],
    true: [true],
    false: [false],
    integer: [1],
    float: [1.5],
    none: [null],
    sequence: ['a', [], {}],
  }
  for (const [name, expected] of Object.entries(passing)) {
    it(name, () => expect(run('select', values, name)).to.deep.equal(expected))
  }

  it('in', () => {
    for (const holder of ['cat', safe('cat'), ['a'], { a: 0 }, new Set('a'), new Map([['a', 0]])]) {
      expect(run('select', ['a', 'b', 'toString'], 'in', holder)).to.deep.equal(['a'])
    }
    expect(tests.in('a', undefined)).to.equal(false)
  })

  it('operators', () => {
    const selected = ['==', '!=', '<', '<=', '>', '>='].map((name) =>
      String(run('select', [1, 2, 3], name, 2)),
    )
    expect(selected).to.deep.equal(['2', '1,3', '1', '1,2', '3', '2,3'])
  })
})

describe('arguments that Nunjucks ignores', () => {
  itGives([
    ['batch', [[1], 2, keywords({ fill_with: 0 })], [[1, 0]]],
    ['center', ['a', keywords({ width: 3 })], ' a '],
    ['default', ['', 'x', keywords({ boolean: false })], ''],
    ['default', ['', keywords({ default_value: 'x', boolean: true })], 'x'],
    ['dictsort', [{ a: 2, b: 1 }, keywords({ by: 'value' })], Object.entries({ b: 1, a: 2 })],
    ['dictsort', [{ a: 2, b: 1 }, keywords({ reverse: true })], Object.entries({ b: 1, a: 2 })],
    ['dump', [[1], keywords({ indent: 1 })], '[\n 1\n]'],
    ['float', ['x', keywords({ default: 1 })], 1],
    ['groupby', [[ann, cy], keywords({ attribute: 'home.city', default: '?' })], { Oslo: [ann], '?': [cy] }],
    ['indent', ['a\nb', keywords({ width: 2, first: true })], '  a\n  b'],
    ['indent', ['a\nb', keywords({ width: 0 })], 'a\nb'],
    ['indent', ['a\nb', 1, keywords({ first: false })], 'a\n b'],
    ['indent', ['a\nb', 1, keywords({ indentfirst: true })], ' a\n b'],
    ['join', [people, keywords({ d: ',', attribute: 'name' })], 'Ann,bob,Cy'],
    ['join', [[ann, bob], ',', 'home.city'], 'Oslo,Rome'],
    ['replace', ['aaa', 'a', 'b', keywords({ count: 2 })], 'bba'],
    ['round', [1.256, keywords({ precision: 2, method: 'floor' })], 1.25],
    ['selectattr', [people, 'age', 'equalto', 25], [bob, cy]],
    ['selectattr', [people, 'home.city'], [ann, bob]],
    ['selectattr', [[{ 'a.b': 1 }], 'a.b'], [{ 'a.b': 1 }]],
    ['rejectattr', [people, 'home.city', 'defined'], [cy]],
    ['slice', [[1], keywords({ slices: 2, fill_with: '' })], [[1], ['']]],
    ['striptags', ['a\nb', keywords({ preserve_linebreaks: false })], 'a b'],
    ['sum', [people, keywords({ attribute: 'age', start: 1 })], 81],
    ['sum', [[[2], [3]], keywords({ attribute: 0 })], 5],
    ['truncate', ['one two three', keywords({ length: 9, end: '…' })], 'one two…'],
    [
      'urlize',
      ['a.com', keywords({ trim_url_limit: 1, nofollow: true })],
      '<a href="http://a.com" rel="nofollow">a</a>',
    ],
  ])

  it('joiner(sep=)', () => {
    const joiner = createGlobals().joiner(keywords({ sep: '|' })) as () => string
    expect([joiner(), joiner()]).to.deep.equal(['', '|'])
  })
})

describe('values on which Nunjucks throws', () => {
  itGives([
    ['upper', [12], '12'],
    ['truncate', [123456, 3], '123...'],
    ['join', [new Set([1, 2]), '-'], '1-2'],
    ['list', [new Set([1])], [1]],
    ['first', [undefined], undefined],
    ['dictsort', [new Map([['a', 1]])], [['a', 1]]],
  ])

  it('takes a missing value as empty', () => {
    for (const missing of [undefined, null]) {
      for (const name of ['trim', 'string', 'urlize', 'join', 'wordwrap', 'format']) {
        expect(run(name, missing), name).to.equal('')
      }
      for (const name of ['list', 'batch', 'select', 'selectattr', 'dictsort', 'unique']) {
        expect(run(name, missing), name).to.deep.equal([])
      }
      expect(run('replace', missing, /a/, 'b')).to.equal('')
    }
  })

  it('refuses to sort or group by a missing attribute under throwOnUndefined', () => {
    const self = { env: { opts: { throwOnUndefined: true } } }
    expect(() => filters.sort.call(self, people, false, false, 'home')).to.throw(Fault, '"home"')
    expect(() => filters.groupby.call(self, people, 'home')).to.throw(Fault, '"home"')
  })
})

describe('safe strings of the nunjucks package', () => {
  it('stay safe', () => {
    const html = new nunjucks.runtime.SafeString(' <b> ')
    expect(run('escape', html)).to.equal(html)
    expect(comparable(run('trim', html))).to.deep.equal({ safe: '<b>' })
  })
})

describe('docs/reference/filters.md', () => {
  const page = readFileSync(new URL('../../docs/reference/filters.md', import.meta.url), 'utf8')
  for (const [heading, table] of Object.entries({
    Filters: filters,
    Tests: tests,
    Globals: createGlobals(),
  })) {
    it(`names all ${heading.toLowerCase()}`, () => {
      const section = page.split(/^## /m).find((part) => part.startsWith(heading)) ?? ''
      const firstCells = section.match(/^\|[^|]*/gm)?.join('') ?? ''
      const names = [...firstCells.matchAll(/`([^`(]+)[^`]*`/g)].map((match) => match[1])
      expect(names).to.have.members(Object.keys(table))
    })
  }
})
