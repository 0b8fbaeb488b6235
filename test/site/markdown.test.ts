import { expect } from 'chai'
import { blogWith, faultOf, front, pagesOf } from '../support/blog.js'

const data = { x: 'a<b & c', lines: 'one\ntwo' }
const html = async (source, options = {}, name = 'a.md') =>
  (await pagesOf({ [name]: source }, { markdown: true, data, ...options }))['a.html']

describe('markdown', () => {
  const cases = {
    'renders the template first': [
      '{% for i in [1, 2] %}- {{ i }}\n{% endfor %}',
      '<ul>\n<li>1</li>\n<li>2</li>\n</ul>\n',
    ],
    'gives headings ids of their own': [
      '# Crème `x`\n# Crème x',
      '<h1 id="crème-x">Crème <code>x</code></h1>\n<h1 id="crème-x-1">Crème x</h1>\n',
    ],
    'allows HTML': ['<div>{{ x }}</div>', '<div>a&lt;b &amp; c</div>'],
    'escapes data once': ['{{ x }}', '<p>a&lt;b &amp; c</p>\n'],
    'escapes data once where it lands in code': ['    {{ x }}', '<pre><code>a&lt;b &amp; c\n</code></pre>\n'],
    'keeps code spans as typed': [
      '`{{ x }}` ``{% if ` {#`` `&lt;`',
      '<p><code>{{ x }}</code> <code>{% if ` {#</code> <code>&amp;lt;</code></p>\n',
    ],
    'keeps fences as typed': [
      '~~~~js\n{{{ x }}}\n~~~\n\n{%\n~~~~\n{{ "1" }}',
      '<pre><code class="language-js">{{{ x }}}\n~~~\n\n{%\n</code></pre>\n<p>1</p>\n',
    ],
    'keeps fences in lists': [
      '- ```\n  {{ x }}\n\n  ```\n\n{{ "1" }}',
      '<ul>\n<li>\n<pre><code>{{ x }}\n\n</code></pre>\n</li>\n</ul>\n<p>1</p>\n',
    ],
    'ends a fence with its quote': [
      '> ```\n> {{ x }}\n\n{{ "1" }}',
      '<blockquote>\n<pre><code>{{ x }}\n</code></pre>\n</blockquote>\n<p>1</p>\n',
    ],
    'takes a lone or escaped backtick for text': [
      '` {{ "1" }}\n\n\\` {{ "2" }} \\`',
      '<p>` 1</p>\n<p>` 2 `</p>\n',
    ],
    'ends a span with its list item': [
      '- ` {{ "1" }}\n- ` {{ "2" }}',
      '<ul>\n<li>` 1</li>\n<li>` 2</li>\n</ul>\n',
    ],
    'takes no backtick in a tag or a script for code': [
      '{# ` #}{{ "1" }}{# ` #}\n\n<script>`{{ "2" }}`</script>',
      '<p>1</p>\n<script>`2`</script>',
    ],
    'takes raw around code': ['{% raw %}`{{ x }}`{% endraw %}', '<p><code>{{ x }}</code></p>\n'],
    'reads CR': ['```\r{{ x }}\r```\r{{ "1" }}', '<pre><code>{{ x }}\n</code></pre>\n<p>1</p>\n'],
    'reads CRLF': ['```\r\n{{ x }}\r\n```\r\n{{ "1" }}', '<pre><code>{{ x }}\n</code></pre>\n<p>1</p>\n'],
  }
  for (const [name, [source, text]] of Object.entries(cases))
    it(name, async () => expect(await html(source)).to.equal(text))

  it('has tables', async () => expect(await html('a|b\n-|-\n1|2', {}, 'a.markdown')).to.contain('<td>2</td>'))

  it('leaves other pages alone, and .md without the option', async () => {
    expect(await html('*a* `{{ "1" }}`', {}, 'a.njk')).to.equal('*a* `1`')
    expect(await html('*a* `{{ "1" }}`', { markdown: false })).to.equal('*a* `1`')
  })

  it('makes .html where other pages keep their extension', async () => {
    for (const options of [{ ext: '' }, { inheritExtension: true }])
      expect(await html('a', options)).to.equal('<p>a</p>\n')
  })

  it("follows the user's delimiters", async () => {
    const envOptions = { tags: { variableStart: '<$', variableEnd: '$>' } }
    expect(await html('<$ 1 $> `<$ 1 $>`', { envOptions })).to.equal('<p>1 <code>&lt;$ 1 $&gt;</code></p>\n')
  })

  it('shows a fault at its place in the file as typed', async () => {
    const { error } = await blogWith(
      { 'a.md': front('a: 1', '```\n{{\n```\n`{{ a }}` {{ nope() }}') },
      { markdown: true },
    ).build()
    expect([error.lineNumber, error.column]).to.eql([7, 14])
    expect(error.message).to.contain('`{{ a }}` {{ nope() }}')
  })

  it('converts blocks of several lines, and never the layout', async () => {
    const blocks = '{% block t %}*T*{% endblock %}{% block b %}\n    *b* `{{ x }}`\n{% endblock %}'
    const files = {
      '/l.njk': '*{% block t %}{% endblock %}*{% block b %}{% endblock %}',
      'a.md': blocks,
      'b.md': `{% extends "l.njk" %}${blocks}`,
    }
    const text = '**T**<p><em>b</em> <code>{{ x }}</code></p>\n'
    expect(await pagesOf(files, { markdown: true, layout: 'l.njk' })).to.eql({
      'a.html': text,
      'b.html': text,
    })
  })

  it('takes a function, which may be async', async () => {
    const source = '`{{ x }}`{{ "f" | markdown }}{% markdown %}t{% endmarkdown %}'
    for (const markdown of [(text) => `(${text})`, async (text) => `(${text})`])
      expect(await html(source, { markdown })).to.equal('(`{{ x }}`(f)(t))')
    expect(await faultOf({ 'a.md': '' }, { markdown: () => {} })).to.match(
      /^a.md: the option "markdown" must return HTML/,
    )
  })

  describe('as a filter and a tag', () => {
    const page = (source, options = {}) => html(source, options, 'a.njk')

    it('gives safe text', async () =>
      expect(await page('{{ "*a* & b" | markdown }}{{ none | markdown }}')).to.equal(
        '<p><em>a</em> &amp; b</p>\n',
      ))

    it('drops the indent as typed, whatever the data holds', async () => {
      const source =
        '  {% markdown %}\n      # A\n\n      {{ lines }} `{{ x }}`\n\n          code\n  {% endmarkdown %}'
      const text =
        '<h1 id="a">A</h1>\n<p>one\ntwo <code>a&lt;b &amp; c</code></p>\n<pre><code>code\n</code></pre>\n'
      expect(await page(source)).to.equal(`  ${text}`)
      expect(await page(source, { envOptions: { trimBlocks: true, lstripBlocks: true } })).to.equal(text)
    })

    it('waits for its body', async () => {
      expect(
        await page('{% markdown %}*{{ 1 | late }}*{% endmarkdown %}', { filters: { late: async (x) => x } }),
      ).to.equal('<p><em>1</em></p>\n')
    })

    it("gives way to the user's own", async () => {
      const parse = (parser, nodes) => {
        parser.advanceAfterBlockEnd(parser.nextToken().value)
        return new nodes.Output(0, 0, [new nodes.TemplateData(0, 0, 'tag')])
      }
      const options = {
        filters: { markdown: () => 'filter' },
        extensions: { own: { tags: ['markdown'], parse } },
      }
      expect(await page('{{ 1 | markdown }} {% markdown %}', options)).to.equal('filter tag')
    })
  })
})
