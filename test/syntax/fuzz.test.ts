import { expect } from 'chai'
import fc from 'fast-check'
import { lib, Template } from '../../src/engine.js'
import { environment, fuzzSettings, oracle } from '../support/engines.js'

const words = (text) => fc.constantFrom(...text.split(' '))
const joined = (part, maxLength, separator = '') =>
  fc.array(part, { maxLength, size: 'max' }).map((parts) => parts.join(separator))

const TAGS = words(
  'if elif else endif for endfor asyncAll endall set endset macro endmacro call endcall block endblock extends include import from ' +
    'raw endraw filter endfilter switch case default endswitch break continue with endwith do autoescape endautoescape',
)
const CODE = fc.oneof(
  words(
    'a b loop super self caller 1 2.5 "s" \'t\' true none r/a/g in is not and or if else as with context ignore missing recursive import',
  ),
  words('( ) [ ] { } , : . | ~ + - * / // % ** ?? && ? = == != < >= ! # " \\ }} %} __proto__ é \u2028 ` ${'),
)
const piece = fc.oneof(
  fc.tuple(TAGS, joined(CODE, 4, ' ')).map(([tag, code]) => `{% ${tag} ${code} %}`),
  joined(CODE, 6, ' ').map((code) => `{{ ${code} }}`),
  words('{{ }} {% %} {# #} {%- -%} {%+ +%} {{- \n \r\n'),
  fc.string({ unit: 'binary', maxLength: 4 }),
)

function expectCompiledOrLocated(source, options) {
  try {
    new Template(source, environment({}, options), 'page', true)
  } catch (error) {
    expect(error).to.be.instanceOf(lib.TemplateError)
    expect(error, error.message).not.to.have.property('cause')
    const lines = source.split('\n')
    expect(error.lineNumber).to.be.within(1, lines.length)
    expect(error.column).to.be.within(1, lines[error.lineNumber - 1].length + 1)
    return error
  }
}

/** How many characters the parser reads or searches past: its time, without a clock. */
function workFor(source) {
  let work = 0
  const costs = {
    charCodeAt: () => 1,
    startsWith: () => 1,
    slice: (result) => result.length,
    indexOf: (result, text, [, from = 0]) => 1 + (result < 0 ? text.length : result) - from,
    lastIndexOf: (result, text, [, from = text.length]) => 1 + from - result,
    matchAll: (result, text) => text.length,
  }
  const originals = Object.keys(costs).map((name) => [name, String.prototype[name]])
  for (const [name, original] of originals) {
    String.prototype[name] = function (...args) {
      const result = original.apply(this, args)
      work += costs[name](result, this, args)
      return result
    }
  }
  try {
    expectCompiledOrLocated(source, { lstripBlocks: true })
  } finally {
    for (const [name, original] of originals) String.prototype[name] = original
  }
  return work
}

describe('any text', () => {
  it('compiles or gives a located TemplateError', function () {
    this.timeout(0)
    const options = fc.record({ async: fc.boolean(), strict: fc.boolean(), lstripBlocks: fc.boolean() })
    fc.assert(
      fc.property(joined(piece, 5), options, (...args) => void expectCompiledOrLocated(...args)),
      fuzzSettings(5000),
    )
  })

  it('renders as under Nunjucks, where that renders it', function () {
    this.timeout(0)
    const operand = words('a b o.k l[0] 1 2.5 "s" "" true none (a) [1] -b nope l|length b|abs')
    const operator = words(
      '+ - * / // % ** ~ == === != !== < > <= >= and or in if else , and\tnot or\tnot not\tin is is\tnot',
    )
    const expression = fc.tuple(
      words('\t not - +'),
      operand,
      joined(
        fc.tuple(operator, fc.oneof(operand, operand, words('odd defined'))).map((pair) => pair.join(' ')),
        4,
        ' ',
      ),
    )
    const text = joined(
      words(
        '\n \r\n \t \u00a0 \u3000 x { } % # - {#c#} {#-c-#} {{1}} {{-1-}} {%set\ta=1%} {%-set\ta=1-%} {%raw%}\n{%endraw%}',
      ).map((part) => part.replace('x', ' ')),
      12,
    )
    const source = fc.oneof(
      expression.map((parts) => `{{ ${parts.join(' ')} }}`),
      text,
    )
    const data = { a: 7, b: -2, o: { k: '3' }, l: [4, 7] }
    const settings = fuzzSettings(5000)
    let compared = 0
    const property = fc.property(
      source,
      fc.record({ trimBlocks: fc.boolean(), lstripBlocks: fc.boolean() }),
      (one, options) => {
        let expected
        try {
          expected = oracle({}, options).renderString(one, data)
        } catch {
          return
        }
        compared++
        expect(environment({}, options).renderString(one, data)).to.equal(expected)
      },
    )
    fc.assert(property, settings)
    expect(compared).to.be.above(settings.numRuns / 2)
  })

  it('takes work in proportion to its length', function () {
    this.timeout(0)
    const known = [
      '{',
      '{{ a }}',
      'a\n',
      ' ',
      '{# c #}',
      '{% raw %}a{%- endraw %}',
      '{% raw %}',
      '  {% set a = "b" %}',
      '{% if a %}',
    ]
    const property = fc.property(joined(piece, 3).filter(Boolean), (unit) => {
      expect(workFor(unit.repeat(2000))).to.be.below(12 * workFor(unit.repeat(200)) + 1000)
    })
    fc.assert(property, { ...fuzzSettings(100), examples: known.map((unit) => [unit]) })
  })

  it('is refused past the nesting limit, however it nests', () => {
    const many = (text) => text.repeat(50000)
    const code = ['(', '[', '{a:', '{', '-', 'not ', 'f(', 'a[', '1 if 1 else '].map(
      (open) => `{{ ${many(open)}1 }}`,
    )
    const chains = ['.a', '()', '|f', '+1-1', '**1'].map((link) => `{{ a${many(link)} }}`)
    for (const source of [...code, ...chains, many('{% if a %}'), many('{% filter f %}')]) {
      for (const limits of [{}, { nesting: Infinity }]) {
        expect(expectCompiledOrLocated(source, { limits })?.reason, source.slice(0, 20)).to.contain(
          'limits.nesting',
        )
      }
    }
  })

  it('may be long without being deep', () => {
    const branches = Array.from({ length: 5000 }, (_, i) => `{% elif a == ${i} %}${i}`).join('')
    expect(environment().renderString(`{% if false %}${branches}{% endif %}`, { a: 4999 })).to.equal('4999')
    expect(environment().renderString(`{{ 1${' ~ 1'.repeat(999)} }}`)).to.equal('1'.repeat(1000))
  })
})
