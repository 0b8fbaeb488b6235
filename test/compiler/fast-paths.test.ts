// Each page tries to catch one of the compiler's shortcuts out. Nunjucks says what it must give.
import { expect } from 'chai'
import { runtime } from '../../src/engine.js'
import { environment, oracle, thrownBy } from '../support/engines.js'

const FILES = {
  counter: '{% macro next() %}{{ poke() }}{{ x }}{% endmacro %}\n{% macro _own() %}{% endmacro %}\n',
  setter: '{% set a = 7 %}{% set c = 8 %}{% macro all() %}{{ a }}{{ b }}{{ c }}{% endmacro %}{{ all() }}',
  reader: '{% macro read() %}{{ y }}{% endmacro %}',
  extending:
    '{% macro m() %}a{% extends "reader" %}b{% endmacro %}{% macro n() %}{% block c %}c{% endblock %}{% endmacro %}',
  nested: '{% macro outer() %}{% macro inner() %}{% endmacro %}{% endmacro %}',
  twice:
    '{% macro m() %}1{% endmacro %}{% macro first() %}{{ m() }}{% endmacro %}{% macro m() %}2{% endmacro %}',
}

function poke() {
  this.setVariable('x', (this.lookup('x') ?? 0) + 1)
  return ''
}

const picky = new Proxy(
  {},
  {
    get(_, key) {
      if (key === 'toString') return () => 'P'
      if (key !== 'then') throw new Error(`no ${String(key)}`)
    },
  },
)

function setUp(env) {
  env.addGlobal('poke', poke)
  env.addGlobal('names', function () {
    return Object.keys(this.ctx).join()
  })
  env.addGlobal('shout', () => (env.addFilter('trim', (text) => `${text}!`), ''))
  env.addFilter('upper', function (text, end) {
    return `${text}${this.lookup('x')}${end}`
  })
  env.addTest('odd', poke)
  let count = 0
  Object.defineProperty(env.globals, 'serial', { get: () => ++count })
  return env
}

const PAGES = {
  'a variable': {
    'is read anew each time': '{{ serial }}{{ serial }} {{ x }}{{ poke() }}{{ x }}',
    'is set again without changing what another template holds':
      '{% set a = 1 %}{% set b = 2 %}{% set c = 3 %}{% import "setter" as s with context %}{% set b = 4 %}' +
      '{% include "setter" %}|{{ s.all() }}|{% macro mine() %}{{ a }}{{ b }}{{ c }}{% endmacro %}{{ mine() }}',
    'keeps its place among the others when it is set again':
      '{% set a = 1 %}{% set b = 2 %}{% set c = 3 %}{% set a = 4 %}{% set b = 5 %}{{ names() }}',
    'is read in a list, though an earlier item matches': '{{ 1 in [1, serial] }}{{ serial }}',
  },
  'a built-in that the user replaces': {
    'gets the context and its arguments': '{{ "a" | upper("z") }}{{ 1 is odd }}{{ x }}',
    'gives way while the page renders': '{% for i in [1, 2] %}{{ " a " | trim }}{{ shout() }}{% endfor %}',
  },
  'a file of macros': {
    'has fresh variables for each import':
      '{% import "counter" as a %}{% import "counter" as b %}{{ a.next() }}{{ a.next() }}{{ b.next() }}{{ a.next == b.next }}',
    'exports no private macro': '{% import "counter" as a %}{% for name, _ in a %}{{ name }};{% endfor %}',
    'exports the same after a call':
      '{% import "nested" as a %}{{ a.outer() }}{% import "nested" as b %}{{ b | length }}',
    'sees the context that it is imported with':
      '{% set y = 3 %}{% from "reader" import read with context %}{{ read() }}',
    'prints its whitespace, and defines nothing, when included':
      '[{% include "counter" %}]{{ next is defined }}',
    'may hold extends and blocks in its macros': '{% import "extending" as a %}{{ a.n() }}{{ a.m() }}',
    'may be a layout': '{% extends "counter" %}{% set y = 3 %}',
    'may define a name twice': '{% import "twice" as a %}{{ a.first() }}{{ a.m() }}',
  },
  'a printed value': {
    'keeps the texts around it':
      'a{{ x }}{{ y }}b{% if x %}{{ x }}{% else %}c{{ y }}d{% endif %}e{% set z = 1 %}{{ z }}{# f #}g{{ "<" }}h',
    'may be a filter block': 'a{% filter title %}b {{ x }} c{% endfilter %}d',
  },
  'an object that refuses unknown keys': { 'is printed and tested': '{{ picky }}{{ picky is escaped }}' },
  'a list that is written out': {
    'is searched strictly':
      '{{ 1 in [x, "1"] }}{{ 2 in [x, "2"] }}{{ "1" in [1, none] }}{{ no in [none] }}{{ no in [nope] }}{{ nan in [nan] }}',
  },
}

