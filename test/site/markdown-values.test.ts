// A value in a Markdown page is literal text.
import { expect } from 'chai'
import fc from 'fast-check'
import { marked } from 'marked'
import { parseFragment } from 'parse5'
import { pagesOf } from '../support/blog.js'
import { fuzzSettings } from '../support/engines.js'
import { loadPlugin } from '../support/plugin.js'
import { page, textsOf } from '../support/streams.js'

const html = async (source, data = {}, options = {}) =>
  (await pagesOf({ 'a.md': source }, { markdown: true, data, ...options }))['a.html'].trim()

const elementsIn = (node) =>
  (node.childNodes ?? []).flatMap((one) => (one.tagName ? [one, ...elementsIn(one)] : []))
const textIn = (node) => node.value ?? (node.childNodes ?? []).map(textIn).join('')

/** The source, the elements that it makes, and which attribute of the last has the value, if its text does not. */
const PLACES = {
  'a paragraph': ['{{ v }}', 'p'],
  'a heading': ['# {{ v }}', 'h1'],
  'a list item': ['- {{ v }}', 'ul li'],
  'a quote': ['> {{ v }}', 'blockquote p'],
  'a cell': ['|a|\n|-|\n|{{ v }}|', 'table thead tr th tbody tr td'],
  'strong text': ['a **{{ v }}** b', 'p strong'],
  'the text of a link': ['[{{ v }}](/a)', 'p a'],
  'the title of a link': ['[a](/a "{{ v }}")', 'p a', 'title'],
  'the alt text of an image': ['![{{ v }}](/a)', 'p img', 'alt'],
  'a code span': ['{{ "`" | safe }}{{ v }}{{ "`" | safe }}', 'p code'],
  'a fence in a list': ['- {{ "```" | safe }}\n  {{ v }}\n  {{ "```" | safe }}', 'ul li pre code'],
  'typed HTML': ['<div>{{ v }}</div>', 'div'],
  'a typed attribute': ['a <b title="{{ v }}">b</b>', 'p b', 'title'],
  "a macro's HTML": ['{% macro m(v) %}<div><i>{{ v }}</i></div>{% endmacro %}{{ m(v) }}', 'div i'],
  "a macro's Markdown": ['{% macro m(v) %}## {{ v }}{% endmacro %}{{ m(v) }}', 'h2'],
  'the tag': ['{% markdown %}\n    - {{ v }}\n{% endmarkdown %}', 'ul li'],
  'a call that is filtered': [
    '{% macro m() %}{{ caller() | markdown }}{% endmacro %}{% call m() %}{{ v }}{% endcall %}',
    'p',
  ],
}

const PARTS = [
  ...'\n\n\t  `*_~[](){}<>&#|-+=!\\"\'$^:.@%é字😀\u00a0\u3000\u2e0e',
  ...['    ', '```', '~~~', '1. ', '---', 'a', 'b c', '1', '&amp;', '<b>', '</div>', '{#a}', '(c)', '...'],
  ...['https://a.example/', 'a.md', '](/a)', '\r\n'],
]
const texts = fc.sample(
  fc.oneof(
    fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 12 }).map((parts) => parts.join('')),
    fc.string({ unit: 'grapheme', minLength: 1 }),
  ),
  fuzzSettings(150),
)

for (const [name, markdown] of Object.entries({
  'markdown-it': true,
  'linkify, the typographer and breaks': { linkify: true, typographer: true, breaks: true },
  'a function': (text) => marked.parse(text),
})) {
  describe(`any text, with ${name},`, () => {
    for (const [place, [source, names, attribute]] of Object.entries(PLACES)) {
      it(`comes back from ${place}`, async () => {
        const { render } = await loadPlugin()
        const pages = texts.map((v, index) =>
          Object.assign(page(source, { at: `${index}.md` }), { data: { v } }),
        )
        const results = await textsOf(render({ markdown }), ...pages)
        texts.forEach((text, index) => {
          const elements = elementsIn(parseFragment(results[index]))
          const about = JSON.stringify([text, results[index]])
          expect(elements.map(({ tagName }) => tagName).join(' '), about).to.equal(names)
          const last = elements.at(-1)
          const found = attribute ? last.attrs.find(({ name }) => name === attribute).value : textIn(last)
          // HTML knows one kind of line break, and a fence ends with one.
          const wanted = text.replace(/\r\n?/g, '\n') + (names.includes('pre') ? '\n' : '')
          // A function reads a fence's code itself, and decides about the white space at its ends.
          if (names.includes('pre') && name === 'a function')
            expect(found.split(/\s+/).join(''), about).to.equal(wanted.split(/\s+/).join(''))
          else expect(found, about).to.equal(wanted)
        })
      })
    }
  })
}

