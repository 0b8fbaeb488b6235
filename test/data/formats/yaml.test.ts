import { expect } from 'chai'
import fc from 'fast-check'
import { parseFlatYaml } from '../../../src/data/formats/yaml-flat.js'
import { parseFullYaml } from '../../../src/data/formats/yaml.js'
import { testReader } from './reading.js'

function lines(length: number, line: (index: number) => string): string {
  return Array.from({ length }, (_, index) => line(index)).join('\n')
}

const TYPED = ['2024-03-01', '2024-03-01 10:00:00.50 +02:00', '10:30', '01234', '9007199254740993', '12e3456']

describe('YAML', () => {
  testReader('a.yaml', {
    reads: {
      'dates and inexact numbers as typed': [TYPED.map((text) => `- ${text}`).join('\n'), TYPED],
      'the same under YAML 1.1': [`%YAML 1.1\n---\n[${TYPED.join(', ')}]`, TYPED],
      'other scalars': [
        '[0, 0.5, -3, 0x10, no, true, ~, .inf]',
        [0, 0.5, -3, 16, 'no', true, null, Infinity],
      ],
      'keys as typed': ['1.10: a\n007: b\nnull:', { '1.10': 'a', '007': 'b', null: null }],
      'numbers with a plus as typed': [
        '[+4930123456, +49.30, +0, 1e+3]',
        ['+4930123456', '+49.30', '+0', 1000],
      ],
      tags: [
        "[! 'a', !!timestamp 2024-03-01, !!str 1, !!int +5, !!set {a}]",
        ['a', '2024-03-01', '1', 5, { a: null }],
      ],
      'merge keys': [
        '- &a {x: 1, y: 1}\n- {y: 2, <<: [*a, {x: 3, z: 3}], z: 4}',
        [
          { x: 1, y: 1 },
          { x: 1, y: 2, z: 4 },
        ],
      ],
      'thousands of aliases': [`- &a [1, 2]\n${lines(2000, () => '- *a')}`, Array(2001).fill([1, 2])],
      'an empty last document': ['---\na: 1\n---\n', { a: 1 }],
      'comments only': ['  # nothing', {}],
    },
    refuses: {
      'text that starts with !': ['a: 1\nb: !Hola mundo', /^2:4 .*!Hola.*in quotes/],
      'one word that starts with !': ['- !important', /^1:3 .*!important.*in quotes/],
      'a file that is one tag': ['!Hola', /^1:1 .*!Hola/],
      'text that starts with !!': ['a: !!Sale today', /^1:4 .*Sale.*in quotes/],
      'text that starts with a lone !': ['a: ! Hola', /^1:6 .*in quotes/],
      'an unknown tag on a mapping': ['a: !include\n  b: 1', /^1:4 .*!include/],
      'an unknown tag on a key': ['!a b: 1', /^1:1 .*!a/],
      'text that starts with an entity': ['a: &copy; 2026', /^1:11 .*&copy;.*in quotes/],
      'no-break spaces as indentation': ['a:\n\u00a0\u00a0b: 1', /^2:1 .*no-break/],
      'a repeated key': ['a: 1\nb: 2\na: 3', /^3:1 the key "a" appears twice/],
      'two documents': ['a: 1\n---\na: 2', /^2:1 a second YAML document/],
      'an alias bomb': [
        `a0: &a0 [x]\n${lines(30, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`)}`,
        /^8:\d+ the aliases expand/,
      ],
      'a circular alias': ['a: &a [*a]', /^1:8 .*circular/],
      'an unknown alias': ['a: *b', /^1:4 .*no anchor/],
      'a merge of text': ['<<: x', /^1:1 .*merges only/],
      'an unquoted template': ['a: {{ b }}', /^1:5 .*in quotes/],
      'a colon in text': ['a: b: c', /^1:4 .*in quotes/],
      'a colon in every line': [lines(300, (n) => `a${n}: b: c`), /^1:5 .*in quotes/],
      'an unclosed quote': ['a: "b\nc: d\ne: f\n', /^1:4 .*closing/],
      'deep brackets': ['['.repeat(1e5), /^1:\d+ .*200 levels/],
      'deep blocks': [`${'- '.repeat(1e5)}x\n- y`, /^1:\d+ .*200 levels/],
      'depth made of aliases': [
        `- &a0 []\n${lines(300, (n) => `- &a${n + 1} [*a${n}]`)}`,
        /^200:\d+ .*200 levels/,
      ],
    },
  })

  it('reads flat mappings as the full parser does', () => {
    const pieces = [
      ...'aé :#,[]{}"\'\\-/.01&*!|?\t\xa0\u2028',
      ', ',
      'true',
      'Null',
      'FALSE',
      '2024-03-01',
      'e5',
    ]
    const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 4 })
    const value = fc.tuple(fc.constantFrom('$', 'a$', '[$]', '[a$]', '"$"', "'$'"), text)
    const key = fc.constantFrom('a', 'b-c', 'true', 'constructor')
    const line = fc.tuple(key, value).map(([name, [form, typed]]) => `${name}: ${form.replace('$', typed)}\n`)
    const agrees = (typed: string[]): void => {
      const flat = parseFlatYaml(typed.join(''))
      if (flat) expect(flat).to.deep.equal(parseFullYaml(typed.join('')))
    }
    fc.assert(fc.property(fc.array(line, { minLength: 1, maxLength: 2 }), agrees), {
      numRuns: 5000,
    })
  })
})
