// What templates print in Markdown, and what Markdown makes of it.
import { expect } from 'chai'
import fc from 'fast-check'
import markdownIt from 'markdown-it'
import footnote from 'markdown-it-footnote'
import { marked } from 'marked'
import { blogWith, faultOf, front, pagesOf } from '../support/blog.js'
import { fuzzSettings } from '../support/engines.js'
import { loadPlugin } from '../support/plugin.js'
import { page, textsOf } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const UI = `
{% macro card(text) %}
    <div class="card">
        {% if false %}<img>{% endif %}
        <h3>2 * 3 * 4</h3>

        {{ text }}

        <a href="#">More</a>
    </div>
{% endmacro %}
{% macro narrow(text) %}
<div>
  <h3>T</h3>

  {{ text }}

  <a href="#">More</a>
</div>
{% endmacro %}
{% macro link() %}
  <a class="card" href="#">

    <span>_x_</span>
  </a>
{% endmacro %}
{% macro badge(text) %}
    {% set a = 1 %}
    <span class="badge">{{ text }}</span>
{% endmacro %}
{% macro note() %}
<div class="note">
    {{ caller() }}
</div>
{% endmacro %}
{% macro mark() %}<mark>{{ caller() }}</mark>{% endmacro %}
{% macro row(a) %}
| {{ a }} | 3 |
{% endmacro %}
{% macro fence(code) %}
~~~html
<b>&amp; {{ code }}</b>
~~~
{% endmacro %}
{% macro greet() %}
    Hello, <b>you</b>

    and all
{% endmacro %}
{% macro bold() %}
**b**
{% endmacro %}`

const data = {
  x: 'a<b & c',
  lines: 'one\n\n*two*',
  bar: 'a | b',
  url: '/a b/(c.pdf?x=1&y=2',
  raw: '<kbd>*</kbd>',
}
const files = (source) => ({ '/ui.njk': UI, 'a.md': `{% import "ui.njk" as ui -%}\n${source}` })
const html = async (source, markdown = true, more = {}) =>
  (await pagesOf(files(source), { markdown, data, ...more }))['a.html']
const squeezed = (text) => text.replace(/\s+/g, ' ').replaceAll('> <', '><').trim()

