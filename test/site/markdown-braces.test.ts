// Braces in a Markdown page that belong to TeX, a mail service or a plugin.
import katex from '@vscode/markdown-it-katex'
import { expect } from 'chai'
import anchor from 'markdown-it-anchor'
import attrs from 'markdown-it-attrs'
import footnote from 'markdown-it-footnote'
import { pagesOf } from '../support/blog.js'

const data = { n: 7, v: `Kim's "a" & {b} *c*` }
const html = async (source, ...plugins) =>
  (await pagesOf({ 'a.md': source }, { markdown: { plugins }, data }))['a.html'].trim()

describe('braces with no name and no string', () => {
  it('stay as typed', async () => {
    const typed = '$10^{{-3}}$ {{}} {{ ... }} {{1^{2}}} {{{4}}} {{ 1 + 1 }}'
    expect(await html(`${typed} {{ n }}`)).to.equal(`<p>${typed} 7</p>`)
  })

  it('stay in an included Markdown file, and not in a template', async () => {
    const files = {
      '/b.md': '{{-3}}',
      '/c.njk': '{{4}}',
      'a.md': '{% include "b.md" %} {% include "c.njk" %}',
    }
    expect((await pagesOf(files, { markdown: true }))['a.html']).to.equal('<p>{{-3}} 4</p>\n')
  })

  it('are not seen in a tag that has one', async () =>
    expect(await html('{{ "{{1}}" }} {{ -3 | abs }} {{ true }} {{ {"a": {"b": 2}}.a.b }}')).to.equal(
      '<p>{{1}} 3 true 2</p>',
    ))
})

describe("a mail service's tag in a link", () => {
  for (const tag of ['*|LEAVE|*', '{{leave_url}}', '%%leave%%', '[leave]', 'https://a.example/?u=*|ID|*'])
    it(`stays as ${tag}`, async () =>
      expect(await html(`{% raw %}[a](${tag}) [b]\n\n[b]: ${tag}\n{% endraw %}`)).to.equal(
        `<p><a href="${tag}">a</a> <a href="${tag}">b</a></p>`,
      ))

  it('may have spaces as a value', async () =>
    expect(await html('[a]({{ "{{ leave }}" }})')).to.equal('<p><a href="{{ leave }}">a</a></p>'))

  it('hides no scheme', async () =>
    expect(await html('[a]({{ "java\\tscript:{}" }})')).to.equal('<p><a href="java%09script:{}">a</a></p>'))
})

describe('KaTeX', () => {
  const formulasIn = (text) => Array.from(text.matchAll(/x-tex">(.*?)</gs), ([, tex]) => tex.trim())

  it('gets its formulas as typed', async () => {
    const [root, half] = ['\\sqrt{{a}^2}', '\\frac{{a}}{{b}}']
    const text = await html(`$${root}$ {{ n }} $${half}$\n\n$$\n${half}\n$$\n\n> - $${root}$`, katex)
    expect(formulasIn(text)).to.eql([root, half, half, root])
    expect(text).to.contain('</span> 7 <span')
  })

  it('gets them from an indented block, and through a raw tag', async () => {
    const source = '{% block b %}\n\n    $x^{{a}}$ ${% raw %}y^{{a}}{% endraw %}$\n{% endblock %}'
    const options = { markdown: { plugins: [katex] }, layout: 'l.njk' }
    const pages = await pagesOf({ '/l.njk': '{% block b %}{% endblock %}', 'a.md': source }, options)
    expect(formulasIn(pages['a.html'])).to.eql(['x^{{a}}', 'y^{{a}}'])
  })

  it('gets a value in the formula of the tag as it is', async () => {
    const files = { 'a.njk': '{% markdown %}$a {{ "< \\\\pi_1" }}${% endmarkdown %}' }
    const pages = await pagesOf(files, { markdown: { plugins: [katex] } })
    expect(formulasIn(pages['a.html'])).to.eql(['a &lt; \\pi_1'])
  })

  it('takes no prices for a formula', async () =>
    expect(await html('${{ n }} or ${{ n }}, {{ "$a$" }}', katex)).to.equal('<p>$7 or $7, $a$</p>'))
})

describe('markdown-it-attrs', () => {
  const escaped = "Kim's &quot;a&quot; &amp; {b} *c*"

  it('gets a value whole', async () =>
    expect(await html('# A {title="{{ v }}"}\n[b](/b){title={{ v }} .c-{{ n }}}', attrs)).to.equal(
      `<h1 title="${escaped}" id="a">A</h1>\n<p><a href="/b" title="${escaped}" class="c-7">b</a></p>`,
    ))

  it('takes no attributes from a value', async () =>
    expect(await html('a {{ "{onclick=b}" }}', attrs)).to.equal('<p>a {onclick=b}</p>'))
})

describe('markdown-it-anchor', () => {
  it('makes its id and its link of the text of a value', async () =>
    expect(
      await html('# {{ "Salt & rye" }}', [anchor, { permalink: anchor.permalink.headerLink() }]),
    ).to.equal(
      '<h1 id="salt-%26-rye" tabindex="-1"><a class="header-anchor" href="#salt-%26-rye">Salt &amp; rye</a></h1>',
    ))
})

describe('footnotes', () => {
  it('keep the code in an inline one as typed', async () =>
    expect(await html('a^[`{{ n }}` {{ n }} {{ "]*" }}]', footnote)).to.contain(
      '<p><code>{{ n }}</code> 7 ]* <a',
    ))

  it('have ids of their own in each text of a page', async () => {
    const files = {
      '/l.njk': '{{ content }}{% block b %}{% endblock %}{{ "a^[layout]" | markdown }}',
      'a.md': '{% markdown %}a^[tag]{% endmarkdown %}\n\na^[own]{% block b %}\na^[block]\n{% endblock %}',
      'b.md': 'a^[b]',
      'i.njk': '{% for p in pages if p.url != "/i.html" %}{{ p.content }}{% endfor %}',
    }
    const pages = await pagesOf(files, { markdown: { plugins: [footnote] }, layout: 'l.njk', pages: true })
    for (const name of ['a.html', 'i.html']) {
      const all = (pattern) => Array.from(pages[name].matchAll(pattern), ([, id]) => id)
      const ids = all(/ id="(.*?)"/g)
      expect(new Set(ids).size, name).to.equal(8)
      expect(all(/href="#(.*?)"/g), name).to.have.members(ids)
    }
    expect(pages['a.html']).to.contain('<li id="fn1" class="footnote-item"><p>own')
  })
})
