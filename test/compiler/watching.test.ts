import { expect } from 'chai'
import { generate } from '../../src/compiler/compile.js'
import { parseFrom } from '../../src/syntax/parser.js'

const watched = (source) =>
  generate(parseFrom(source, 0, [], {}), { async: false, callbackFilters: [], isWatched: true })

/** Every string that can be reached from a value. */
function stringsIn(value) {
  const found = new Set([value])
  for (const one of found) {
    if (typeof one !== 'object' || one === null) continue
    const parts = one instanceof Map || one instanceof Set ? one : Object.values(one)
    for (const part of parts) found.add(part)
  }
  return [...found].filter((one) => typeof one === 'string')
}

describe('a watched template', () => {
  it('keeps no body and no argument of a call', () => {
    const { spots, outline } = watched(
      `{% extends "base.njk" %}{% set top = { a: "bulk" } %}
       {% macro card(a) %}{% if a %}bulk{% endif %}{% for item in a %}bulk{{ item.price }}{% endfor %}{% endmacro %}
       {% block main %}
         {% set text %}bulk{% endset %}{% set made = card("bulk") %}
         {{ card({ a: "bulk" }) | trim }}{% call card(a="bulk") %}bulk{% endcall %}
       {% endblock %}`,
    )
    // A short string may be the name of a key, and is kept as that.
    outline.vocabulary.strings.clear()
    expect(stringsIn([spots, outline]))
      .to.include.members(['price', 'card', 'main'])
      .and.not.include('bulk')
  })

  for (const [source, uses] of [
    ['{% if a | trim | upper | safe %}{% endif %}', ['text']],
    ['{% if a | length %}{% endif %}', []],
    ['{% for key, value in a %}{% endfor %}', []],
    ['{% block a %}{% set b = 1 %}{% if b > 0 %}{% endif %}{% endblock %}', []],
    ['{% if a and not b.c %}{% endif %}', ['condition', 'condition']],
    ['{% if a and a != 1 or loop.first %}{% endif %}', []],
    [
      '{% block a %}{% if b > 0 %}{% endif %}{% set b = c %}{% if b > 0 %}{% endif %}{% endblock %}',
      ['set', 'outer'],
    ],
  ]) {
    it(`watches only what can be wrong: ${source}`, () => {
      expect(watched(source).spots.map(({ use }) => use)).to.eql(uses)
    })
  }

  it('may have a long run of elif beside its layout', () => {
    const { outline } = watched(
      `{% extends "base.njk" %}{% if a %}${'{% elif b %}'.repeat(30_000)}lost{% endif %}`,
    )
    expect(stringsIn(outline.beside)).to.eql(['lost'])
  })
})
