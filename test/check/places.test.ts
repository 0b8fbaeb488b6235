import { expect } from 'chai'
import gulp from 'gulp'
import { join } from 'node:path'
import { Transform } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, writeFiles } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const editing = (edit) =>
  new Transform({
    objectMode: true,
    transform(file, _, done) {
      const copy = file.clone()
      copy.contents = Buffer.from(edit(String(file.contents)))
      done(null, copy)
    },
  })

describe("the place of check()'s warnings", () => {
  const printed = catchWarnings()

  /** Each warning's place and rule, and the other place that it names. */
  async function build(root, { options = {}, checking = {}, edit = undefined, renders = true } = {}) {
    const { check, render } = await loadPlugin()
    const before = printed().length
    const dataDir = join(root, 'data')
    await pipeline([
      gulp.src('pages/**/*.*', { cwd: root }),
      ...(renders ? [render({ path: root, dataDir, markdown: true, warnings: false, ...options })] : []),
      ...(edit ? [editing(edit)] : []),
      check(checking),
      gulp.dest(join(root, 'out')),
    ])
    const text = printed().slice(before).replaceAll(`${root}/`, '')
    return Array.from(
      text.matchAll(/^(\S+:\d+:\d+): ([\w-]+):.*(?:\n {2}[A-Z].* (\S+:\d+):\d+$)?/gm),
      (match) => match.slice(1).filter(Boolean).join(' '),
    )
  }
  const siteWith = (files) => folderWith({ 'data/none.json': '1', ...files })
  const placed = (files, settings?) => build(siteWith(files), settings)

  const NAV = '{# <a href="/prcing/"> #}\n  <a href="/prcing/">Prices</a>'
  const USES = '{% include "nav.njk" %}'
  const BASE = '<div class="wrap">{% block a %}{% endblock %}</div>'
  const inBase = (text) => `{% extends "base.njk" %}{% block a %}${text}{% endblock %}`

  // prettier-ignore
  const CASES = {
    'two lines with one dead address': [{ 'nav.njk': NAV, 'pages/a.njk': USES, 'pages/b.njk': `<a href="/prcing/"></a>${USES}` }, 'nav.njk:2:12 dead-link', 'pages/b.njk:1:10 dead-link'],
    'a branch that did not run': [{ 'pages/a.njk': '{% if false %}<a href="/x/">{% endif %}\n<a href="/{{ "x" }}/"></a>' }, 'pages/a.njk:2:10 dead-link'],
    'an address whose start is set elsewhere': [{ 'pages/a.njk': '{% set root %}/a{% endset %}\n<a href="{{ root }}/"></a>' }, 'pages/a.njk:2:20 dead-link'],
    'a value from a data file': [{ 'data/nav.yaml': '# url: /x/\r\n- url: /x/\r\n', 'pages/a.njk': '<a href="/b{{ nav[0].url }}"></a>' }, 'pages/a.njk:1:10 dead-link data/nav.yaml:2'],
    'HTML from front matter': [{ 'pages/a.njk': '---\na: 1\nb: <b>x\n---\n<p>{{ b | safe }}' }, 'pages/a.njk:5:7 unclosed-tag pages/a.njk:3'],
    'an address under the folder of each locale': [{ 'data/nav.yaml': '- url: /abuot/\n', 'nav.njk': '<a href="{{ at ~ nav[0].url }}"></a>', 'pages/z.njk': `{% set at = "" %}${USES}`, 'pages/de/a.njk': `{% set at = "/de" %}${USES}` }, 'nav.njk:1:13 dead-link data/nav.yaml:1'],
    "a macro's argument": [{ 'ui.njk': '{% macro a(to) %}<a href="{{ to }}"></a>{% endmacro %}', 'pages/a.njk': '{% import "ui.njk" as ui %}\n{{ ui.a("/x/") }}' }, 'ui.njk:1:30 dead-link pages/a.njk:2'],
    "a package's macro in a layout": [{ 'node_modules/ui.njk': '{% macro a(to) %}<a href="{{ to }}"></a>{% endmacro %}', 'nav.njk': '{% import "node_modules/ui.njk" as ui %}\n{{ ui.a("/x/") }}', 'pages/a.njk': USES }, 'node_modules/ui.njk:1:30 dead-link nav.njk:2'],
    'Markdown': [{ 'data/nav.yaml': 'a: b\nurl: /y/', 'pages/a.md': 'Write `[a](/x/)`:\n\n{{ nav.a }} [x](./café.html) and [y]()\n[z]({{ nav.url }})\n\n<div>' }, 'pages/a.md:3:17 dead-link', 'pages/a.md:3:37 empty-address', 'pages/a.md:4:1 dead-link data/nav.yaml:2', 'pages/a.md:6:1 unclosed-tag'],
    'both lines of a repeated id': [{ 'nav.njk': '<p id="x">', 'pages/a.njk': `${USES}\n<p class="x" id="x">` }, 'pages/a.njk:2:14 duplicate-id nav.njk:1'],
    'an id in a loop': [{ 'pages/a.njk': '{% for i in [1, 2, 3] %}\n<p id="x">{% endfor %}' }, 'pages/a.njk:2:4 duplicate-id'],
    'tags that are open in a loop in a layout': [{ 'base.njk': BASE, 'pages/a.njk': inBase('{% for n in [1, 2] %}\n<div class="c{{ n }}">{% endfor %}') }, 'pages/a.njk:2:1 unclosed-tag'],
    "an end tag that takes the layout's": [{ 'base.njk': BASE, 'pages/a.njk': inBase('<div></div>\n  </div>') }, 'pages/a.njk:2:3 stray-end-tag'],
    'a tag between a header and a footer': [{ 'h.njk': '<div>', 'f.njk': '</div>', 'pages/a.njk': '{% include "h.njk" %}\n<div>\n{% include "f.njk" %}' }, 'pages/a.njk:2:1 unclosed-tag'],
    'the open tag by its indentation': [{ 'pages/a.njk': '<div>\n  <div>\n    <div></div>\n  <div>\n  </div>\n</div>' }, 'pages/a.njk:2:3 unclosed-tag'],
    'the end tag too many by its indentation': [{ 'pages/a.njk': '<div>\n  <div>\n    </div>\n  </div>\n</div>' }, 'pages/a.njk:3:5 stray-end-tag'],
    'a tag that closes itself in vain': [{ 'pages/a.njk': '<div>\n<div/>\n</div>' }, 'pages/a.njk:2:1 unclosed-tag'],
    'each open quote of a loop': [{ 'pages/a.njk': '<ul>{% for i in range(100) %}\n<li class="a>x</li>{% endfor %}</ul><a href="/x/"></a>' }, 'pages/a.njk:2:11 unclosed-quote', 'pages/a.njk:2:46 dead-link'],
    'JSON-LD': [{ 'pages/a.njk': '<script type="application/ld+json">[\n{% for i in [1, 2] %}\n{{ i }},{% endfor %}\n]</script>' }, 'pages/a.njk:3:8 malformed-json'],
    'njk-ignore': [{ 'nav.njk': NAV, 'pages/a.njk': '{# njk-ignore dead-link #}\n<a href="/x/"></a>\n<a href="/y/"></a>', 'pages/b.njk': `{# njk-ignore-file #}${USES}` }, 'pages/a.njk:3:10 dead-link'],
    'njk-ignore in the data of one page': [{ 'nav.njk': '<a href="{{ u }}"></a>', 'pages/a.njk': `---\nu: /x/ # njk-ignore\n---\n${USES}`, 'pages/b.njk': `---\nu: /x/\n---\n${USES}` }, 'nav.njk:1:13 dead-link pages/b.njk:2'],
  }
  const urls = Array.from({ length: 60 }, (_, n) => `/gone/${n}/`)
  const LINKS = '{% for one in nav.all %}<a href="{{ one.url }}"></a>{% endfor %}'
  it('finds the line in the data for every warning, and so its comment', async () => {
    const toml = urls
      .map((url, n) => `[[all]] # [x]\r\nwas = [\r\n1]\r\nurl = "${url}"${n < 50 ? '' : ' # njk-ignore'}\r\n`)
      .join('')
    expect(await placed({ 'data/nav.toml': toml, 'pages/a.njk': LINKS })).to.have.members(
      urls.slice(0, 20).map((_, n) => `pages/a.njk:1:37 dead-link data/nav.toml:${4 * n + 4}`),
    )
    expect(printed()).to.include('30 more')
  })

  it('looks through the data no more often for many warnings than for one', async () => {
    const walksFor = async (count) => {
      let walks = 0
      const other = new Proxy({}, { ownKeys: () => (walks++, []) })
      const options = { data: { nav: { other, all: urls.slice(0, count).map((url) => ({ url })) } } }
      expect(await placed({ 'pages/a.njk': LINKS }, { options })).to.have.length(count)
      return walks
    }
    expect(await walksFor(20)).to.equal(await walksFor(1))
  })

  for (const [name, [files, ...expected]] of Object.entries(CASES))
    it(`is right for ${name}`, async () => expect(await placed(files)).to.eql(expected))

  it('is one for a template that many pages use', async () => {
    const files = { 'nav.njk': NAV, 'pages/index.njk': USES, 'pages/pricing/index.njk': USES }
    expect(await placed(files)).to.eql(['nav.njk:2:12 dead-link'])
    expect(printed()).to.include('Did you mean "/pricing/"?').and.include('in 2 pages, such as index.html')
  })

  it("is found in Markdown behind the site's base", async () => {
    const files = { 'data/nav.yaml': 'url: /y/', 'pages/a.md': 'See [x](/x/)\n[y]({{ nav.url }})' }
    expect(await placed(files, { options: { pages: { base: '/shop/' } } })).to.eql([
      'pages/a.md:1:9 dead-link',
      'pages/a.md:2:1 dead-link data/nav.yaml:1',
    ])
  })

  it('leaves an empty value to render(), if that has told of it', async () => {
    const files = {
      'pages/a.njk': '<a href=""></a><a href="{{ shop }}"></a><a href=""></a>',
    }
    expect(await placed(files, { options: { warnings: 'warn' } })).to.eql([
      'pages/a.njk:1:28 empty-value',
      'pages/a.njk:1:4 empty-address',
      'pages/a.njk:1:44 empty-address',
    ])
    expect(await placed(files)).to.include('pages/a.njk:1:19 empty-address')
  })

  it('leaves a dead link to a source to the warning of render()', async () => {
    const files = { 'pages/a.md': '[a](gone.md) [b](/gone/)', 'pages/b.njk': '<a href="gone.md">a</a>' }
    const rules = (await placed(files, { options: { warnings: 'warn', pages: true } })).map((one) =>
      one.replace(/:.* /, ' '),
    )
    expect(rules).to.have.members([
      'pages/a.md source-link',
      'pages/b.njk source-link',
      'pages/a.md dead-link',
    ])
  })

  describe('after other plugins', () => {
    it('finds the tags that a minifier has mended, and the line of each address', async () => {
      const html =
        '<p>\n<!-- c -->\n<b>x\n</p></i>\n<a class="a" class="b" href="/x/"></a>\n<a href="/x/"></a>'
      const edit = () => '<p><b>x</b></p><a class=a href=/x/></a><a href=/x/></a>'
      expect(await placed({ 'pages/a.njk': html }, { edit })).to.eql([
        'pages/a.njk:3:1 unclosed-tag',
        'pages/a.njk:4:5 stray-end-tag',
        'pages/a.njk:5:14 duplicate-attribute',
        'pages/a.njk:5:30 dead-link',
        'pages/a.njk:6:10 dead-link',
      ])
    })

    it('judges the addresses that are published', async () => {
      const files = { 'pages/a.njk': '<a href="@home"></a>\n<a href="@gone"></a>' }
      const edit = (html) => `${html.replace('@home', 'a.html').replace('@', '/')}\n\n<iframe src="/new/">`
      expect(await placed(files, { edit })).to.have.members([
        'pages/a.njk:2:10 dead-link',
        'a.html:4:14 dead-link',
        'a.html:4:1 unclosed-tag',
      ])
      expect(printed()).to.match(/in the output, which is made from \S+a\.njk/)
    })

    it('does not judge the elements that were meant for a later plugin', async () => {
      const files = { 'pages/a.njk': '<mjml><mj-body><mj-image /></mj-body></mjml>' }
      expect(await placed(files, { edit: () => '<div><img src="//a.test/b"></div>' })).to.eql([])
    })

    it('takes a file that was not rendered for its own source, while it is unchanged', async () => {
      const files = { 'pages/a.html': '\r<b>\r\n<!-- njk-ignore dead-link -->\n<a href="/x/"></a>' }
      expect(await placed(files, { renders: false })).to.eql(['pages/a.html:2:1 unclosed-tag'])
      expect(printed()).to.include('> 2 | <b>')
      expect(await placed(files, { renders: false, edit: (html) => html.trim() })).to.include(
        'a.html:1:1 unclosed-tag',
      )
    })
  })

  it('follows the lines of a page that is held back', async () => {
    const { createCache } = await loadPlugin()
    const options = { cache: createCache(), changedOnly: true }
    const root = siteWith({ 'pages/a.njk': USES })
    const seen = []
    const edit = (html) => seen.push(html) && html
    writeFiles(root, { 'pages/b.njk': '<p id="x">', 'nav.njk': '<a href="/b.html#x"></a><b>' })
    expect(await build(root, { options, edit })).to.eql(['nav.njk:1:25 unclosed-tag'])
    writeFiles(root, { 'pages/b.njk': '<p>', 'nav.njk': '{#\n#}<a href="/b.html#x"></a><b>' })
    expect(await build(root, { options, edit })).to.eql([
      'nav.njk:2:12 dead-fragment',
      'nav.njk:2:27 unclosed-tag',
    ])
    expect(seen).to.have.length(3)
  })
})