const COMPONENTS = ['card(lines)', 'narrow("Plain")', 'link()']
const CASES = {
  'a component in a list': ['- {{ ui.narrow("x") }}\n- b', /^<ul><li><div>.*<\/div><\/li><li>b/],
  'components in one item': [
    '- a\n\n  {{ ui.narrow(1) }}\n  {{ ui.narrow(2) }}\n  *b*',
    /^<ul><li><p>a<\/p>(<div>.*?<\/div>){2}<p><em>b<\/em><\/p><\/li><\/ul>$/,
  ],
  'a quote whole around a component': [
    '> {{ ui.narrow(1) }}\n> *a*',
    /<\/div><p><em>a<\/em><\/p><\/blockquote>$/,
  ],
  'a call in a quote': [
    '> {% call ui.note() %}\n> *a*\n> {% endcall %}',
    '<blockquote><div class="note"><p><em>a</em></p></div></blockquote>',
  ],
  'a call in an inner list': [
    '- a\n  1. {% call ui.note() %}\n     *b*\n\n     {{ "<hr>" | safe }}\n\n     c\n     {% endcall %}',
    '<ul><li>a <ol><li><div class="note"><p><em>b</em></p><hr><p>c</p></div></li></ol></li></ul>',
  ],
  'an indented component out of code': ['a\n\n    {{ ui.narrow(1) }}', /^<p>a<\/p><div>[^&]*$/],
  'a paragraph whole around badges': [
    'a {{ ui.badge(1) }}\nb\n{{ ui.badge(2) }} c',
    /^<p>a <span[^/]*\/span> b <span[^/]*\/span> c<\/p>$/,
  ],
  'a list of badges tight': [
    '- {{ ui.badge(1) }}\n- b',
    '<ul><li><span class="badge">1</span></li><li>b</li></ul>',
  ],
  'a tag in an address': ['[a](/?q={{ raw | safe }})', '<p><a href="/?q=&lt;kbd&gt;*&lt;/kbd&gt;">a</a></p>'],
  'a value in an id': ['# A {#a-{{ "1" }}}\nb{# c #}', '<h1 id="a-1">A</h1><p>b</p>'],
  'the text after attributes': ['a{#b .c} d{# e #}', '<p>a{#b .c} d</p>'],
  'code after tags with backticks': [
    '{{ "`" | length }}{# ` #} {{ "2" }} `{{ x }}`',
    '<p>1 2 <code>{{ x }}</code></p>',
  ],
  'a component in a quote': [
    '> {{ ui.card("x") }}',
    /^<blockquote><div class="card">.*<\/div><\/blockquote>$/,
  ],
  'a component in typed HTML': [
    '<section>\n    {{ ui.card("x") }}\n    {{ ui.card("y") }}\n</section>',
    /^<section>(<div class="card">[^&]*?<\/div>){2}<\/section>$/,
  ],
  'a component under a loop': ['{% for i in [1] %}\n    {{ ui.narrow(i) }}\n{% endfor %}', /^<div>[^&]*$/],
  'a heading after a component': ['{{ ui.card("x") }}\n# H', /<\/div><h1 id="h">H<\/h1>$/],
  'text in an indented macro': ['{{ ui.greet() }}', '<p>Hello, <b>you</b></p><p>and all</p>'],
  'a badge in a line': ['A {{ ui.badge("*") }} *b*', '<p>A <span class="badge">*</span><em>b</em></p>'],
  'a badge in a heading': [
    '# A {{ ui.badge("New") }}',
    /^<h1 id="a-new">A <span class="badge">New<\/span><\/h1>$/,
  ],
  'a badge in a cell': [
    '|a|b|\n|-|-|\n| {{ ui.badge(bar) }} | 3 |',
    /<td><span class="badge">a \| b<\/span><\/td><td>3/,
  ],
  'a macro of Markdown in a cell': [
    '|a|b|\n|-|-|\n| {{ ui.bold() }} | 3 |',
    /<td><strong>b<\/strong><\/td><td>3/,
  ],
  'safe values in a line': ['{{ raw | safe }}a{{ raw | safe }}', '<p><kbd>*</kbd>a<kbd>*</kbd></p>'],
  'a body on its own lines': [
    '{% call ui.note() %}\nMind **this**.\n\n- a\n{% endcall %}',
    '<div class="note"><p>Mind <strong>this</strong>.</p><ul><li>a</li></ul></div>',
  ],
  'a body with code': [
    '{% call ui.note() %}\n`</div>` `{{ x }}`\n{% endcall %}',
    /<p><code>&lt;\/div&gt;<\/code><code>{{ x }}/,
  ],
  'an indented body of HTML': [
    '{% call ui.note() %}\n    <p>a</p>\n{% endcall %}',
    '<div class="note"><p>a</p></div>',
  ],
  'a component in a body': [
    '{% call ui.note() %}\n*a*\n\n{{ ui.card("x") }}\n{% endcall %}',
    /^[^&]*<em>a[^&]*$/,
  ],
  'a body in a line': ['A {% call ui.mark() %}*b*{% endcall %}', '<p>A <mark><em>b</em></mark></p>'],
  'rows from a macro': [
    '|a|b|\n|-|-|\n{{ ui.row(bar) }}\n{{ ui.row(lines) }}\nEnd',
    /a \| b<\/td><td>3.*\*two\*<\/td><td>3.*<p>End/,
  ],
  'indented rows in a loop': [
    '|a|\n|-|\n{% for i in [1, 2] %}\n    |{{ i }}|\n{% endfor %}',
    /<td>1.*<td>2.*<\/table>$/,
  ],
  'cells from one value': [
    '|{{ ["a", "b"] | join("|") | safe }}|\n|-|-|\n|{{ bar | safe }}|',
    /<td>a<\/td><td>b<\/td>/,
  ],
  'a table for each turn': ['{% for i in [1, 2] %}\n|a|\n|-|\n|{{ i }}|\n{% endfor %}', /<\/table><table>/],
  'tags between attributes': [
    '<a\n{% if x %}\n  id="i"\n{% endif %}\n  hidden>b</a>',
    '<p><a id="i" hidden>b</a></p>',
  ],
  'a condition after closed HTML': ['<hr>\n{% if x %}\n*a*\n{% endif %}', '<hr><p><em>a</em></p>'],
  'a value in typed HTML': ['<div>\n{{ lines }}\n</div>', '<div> one *two* </div>'],
  'a safe value between empty lines in HTML': [
    '<div>\n\n{{ lines | safe }}\n\n</div>',
    /<p>one<\/p><p><em>two/,
  ],
  'a safe value in typed HTML': ['<div>\n{{ lines | safe }}\n</div>', '<div> one *two* </div>'],
  'a value in an inline attribute': ['A <b title="{{ lines }}">b</b>', '<p>A <b title="one *two*">b</b></p>'],
  'a value as an address': [
    '![a]({{ url }} "{{ lines }}")',
    /src="\/a%20b\/\(c.pdf\?x=1&amp;y=2" alt="a" title="one \*two\*"/,
  ],
  'a value in a reference': ['[a][r]\n\n[r]: {{ url }}', /href="\/a%20b/],
  'a value in the fence of a macro': [
    '{{ ui.fence(x) }}',
    /">&lt;b&gt;&amp;amp; a&lt;b &amp; c&lt;\/b&gt; </,
  ],
  'a macro in typed code': [
    '{##}\n\n    {{ raw | safe }}',
    '<pre><code>&lt;kbd&gt;*&lt;/kbd&gt; </code></pre>',
  ],
  'code in a filter': ['{% filter length %}`{{ x }}`{{ ui.bold() }}{% endfilter %}', '<p>16</p>'],
  'code in a set block': [
    '{% set s %}`{{ x }}`{% endset %}{{ s | urlencode }}',
    '<p>%60%7B%7B%20x%20%7D%7D%60</p>',
  ],
  'backticks in two rows': ['|a|\n|-|\n|` {{ "1" }}|\n|` {{ "2" }}|', /` 1.*` 2/],
  'code after a filter in a row': ['|a|b|\n|-|-|\n|{{ 1 | abs }}|`{{ x }}`|', /<code>{{ x }}/],
  'a comment with code': ['a{# b `{# c #}`\n`#}` #}d', '<p>ad</p>'],
  "the marks' own characters": ['{{ "\ufdd0 \ufdef" }}', '<p>\ufdd0 \ufdef</p>'],
}

for (const [name, markdown, more] of [
  ['as it is', true, {}],
  [
    'in async code, with options and a plugin',
    { linkify: true, plugins: [footnote] },
    { envOptions: { async: true } },
  ],
]) {
  describe(`Markdown ${name}`, () => {
    for (const call of COMPONENTS) {
      it(`leaves ${call} as in a .njk page`, async () => {
        const { 'a.md': source, ...rest } = files(`{{ ui.${call} }}`)
        const pages = await pagesOf({ ...rest, 'a.md': source, 'b.njk': source }, { markdown, data, ...more })
        expect(pages['a.html'].trim()).to.equal(pages['b.html'].trim())
      })
    }
    for (const [kind, [source, expected]] of Object.entries(CASES)) {
      it(`keeps ${kind}`, async () => {
        const text = squeezed(await html(source, markdown, more))
        expect(text)[typeof expected === 'string' ? 'equal' : 'match'](expected)
      })
    }
  })
}

describe('the option markdown', () => {
  const printed = catchWarnings()

  it('keeps components whole without html, and with a function', async () => {
    const card = squeezed(await html('{{ ui.card(x) }}'))
    expect(squeezed(await html('{{ ui.card(x) }}\n<b>', { html: false }))).to.equal(`${card}<p>&lt;b&gt;</p>`)
    expect(squeezed(await html('{{ ui.card(x) }}', marked.parse))).to.equal(card)
    expect(squeezed(await html('> {{ ui.card(x) }}', marked.parse))).to.equal(
      `<blockquote>${card}</blockquote>`,
    )
    expect(await html('{##}\n\n    {{ x }}', marked.parse)).to.equal(
      '<pre><code>a&lt;b &amp; c\n</code></pre>\n',
    )
  })

  it('gives a highlighter code as it was typed', async () => {
    const seen = []
    await html('~~~js\n{{ x }} &lt;\n~~~\n{{ ui.fence(x) }}', { highlight: (code) => (seen.push(code), '') })
    expect(seen).to.eql(['{{ x }} &lt;\n', '<b>&amp; a<b & c</b>\n'])
  })

  it('keeps a plugin to its stream, and renders its pages anew with a cache', async () => {
    let word = 'one'
    const plugin = (md, { tag }) => (md.renderer.rules.text = () => `<${tag}>${word}`)
    const blog = blogWith({ 'a.md': 'a' }, { cache: (await loadPlugin()).createCache() })
    const textWith = async (markdown) => (await blog.build({ markdown })).pages['a.html']
    expect(await textWith({ plugins: [[plugin, { tag: 'b' }]] })).to.equal('<p><b>one</p>\n')
    word = 'two'
    expect(await textWith({ plugins: [[plugin, { tag: 'b' }]] })).to.equal('<p><b>two</p>\n')
    expect(await textWith(true)).to.equal('<p>a</p>\n')
  })

  it('makes ids unique in the whole page, and leaves those of its text', async () => {
    const site = {
      '/l.njk':
        '<main id="main">{{ "# A" | markdown }}{{ content }}{% for p in pages %}{{ p.content }}{% endfor %}',
      'a.md': '# A\n# Main\n# B\n# C {#b}',
    }
    const { 'a.html': text } = await pagesOf(site, { markdown: true, layout: 'l.njk', pages: true })
    expect(Array.from(text.matchAll(/id="(.*?)"/g), ([, id]) => id).slice(0, 6)).to.eql([
      'main',
      'a-1',
      'a',
      'main-1',
      'b-1',
      'b',
    ])
  })

  it("lists a heading that gives way to the layout's element by its new id", async () => {
    let renders = 0
    const site = {
      '/l.njk': '{{ count() }}{{ content | headings | join(" ", "id") }}<main id="main">{{ content }}</main>',
      'a.md': '# Main\n# B\n# Main',
      'b.md': '# B',
    }
    const globals = { count: () => void renders++ }
    const pages = await pagesOf(site, { markdown: true, layout: 'l.njk', globals })
    expect(pages['a.html']).to.equal(
      'main-2 b main-1<main id="main"><h1 id="main-2">Main</h1>\n<h1 id="b">B</h1>\n<h1 id="main-1">Main</h1>\n</main>',
    )
    expect(renders).to.equal(3)
  })

  it('refuses nesting that markdown-it would drop', async () =>
    expect(await faultOf({ 'a.md': `{# a\n#}\n> b\n\n${'> '.repeat(100)}a` }, { markdown: true })).to.match(
      /^a.md:5:1.*nested past/,
    ))

  it('is named by its tag', async () =>
    expect(await faultOf({ 'a.njk': '{% markdown %}' }, {})).to.contain('needs the option markdown: true'))

  it('links to pages in the locale and in the content of others, and anew when they move', async () => {
    const site = { 'a.md': '[b](<in/b c.md?q#x>)', 'in/b c.md': '', 'i.njk': '{{ pages[0].content }}' }
    const blog = blogWith(site, { markdown: true, pages: true, cache: (await loadPlugin()).createCache() })
    await blog.build()
    blog.write({ 'in/b c.md': front('permalink: /b/') })
    const { pages } = await blog.build()
    expect([pages['a.html'], pages['i.html']]).to.eql(Array(2).fill('<p><a href="/b/?q#x">b</a></p>\n'))
    expect(printed()).to.equal('')
  })

  it('does not warn of Markdown that is converted, or shown on purpose', async () => {
    const include = '{% include "a.md" %}'
    const source = `{% markdown %}${include}{% endmarkdown %}{% filter markdown %}${include}{% endfilter %}<pre>${include}</pre>`
    await pagesOf({ '/a.md': '## Hours', 'a.njk': source }, { markdown: true })
    expect(printed()).to.equal('')
  })

  it("gives markdown-it's result for a text with no tag", async () => {
    const { render } = await loadPlugin()
    const PARTS = [
      ...'\n\n\n `*_[]()<>&#|-!\\"\t{}',
      '    ',
      '```',
      '~~~',
      '> ',
      '- ',
      '1. ',
      'a',
      'b c',
      '\r\n',
      '\n\n',
      '\n|-|\n',
    ]
    const HTML = [
      '<div>',
      '</div>',
      '<b>',
      '<pre>',
      '<!--',
      '-->',
      '&amp;',
      '&#0000038;',
      '](a.md)',
      '<http://a.b>',
    ]
    const text = fc
      .array(fc.constantFrom(...PARTS, ...HTML), { maxLength: 40, size: 'max' })
      .map((parts) => parts.join(''))
    const texts = fc.sample(text, fuzzSettings(3000)).filter((one) => !/\{[{#%]/.test(one))
    const pages = texts.map((one, index) => page(one, { at: `${index}.md` }))
    const results = await textsOf(render({ markdown: true, frontMatter: false }), ...pages)
    const oracle = markdownIt({ html: true })
    texts.forEach((one, index) =>
      expect(results[index].replace(/(<h\d) id=".*?"/g, '$1'), one).to.equal(oracle.render(one)),
    )
  })
})
