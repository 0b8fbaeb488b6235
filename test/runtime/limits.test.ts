import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { environment, thrownBy } from '../support/engines.js'

const doubling = (step) => `{% set s = "ab" %}{% for i in range(99) %}${step}{% endfor %}`
const RUNAWAYS = {
  outputSize: [
    '{% for a in range(99999) %}{% for b in range(999) %}€{% endfor %}{% endfor %}',
    '{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% else %}0123456789{% endif %}{% endmacro %}{{ m(60) }}',
    '{% macro m(s) %}{{ m(s ~ s) }}{% endmacro %}{{ m("a") }}',
    doubling('{% set s %}{{ s }}{{ s }}{% endset %}'),
    doubling('{% set s = [s, s] | join %}'),
    doubling('{% set s = s.concat(s) %}'),
    doubling('{% set s = s | replace("", s) %}'),
    doubling('{% set s = s.replaceAll("a", s) %}'),
    '{% macro m() %}{% for i in range(9999) %}{% for j in range(99) %}x{% endfor %}{% endfor %}{{ m() }}{% endmacro %}{{ m() }}',
    '{% set a = [1] %}{% for i in range(40) %}{% set a = [a, a] %}{% endfor %}{{ a }}',
    '{% set a = [1] %}{% for i in range(40) %}{% set a = { a: a, b: a } %}{% endfor %}{{ a | dump }}',
    '{{ "<".repeat(20000000) }}',
    '{{ "a" | center(10 ** 9) }}',
    '{{ "a".repeat(10 ** 8) }}',
  ],
  range: [
    '{{ range(10 ** 10) }}',
    '{% macro m() %}{% for i in range(1000000) %}{{ m() }}{% endfor %}{% endmacro %}{{ m() }}',
    '{% for i in endless %}{% endfor %}',
    '{% set a = [1] %}{% for i in range(99) %}{% set a = a.concat(a) %}{% endfor %}',
  ],
  sourceSize: ['MILLION'],
  depth: [
    '{% macro m() %}{% call m() %}{% endcall %}{% endmacro %}{{ m() }}',
    '{% macro m() %}{{ [1].map(m) }}{% endmacro %}{{ m() }}',
  ],
}

const SCRIPT = `
  const { Environment } = require('gulp-njk/engine')
  const [source, async] = JSON.parse(process.argv[1])
  const endless = { *[Symbol.iterator]() { for (;;) yield 1 } }
  try {
    new Environment([], { async }).renderString('\\n' + source.replace('MILLION', '{{x}}'.repeat(1e6)), { endless })
  } catch (error) {
    console.log(error.lineNumber, error.reason)
  }`

describe('under a 512 MB heap, a runaway template is a located error', () => {
  for (const [limit, sources] of Object.entries(RUNAWAYS)) {
    for (const [index, source] of sources.entries()) {
      it(`that names ${limit}: ${source}`, () => {
        const args = ['--max-old-space-size=512', '-e', SCRIPT, JSON.stringify([source, index % 2 === 1])]
        expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).to.match(
          new RegExp(`^2 .*limits\\.${limit}`),
        )
      })
    }
  }
})

describe('the message of a limit', () => {
  const reasonFor = (source, limits = {}) =>
    thrownBy(() => environment({}, { limits }).renderString(source)).reason

  it('counts tokens where there is too much code', () => {
    expect(reasonFor('{{ a }}'.repeat(300_000))).to.contain('limit of 400000 tokens')
    expect(reasonFor('{{ a }}'.repeat(300_000), { sourceSize: 20_000_000 })).to.contain('of 500000 tokens')
  })

  it('tells one range from all of them, and from a list that grows', () => {
    const limits = { range: 20_000 }
    expect(reasonFor('{{ range(20001) }}', limits)).to.contain(
      'length of the list is past the limit of 20000 ',
    )
    expect(reasonFor('{% for a in range(20000) %}{% do range(20000) %}{% endfor %}', limits)).to.equal(
      'the length of all ranges is past the limit of 400000 (20 * envOptions.limits.range)',
    )
    expect(reasonFor('{% set l = [1] %}{% for a in l %}{% do l.push(1) %}{% endfor %}', limits)).to.contain(
      'growth of the list',
    )
  })

  it('blames the call stack, at the right line, for a chain of operators', () => {
    const error = thrownBy(() => environment().renderString(`a\n{{ a${' or a'.repeat(50_000)} }}\n{{ b }}`))
    expect(error.reason).to.match(/^the call stack ran out/)
    expect(error.lineNumber).to.equal(2)
  })

  it('is not given for blocks side by side', () => {
    const blocks = Array.from({ length: 5000 }, (_, i) => `{% block b${i} %}x{% endblock %}`)
    expect(environment().renderString(blocks.join(''))).to.equal('x'.repeat(5000))
  })
})

describe('the depth limit', () => {
  const countdown =
    '{% macro m(n) %}{% if n %}{% include "again" %}{% else %}end{% endif %}{% endmacro %}{{ m(n) }}'
  const render = (n, options) =>
    environment({ again: '{{ m(n - 1) }}' }, options).renderString(countdown, { n })

  it('is reached before the stack runs out', () => {
    for (const async of [false, true]) {
      expect(render(249, { async })).to.equal('end')
      expect(() => render(250, { async })).to.throw('limit of 500')
    }
  })

  it('leaves a located error when it is set past the stack', () => {
    expect(() => render(1e6, { limits: { depth: Infinity } })).to.throw(/^\S+:1:\d+: the call stack ran out/)
  })
})