const URL = 'https://a.example/a_b_(c)?d=1&e=*2*'
const HREF = URL.replace('&', '&amp;')

describe('a value beside typed signs', () => {
  const EVERYWHERE = {
    'is an address': ['[a]({{ v }})', URL, `<p><a href="${HREF}">a</a></p>`],
    'is an autolink': ['<{{ v }}>', URL, `<p><a href="${HREF}">${HREF}</a></p>`],
    'is a mail address': [
      '<{{ v }}>',
      'a.b@c.example',
      '<p><a href="mailto:a.b@c.example">a.b@c.example</a></p>',
    ],
    'numbers a list': ['{{ v }}. a', 3, '<ol start="3">\n<li>a</li>\n</ol>'],
    'starts no list': ['{{ v }} a', '1.', '<p>1. a</p>'],
    'underlines no heading': ['a\n{{ v }}', '---', '<p>a\n---</p>'],
    'makes no image': ['{{ v }}[a](/a)', '!', '<p>!<a href="/a">a</a></p>'],
    'escapes nothing': ['{{ v }}*a*', '\\', /^<p>(\\|&#92;)<em>a<\/em><\/p>$/],
    'lets emphasis end': ['_a_{{ v }}**(b)**{{ v }}', ', ', '<p><em>a</em>, <strong>(b)</strong>, </p>'],
    'lets emphasis start': ['{{ v }}_a_', 'b: ', '<p>b: <em>a</em></p>'],
    'names an element': ['<h{{ v }}>*a*</h{{ v }}>', 2, '<h2>*a*</h2>'],
    'is attributes': [
      'a <input id="b"{{ v }}>',
      ' hidden data-c=1.5',
      '<p>a <input id="b" hidden data-c=1.5></p>',
    ],
    'is a language': ['{{ "```" | safe }}{{ v }}\na', 'c++', /^<pre><code class="language-c\+\+">a/],
    'is Markdown when safe': ['{{ v | safe }}', '*a* `&amp;`', '<p><em>a</em> <code>&amp;amp;</code></p>'],
  }
  const WITH_MARKDOWN_IT = {
    'is an address with a space': ['[a]({{ v }})', '/a b).pdf\n', '<p><a href="/a%20b).pdf">a</a></p>'],
    'is no script address': ['[a]({{ v }})', 'javascript:a()', '<p>[a](javascript:a())</p>'],
    'is a label': ['[{{ v }}]\n\n[rye, dark]: /a', 'Rye, dark', '<p><a href="/a">Rye, dark</a></p>'],
    'is strong within a word': ['a**{{ v }}**b', '(5%)', '<p>a<strong>(5%)</strong>b</p>'],
    'names a heading': ['# {{ v }}', 'Salt & *rye*', '<h1 id="salt--rye">Salt &amp; *rye*</h1>'],
    'is an id': ['# A {#{{ v }}}', 'a.b', '<h1 id="a.b">A</h1>'],
    'ends a typed address': ['https://a.example/{{ v }}', 'b.c', /<a href="https:\/\/a.example\/b.c">/],
  }
  const check = (cases, markdown, suffix) => {
    for (const [name, [source, v, expected]] of Object.entries<[string, unknown, string | RegExp]>(cases))
      it(name + suffix, async () =>
        expect(await html(source, { v }, { markdown }))[expected instanceof RegExp ? 'match' : 'equal'](
          expected,
        ),
      )
  }
  check({ ...EVERYWHERE, ...WITH_MARKDOWN_IT }, { linkify: true }, '')
  check(EVERYWHERE, (text) => marked.parse(text), ', with a function')

  it('is Markdown without autoescape', async () =>
    expect(await html('{{ v }}', { v: '*a*' }, { envOptions: { autoescape: false } })).to.equal(
      '<p><em>a</em></p>',
    ))

  it('follows the autoescape tag and the escape filter', async () => {
    const source =
      '{{ v }} {% autoescape false %}{{ v }} {{ v | e }}{% endautoescape %} {% autoescape true %}{{ v }}{% endautoescape %}'
    expect(await html(source, { v: '*a*' })).to.equal('<p>*a* <em>a</em> *a* *a*</p>')
    expect(await html(source, { v: '*a*' }, { envOptions: { autoescape: false } })).to.equal(
      '<p><em>a</em> <em>a</em> *a* *a*</p>',
    )
  })

  it("is text in a layout's block", async () => {
    const files = {
      '/l.njk': '{% block b %}{% endblock %}',
      'a.md': '{% block b %}\n    {{ v }}\n{% endblock %}',
    }
    const pages = await pagesOf(files, { markdown: true, layout: 'l.njk', data: { v: '# a\n    *b*' } })
    expect(pages['a.html']).to.equal('<p># a\n    *b*</p>\n')
  })

  it('reaches a function as words and entities, and as it is in a fence', async () => {
    let seen
    const markdown = (text) => (seen = text)
    await html(
      '{{ v }} [a]({{ v }})\n\n> {{ "~~~" | safe }}\n> {{ code }}',
      { v: 'a b*', code: 'a.b\nc' },
      { markdown },
    )
    expect(seen).to.equal('a b&#0000042; [a](a&#0000032;b&#0000042;)\n\n> ~~~\n> a.b\n> c')
  })
})

describe('finished HTML with no block in it', () => {
  const INLINE = '<em>Frisch</em> *und*\n| <b>gut</b>'
  const printed = async (source) => {
    const files = {
      'b.njk': INLINE,
      'a.md': `{% set v = (pages | selectattr("url", "eq", "/b.html") | first).content -%}\n${source}`,
    }
    return (await pagesOf(files, { markdown: true, pages: true }))['a.html']
  }

  it('stays in its sentence', async () =>
    expect(await printed('{{ v }} a\nb {{ v }} c')).to.equal(`<p>${INLINE} a\nb ${INLINE} c</p>\n`))

  it('stays in its heading, and names it', async () =>
    expect(await printed('# {{ v }}')).to.equal(`<h1 id="frisch-und--gut">${INLINE}</h1>\n`))

  it('stays in its cell', async () =>
    expect(await printed('|a|b|\n|-|-|\n|{{ v }}|c|')).to.contain(`<td>${INLINE}</td>\n<td>c</td>`))
})

describe("a value in a macro's result", () => {
  const ROW = '{% macro row(v) %}\n  *a* {{ v }}\n  *b* {{ v }}\n{% endmacro %}'
  const v = '__init__.py [a](/b)'
  const manageEnv = (env) => env.addFilter('tidy', (text) => new text.constructor(text.trim()))

  for (const filters of [
    'trim',
    'trim | indent(1)',
    'trim | center(200) | trim',
    'tidy',
    'trim | markdown',
  ]) {
    for (const warnings of [true, false]) {
      it(`stays literal after ${filters} (warnings: ${warnings})`, async () => {
        expect(await html(`${ROW}{{ row(v) | ${filters} }}`, { v }, { manageEnv, warnings })).to.equal(
          `<p><em>a</em> ${v}\n<em>b</em> ${v}</p>`,
        )
      })
    }
  }

  it('is changed by such a filter as in a .njk page', async () => {
    const source = '{% macro m(v) %}<pre>{{ v }}</pre>{% endmacro %}{{ m(v) | indent(2) }}'
    expect(await html(source, { v: '*a*\n\n*b*' })).to.equal('<pre>*a*\n  \n  *b*</pre>')
  })
})
