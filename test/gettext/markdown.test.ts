import { expect } from 'chai'
import fc from 'fast-check'
import { Extractor, Parser } from '../../src/gettext.js'
import { thrownBy } from '../support/engines.js'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'

const idsIn = (text, options = {}, path = 'a.md') => Object.keys(new Parser(options).parse(text, path))

describe('the messages of a Markdown page', () => {
  let render, extract
  before(async () => ({ render, extract } = await loadPlugin()))

  for (const [name, [text, ...ids]] of Object.entries({
    'follow the id of a heading': ['## Flour {#flour}\n\n{{ _("Salt") }}\n\n{# note #}\n', 'Salt'],
    'follow an id that no comment follows': ['## {{ _("Flour") }} {#flour .wide}\n', 'Flour'],
    'follow a lone {{ in a code span': ['Type `{{` and {{ _("a") }}', 'a'],
    'follow a fence with an open tag': ['```njk\n{% if x\n${#list}\n```\n{{ _("a") }}', 'a'],
    'are not in code': ['`{{ _("no") }}`\n\n~~~\n{{ _("no") }}\n~~~\n'],
    'are in code that is only indented': ['Text\n\n    {{ _("a") }}\n', 'a'],
    'may hold backticks': ['{{ _("Run `ls`") }} `{{`', 'Run `ls`'],
    'keep the code of a trans block': ['{% trans %}Type `{{ x }}` {#y}{% endtrans %}', 'Type `{{ x }}` {#y}'],
    'are in front matter too': ['---\ncomputed:\n  t: "`{{ _(\'a\') }}`"\n---\n`{{` {{ _("b") }}', 'a', 'b'],
    'follow front matter that opens a fence': ['---\nt: |\n  ```\n---\n{{ _("a") }}', 'a'],
  })) {
    it(name, () => {
      expect(idsIn(text)).to.eql(ids)
      expect(idsIn(`\ufeff${text.replaceAll('\n', '\r\n')}`, {}, 'A.MARKDOWN')).to.eql(ids)
    })
  }

  it('keep their lines and comments, and errors their place', () => {
    const text = '# A {#a}\n{# Translators: keep\n`{# x #}` #}\n{{ _("a") }}'
    expect(new Parser().parse(text, 'a.md').a).to.eql({
      msgid: 'a',
      line: [4],
      comments: ['Translators: keep', '`{# x #}`'],
    })
    const error = thrownBy(() => idsIn('`{{`\n`{%` {{ a b }}'))
    expect(error).to.include({ lineNumber: 2, column: 11 })
    expect(error.message).to.contain('`{%` {{ a b }}')
  })

  it('follow the options of the render', () => {
    const text = '<div>`{{ _("a") }}`</div>\n\n`{{ _("b") }}` {{ _("c") }}'
    const withoutSpans = (parser) => parser.disable('backticks')
    expect(idsIn(text)).to.eql(['a', 'c'])
    expect(idsIn(text, { markdown: { html: false, linkify: true } })).to.eql(['c'])
    expect(idsIn(text, { markdown: { plugins: [withoutSpans] } })).to.eql(['a', 'b', 'c'])
    expect(idsIn(text, { markdown: false })).to.eql(['a', 'b', 'c'])
    expect(idsIn(`${text} {{`, { markdown: { templates: false } })).to.eql([])
    const envOptions = { tags: { variableStart: '<$', variableEnd: '$>' } }
    expect(idsIn('`<$` <$ _("a") $>', { envOptions })).to.eql(['a'])
  })

  it('are read so by extension or by name', async () => {
    const text = '`{{ _("a") }}` {{ _("b") }}'
    expect(idsIn(text, {}, 'a.njk')).to.eql(['a', 'b'])
    expect(idsIn(text, { language: 'markdown' }, 'a.txt')).to.eql(['b'])
    const extractor = new Extractor({ cwd: folderWith({ 'a.md': text }) }).parseFile('a.md')
    expect(extractor.messages().map(({ msgid }) => msgid)).to.eql(['b'])
    const { texts } = await run(extract(), [page(text, { at: 'a.md', cwd: '/site' })])
    expect(texts).to.eql([extractor.toString()])
  })

  it('are those that its render asks for', async () => {
    const parts = [
      'M',
      'M',
      '`',
      '``',
      '\n',
      '\n\n',
      '\n```\n',
      '\n~~~\n',
      '\n## A {#a}\n',
      '{# c #}',
      '`{{`',
    ]
    const part = fc.constantFrom(...parts, '`{#`', '`#}`', '\n    ', '\n> ', '\n- ', '<p>', ' x ')
    let found = 0
    await fc.assert(
      fc.asyncProperty(fc.array(part, { maxLength: 14, size: 'max' }), async (chosen) => {
        const text = chosen.map((one, index) => (one === 'M' ? `{{ _("m${index}") }}` : one)).join('')
        const asked = []
        const manageEnv = (env) => env.addGlobal('_', (msgid) => (asked.push(msgid), ''))
        const { error } = await run(render({ markdown: true, warnings: false, manageEnv }), [
          page(text, { at: 'a.md' }),
        ])
        if (error) return void expect(() => idsIn(text)).to.throw()
        expect(idsIn(text)).to.eql(asked)
        found += asked.length
      }),
      { seed: 1, numRuns: 300 },
    )
    expect(found).to.be.above(50)
  })

  it('are translated where a trans block holds code, and are Markdown only with safe', async () => {
    const catalogs = folderWith({ 'de.po': 'msgid "Type `{{ x }}`"\nmsgstr "Tippe `{{ x }}`"\n' })
    const block = '{% trans %}Type `{{ x }}`{% endtrans %}'
    const source = `${block} {% filter safe %}${block}{% endfilter %} {{ _("*a* %(v)s", v="<") | safe }}`
    const { texts } = await run(render({ markdown: true, i18n: { catalogs } }), [
      page(source, { at: 'a.md' }),
    ])
    expect(texts[1]).to.equal('<p>Tippe `{{ x }}` Tippe <code>{{ x }}</code> <em>a</em> &lt;</p>\n')
  })
})
