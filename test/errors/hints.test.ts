import { expect } from 'chai'
import { environment, thrownBy } from '../support/engines.js'

const reasonFor = (source, data = {}, options = {}) =>
  thrownBy(() => environment({}, options).renderString(source, data)).reason

describe('the hint of an error', () => {
  it('offers no built-in that merely shares letters', () => {
    expect(reasonFor('{{ page }}', {}, { strict: true })).to.equal('"page" is undefined')
    expect(reasonFor('{{ 1 | date }}')).to.equal('filter not found: date')
  })

  it('says that a date is text', () => {
    for (const code of [
      'iso.getFullYear()',
      'prose.toLocaleDateString()',
      '(prose | safe).getTime()',
      'iso.format("Y")',
    ])
      expect(reasonFor(`{{ ${code} }}`, { iso: '2024-01-05', prose: '5 May' }), code).to.contain(
        'text, not a Date',
      )
    expect(reasonFor('{{ d.year }}', { d: '2024-01-05' }, { strict: true })).to.contain('text, not a Date')
  })

  it('speaks of no date where there is none', () => {
    expect(reasonFor('{{ "a".constructor() }}')).not.to.contain('Date')
    expect(reasonFor('{{ "a".format() }}')).not.to.contain('Date')
    expect(reasonFor('{{ d.spilt("-") }}', { d: '2024-01-05' })).to.contain('Did you mean "split"')
  })

  it('names the import for a call, unless a near name explains it', () => {
    expect(reasonFor('{{ button() }}')).to.contain('{% from "…" import button %}')
    for (const source of ['{{ rnage() }}', '{{ super() }}', '{{ (a or b)() }}'])
      expect(reasonFor(source), source).not.to.contain('import')
  })

  it('names raw for the braces of another language', () => {
    const mail = [
      '{{#each goods}}x{{/each}}',
      '{{/if}}',
      '{{> foot}}',
      '{{{body}}}',
      '{{!-- a --}}',
      '{{ .Title }}',
    ]
    const tex = ['\\sqrt{{a}^2}', '\\sqrt{{a}^2} {{ b }}', 'x^{{a}^{b}}', 'x^{{a^{b}}}']
    for (const source of [...mail, ...tex]) expect(reasonFor(source), source).to.contain('{% raw %}')
    for (const source of ['{{ a }', '{{a b}}', '{{a', '{% if a } %}', '{{ {a: } }}', '{{f({a: 1}) b}}'])
      expect(reasonFor(source), source).not.to.contain('raw')
  })

  it('is left out where no habit explains a syntax error', () => {
    for (const source of [
      '{{ a b }}',
      '{{ "a?" b }}',
      '{{ "a && b" c }}',
      '{{ a ?? }}',
      '{{ a ?? b c }}',
      '{{ a | }}',
      'a? {{ , }}',
    ])
      expect(reasonFor(source), source).not.to.contain('(')
  })

  const FLAWS = [
    ['{{ a }}', { blockStart: '{{', blockEnd: '}}' }, 'variableStart "{{" cannot work, because blockStart'],
    ['<%= a %>', { blockStart: '<%', variableStart: '<%=' }, 'variableStart "<%=" cannot work'],
    ['{{# a #}}', { commentStart: '{{#', commentEnd: '#}}' }, 'commentStart "{{#" cannot work'],
    ['{{ a }}', { blockEnd: '}' }, 'variableEnd "}}" cannot work, because blockEnd "}"'],
    ['{{ a }}', { variableEnd: ' }}' }, 'starts with whitespace'],
    ['a{#b', { commentStart: '' }, 'commentStart is empty, so it is still "{#"'],
    ['<$ a $>', { variableStart: '<$' }, 'is set, but variableEnd is not'],
  ] as const
  for (const [source, tags, hint] of FLAWS) {
    it(`names the flaw in the tags ${JSON.stringify(tags)}`, () => {
      expect(reasonFor(source, {}, { tags })).to.contain(hint)
    })
  }

  it('does not blame tags that work for the tag at fault', () => {
    const tags = { variableStart: '{', variableEnd: '}' }
    expect(environment({}, { tags }).renderString('{% if 1 %}{ 2 }{% endif %}')).to.equal('2')
    for (const source of ['{% if %}', '{ a b }'])
      expect(reasonFor(source, {}, { tags })).not.to.contain('envOptions')
  })
})