for (const [subject, pages] of Object.entries(PAGES)) {
  describe(subject, () => {
    for (const [name, page] of Object.entries(pages)) {
      it(name, () => {
        const files = { ...FILES, page }
        const data = () => ({ x: 1, y: 2, nan: NaN, picky })
        const expected = setUp(oracle(files)).render('page', data())
        for (const servesPages of [false, true]) {
          const env = Object.assign(setUp(environment(files)), { servesPages })
          expect(env.render('page', data())).to.equal(expected)
        }
      })
    }
  })
}

describe('a printed number', () => {
  it('is what Nunjucks prints, on both sides of the digits', () => {
    const page = '{% for n in numbers %}{{ n }} {% endfor %}'
    const data = {
      numbers: [-1, -0.5, -0, 0, 1e-7, 0.5, 1, 8.999, 9, 9.5, 10, 2 ** 32 + 1, 1e21, NaN, Infinity],
    }
    expect(environment().renderString(page, data)).to.equal(oracle().renderString(page, data))
  })
})

describe('the code of a build', () => {
  const inBuild = (options = {}) => Object.assign(environment({}, options), { servesPages: true })

  for (const [page, column, mentions] of [
    ['a{{ nope() }}b', 5, 'cannot call "nope"'],
    ['a{{ nope(1 | abs) }}b', 5, 'cannot call "nope"'],
    ['a{{ range(nope()) }}b', 11, 'cannot call "nope"'],
    ['a{{ nope(neither()) }}b', 5, 'cannot call "nope"'],
    ['{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', 19, 'limits.depth'],
  ]) {
    it(`places the fault of ${page}`, () => {
      const error = thrownBy(() => inBuild().renderString(page))
      expect(error).to.include({ lineNumber: 1, column })
      expect(error.message).to.contain(mentions)
    })
  }

  it("reads a safe string's text through its toString", () => {
    const text = Object.assign(new runtime.SafeString('val'), { toString: () => 'own' })
    expect(inBuild().renderString('{{ text | upper }}', { text })).to.equal('OWN')
  })

  it('gives a filter as many arguments as each use has', () => {
    const page =
      '{{ "%s" | format(1) }} {{ "%s%s%s%s%s%s" | format(1, 2, 3, 4, 5, 6) }} {{ "%s" | format(7) }}'
    expect(inBuild().renderString(page)).to.equal('1 123456 7')
  })

  it('holds filters to the limits', () => {
    const env = inBuild({ limits: { outputSize: 50 } })
    expect(thrownBy(() => env.renderString('{{ "a" | center(99) | length }}')).message).to.contain(
      'outputSize',
    )
  })

  it('reports a built-in that has been deleted', () => {
    const env = inBuild()
    delete env.filters.trim
    expect(thrownBy(() => env.renderString('{{ "a" | trim }}')).message).to.contain('filter not found: trim')
  })
})
