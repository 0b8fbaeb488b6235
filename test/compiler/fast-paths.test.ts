// Each page tries to catch one of the compiler's shortcuts out. Nunjucks says what it must give.
import { expect } from 'chai'
import { BUSY_HELPERS } from '../../src/compiler/out-of-line.js'
import * as helpers from '../../src/runtime/helpers.js'
import { environment, oracle, thrownBy } from '../support/engines.js'

const FILES = {
  bump: '{% for _ in [1] %}{% set x = x + 1 %}{% endfor %}',
  wrap: '{% macro wrap() %}{{ caller() }}{% endmacro %}',
  counter: '{% macro next() %}{{ poke() }}{{ x }}{% endmacro %}\n{% macro _own() %}{% endmacro %}\n',
  reader: '{% macro read() %}{{ y }}{% endmacro %}',
  nested: '{% macro outer() %}{% macro inner() %}{% endmacro %}{% endmacro %}',
  twice:
    '{% macro m() %}1{% endmacro %}{% macro first() %}{{ m() }}{% endmacro %}{% macro m() %}2{% endmacro %}',
}

function poke() {
  this.setVariable('x', (this.lookup('x') ?? 0) + 1)
  return ''
}

/** A tag whose tree `build` makes from its one expression. */
const tag = (name, build) => ({
  tags: [name],
  parse(parser, nodes) {
    parser.nextToken()
    const expression = parser.parseExpression()
    parser.advanceAfterBlockEnd(name)
    return build(nodes, expression)
  },
})

function setUp(env) {
  env.addGlobal('poke', poke)
  env.addGlobal('shout', () => (env.addFilter('trim', (text) => `${text}!`), ''))
  env.addFilter('poked', poke)
  env.addFilter('lower', poke)
  env.addFilter('upper', function (text, end) {
    return `${text}${this.lookup('x')}${end}`
  })
  env.addTest('odd', poke)
  env.addExtension(
    'again',
    tag(
      'again',
      (nodes, name) =>
        new nodes.Output(0, 0, [
          name,
          name,
          new nodes.FunCall(0, 0, new nodes.Symbol(0, 0, 'poke'), new nodes.NodeList()),
          name,
        ]),
    ),
  )
  return env
}

const PAGES = {
  'a variable is read anew': {
    'after a set': '{{ x }}{% set x = 5 %}{{ x }}{{ x }}',
    'after a set in one branch':
      '{{ x }}{% if no %}{% elif x %}{% set x = 5 %}{% else %}{{ x }}{% endif %}{{ x }}',
    'after a set block': '{{ x }}{% set x %}a{{ x }}{% endset %}{{ x }}',
    'after a function that sets it': '{{ x }}{{ poke() }}{{ x }} {{ [x, poke(), x] }}',
    'after a filter or test that sets it':
      '{{ x }}{{ x | poked }}{{ x }}{{ x | lower }}{{ x }}{{ x is odd }}{{ x }}',
    'after a call in one branch': '{{ x }}{{ poke() if x else x }}{{ x }}{{ no or poke() }}{{ x }}',
    'after an include that sets it': '{% set x = 1 %}{{ x }}{% include "bump" %}{{ x }}',
    'after an import of its name': '{{ next }}{% from "counter" import next %}{{ next is callable }}',
    'in each turn of a loop': '{{ x }}{% for i in [1, 2] %}{{ x }}{{ poke() }}{% endfor %}{{ x }}',
    'in and after a loop that hides it': '{{ x }}{% for x in [7] %}{{ x }}{{ x }}{% endfor %}{{ x }}',
    'in a macro': '{{ x }}{% macro m(a=x, b=x) %}{{ b }}{{ x }}{% endmacro %}{% set x = 5 %}{{ m(a=0) }}',
    'in a call block': '{% from "wrap" import wrap %}{{ x }}{% call wrap(x, poke()) %}{{ x }}{% endcall %}',
    'where a custom tag uses one node for several reads': '{% again x %}',
  },
  'a read that was skipped is not relied on': {
    'after and': '{{ no and x }}{{ x }} {{ no and y or y }}',
    'after or': '{{ 1 or x }}{{ x }}',
    'after an inline if': '{{ x if no }}{{ x }} {{ 1 if 1 else y }}{{ y }}',
    'after a branch':
      '{% if no %}{{ x }}{% else %}{{ x }}{% endif %}{% if 1 %}{% elif y %}{% endif %}{{ y }}',
    'after a search that ends early': '{{ 1 in [1, x] }}{{ x }}',
    'after a body that does not run':
      '{% for i in [] %}{{ x }}{% endfor %}{{ x }}{% macro m() %}{{ y }}{% endmacro %}{{ y }}',
    'after a field of loop': '{% for i in [1] %}{{ loop.index }}{{ loop | dump | length > 9 }}{% endfor %}',
  },
  'a built-in that the user replaces': {
    'gets the context and its arguments': '{{ "a" | upper("z") }}',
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
    'may be a layout': '{% extends "counter" %}{% set y = 3 %}',
    'may define a name twice': '{% import "twice" as a %}{{ a.first() }}{{ a.m() }}',
  },
  'a list that is written out': {
    'is searched strictly':
      '{{ 1 in ["1", x] }}{{ "1" in [1, none] }}{{ no in [none] }}{{ no in [nope] }}{{ nan in [nan] }}',
  },
}

for (const [subject, pages] of Object.entries(PAGES)) {
  describe(subject, () => {
    for (const [name, page] of Object.entries(pages)) {
      it(name, () => {
        const files = { ...FILES, page }
        const data = () => ({ x: 1, y: 2, nan: NaN })
        const expected = setUp(oracle(files)).render('page', data())
        for (const servesPages of [false, true]) {
          const env = Object.assign(setUp(environment(files)), { servesPages })
          expect(env.render('page', data())).to.equal(expected)
        }
      })
    }
  })
}

describe('a variable is read anew, in what Nunjucks lacks', () => {
  it('after an assignment to a member of the data itself', () => {
    const data = { x: 1 }
    expect(
      environment().renderString('{{ x }}{% set all.x = 2 %}{{ x }}', Object.assign(data, { all: data })),
    ).to.equal('12')
  })

  it('after a call in a slice', () => {
    expect(setUp(environment()).renderString('{{ x }}{{ "ab"[poke() or 1:] }}{{ x }}', { x: 1 })).to.equal(
      '1b2',
    )
  })
})

describe('the code of a build', () => {
  const inBuild = (options = {}) => Object.assign(environment({}, options), { servesPages: true })

  it('keeps only helpers out of line whose length counts all their parameters', () => {
    const short = [...BUSY_HELPERS].filter((name) => /\.\.\.|=/.test(/\(.*?\)/s.exec(helpers[name])[0]))
    expect(short).to.eql([])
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
