import { expect } from 'chai'
import fc from 'fast-check'
import { Template } from '../../src/engine.js'
import { followShape, shapeOf } from '../../src/syntax/shape.js'
import { environment, fuzzSettings } from '../support/engines.js'

function outcomeOf(env, source, isPage) {
  const template = Object.assign(new Template(source, env, 'page'), { isPage })
  try {
    return template.render({ list: [{ n: 1 }, 2], o: { a: 'A', '': 'E' } })
  } catch (error) {
    return error.message
  }
}

// T, S and N take a text, a string and a number.
const FORMS = [
  'T{{ S }}T{{- N -}}T{# c -#}T',
  '{% set a = { k: [N, S, { S: S }] } -%}T{% set b %}T{% endset %}T{{ a | dump }}{{ b }}',
  'T{%- if N > N %}T{% elif S == S -%}T{% else %}T{%- endif %}T',
  '{% extends "base" %}T{% block b %}T{{ super() }}{{ S | replace(S, S) }}{% endblock %}',
  '{% for i in range(N) %}T{% set l = [N] %}{{ l.push(S) }}{{ loop[S] }}{% endfor %}',
  'T{{ list[N].n }}T{{ o[S] }}{{ list[N:N] }}',
  'T{{ list[N].nope(S) }}',
  'T{{ S.length }}{{ S.split(S) }}{{ N in S }}{{ N is divisibleby N }}{{ N is S }}',
  'T{{ S }}T{{ nope(S) }}',
  'T{% include S ignore missing %}{% autoescape N %}{{ S }}{% endautoescape %}',
  'T{% raw -%}T{{ S }}{%- endraw %}T',
  '{% macro m(a=S) %}T{{ a }}{% endmacro %}{{ m() }}{{ m(a=-N) }}{% switch N %}{% case N %}T{% case 1 %}T{% endswitch %}',
  'T{{ S S }}',
  'T{%+ set t | replace(S, S) +%}T{% endset +%}T{{ t }}{{ nope ?? S }}{{ N ?? S }}T{%+ do N %}',
  '{% macro m(a, b=N) %}{{ a }}T{{ b }}{% endmacro %}{{ m(*[S, N]) }}{{ m(**{ a: S }, b=N) }}T{{ m(*S) }}',
  // No content changes the key of these two, so many pages share each.
  '{% for i in [1, 2] %}{% set a = { k: [1, S, { j: S }] } %}{{ a.k.push(S) }}{{ a | dump }}{% endfor %}T',
  'T{{ { k: [1, S] }.k.nope(S) }}',
]
const CONTENT = {
  T: [' ', 'a', '\n  ', ' <b>\n\n', '\té ', '\r\n', '"', '\0', '{', '#}'],
  S: ['""', '"a"', "'<'", '"index"', '"odd"', '"base"', '"\\n"', '"a\nb"', '"constructor"'],
  N: ['0', '1', '3', '2.5', '10'],
}

describe('pages of one shape', () => {
  it('have one key, whatever their content', () => {
    const keyOf = (source) => shapeOf(source, 0, {}, []).key
    expect(keyOf('a{{ f("x", 1) }}b')).to.equal(keyOf("\ncc{{ f('yy', 22) }} "))
    expect(keyOf('{{ f("x") }}')).not.to.equal(keyOf('{{ g("x") }}'))
    expect(keyOf('{{ a["x"] }}')).not.to.equal(keyOf('{{ a["y"] }}'))
  })

  it('are read alike by following the page before and by lexing in full', function () {
    this.timeout(0)
    const options = fc.record({ trimBlocks: fc.boolean(), lstripBlocks: fc.boolean() })
    const fillings = {
      T: [...CONTENT.T.filter((text) => text !== '\0'), '', '\n', '-', '+', '{# {# #}', '{#', '{{ x }}'],
      S: [...CONTENT.S, ' "a"', '1', '"', 'x'],
      N: [...CONTENT.N, '-1', '1.', '1x', '"a"', ''],
    }
    const read = (source, envOptions, known?) => {
      try {
        const shape = known ? followShape(known, source, 0, envOptions) : shapeOf(source, 0, envOptions, [])
        return shape && { shape, seen: [shape.key, shape.content, shape.values] }
      } catch {
        return undefined
      }
    }
    let followed = 0
    const random = fc.infiniteStream(fc.noBias(fc.nat()))
    const property = fc.property(fc.constantFrom(...FORMS), options, random, (form, envOptions, stream) => {
      const pick = (list) => list[stream.next().value % list.length]
      const parts = [...form].map((part) => (part in CONTENT ? pick(CONTENT[part]).replace('\0', 'a') : part))
      const known = read(parts.join(''), envOptions)?.shape
      for (const [index, kind] of [...form].entries()) {
        if (!known || !(kind in fillings)) continue
        const source = parts.with(index, pick(fillings[kind])).join('')
        const quick = read(source, envOptions, known)
        if (quick) expect(quick.seen, source).to.deep.equal(read(source, envOptions)?.seen)
        if (quick) followed++
      }
    })
    fc.assert(property, fuzzSettings(1000))
    expect(followed).to.be.above(1000)
  })

  it('give the output and the errors that each gives by itself', function () {
    this.timeout(0)
    const options = fc.record({
      trimBlocks: fc.boolean(),
      lstripBlocks: fc.boolean(),
      strict: fc.boolean(),
      async: fc.boolean(),
    })
    const property = fc.property(
      fc.constantFrom(...FORMS),
      options,
      fc.infiniteStream(fc.noBias(fc.nat())),
      (form, envOptions, random) => {
        const env = environment({ base: '<{% block b %}B{% endblock %}>' }, envOptions)
        // The code of a shape is compiled anew once many pages have used it.
        for (let i = 0; i < (/[[{] ?[NSk]/.test(form) ? 100 : 8); i++) {
          const source = form.replace(
            /[TSN]/g,
            (kind) => CONTENT[kind][random.next().value % CONTENT[kind].length],
          )
          expect(outcomeOf(env, source, true), source).to.equal(outcomeOf(env, source, false))
        }
      },
    )
    fc.assert(property, fuzzSettings(500))
  })
})
