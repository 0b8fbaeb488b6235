import { expect } from 'chai'
import fc from 'fast-check'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { addressesIn } from '../../src/html/addresses.js'
import { mayHaveAddress } from '../../src/site/addresses/glance.js'
import { loadPlugin } from '../support/plugin.js'
import { buildSite } from '../support/site-build.js'
import { folderWith, page, run, writeFiles } from '../support/streams.js'

const { render, check, createCache } = await loadPlugin()
const GERMAN = { 'locales/de.po': 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n' }
const PRETTY = { pages: { prettyUrls: true } }
const SHOP = { pages: { base: '/shop/' } }
const at = (permalink, text) => `---\npermalink: ${permalink}\n---\n${text}`

function buildIn(root, { glob = 'pages/**', ...options } = {}, ...later) {
  return buildSite(root, glob, () => [
    render({ path: 'templates', markdown: true, pages: true, ...options }),
    ...later,
  ])
}

async function build(files, options?, ...later) {
  const result = await buildIn(folderWith(files), options, ...later)
  expect(result.error).to.equal('')
  return result
}

const pageOf = async (text, options) => (await build({ 'pages/a.njk': text }, options)).texts['a.html']

describe('a site in a subfolder', () => {
  for (const text of [
    '<a href="@/">a</a><A HREF = @/x>b</A><a href=\' @/shopping?a=1&amp;b=2#c \'>c</a>',
    '<img src="@/a.png" srcset="@/a.png 1x,@/b,c.png 2x, https://example.com/d.png 3x">',
    '<form method="post" action="@/send"><button formaction="@/other"></button></form>',
    '<meta http-equiv="refresh" content="0; url=@/new/"><meta name="description" content="/a">',
    '<p style="background: url(&quot;@/a.png&quot;)"></p><style>p { background: url(@/b.png) }</style>',
    '<base href="@/"><svg><use href="@/sprite.svg#a"/></svg>',
    '<a href="/shop">a</a><a href="/shop?b">b</a><a href="/shop/c">c</a><a href="//example.com/">d</a><a href="#e">e</a>',
    '<!-- <a href="/a"> --><script>go(\'<a href="/a">\')</script><textarea><a href="/a"></textarea> href="/a"',
  ])
    it(`writes ${text}`, async () =>
      expect(await pageOf(text.replaceAll('@', ''), SHOP)).to.equal(text.replaceAll('@', '/shop')))

  it('knows its folder in any encoding, and encodes no address twice', async () => {
    const { texts, warned } = await build(
      {
        ...GERMAN,
        'pages/my post.md': '[a](</mein café/my post.html>) [b](<my post.md>) [c](</my post.html>)',
        'pages/urls.njk':
          '{% set url = pages[0].url %}{{ url }} {{ url | localeUrl("de") }} {{ url | absoluteUrl("https://example.com/mein café") }}',
      },
      { pages: { base: '/mein café/' }, i18n: { catalogs: 'locales' } },
      check(),
    )
    expect(addressesIn(texts['my post.html']).map(({ value }) => decodeURI(value))).to.eql(
      Array(3).fill('/mein café/my post.html'),
    )
    expect(texts['urls.html'].split(' ')).to.eql([
      '/mein%20café/my%20post.html',
      '/mein%20café/de/my%20post.html',
      'https://example.com/mein%20caf%C3%A9/my%20post.html',
    ])
    expect(warned).to.equal('')
  })

  it('puts only the folder of a base with a host in front', async () => {
    const text = '<a href="/b"></a><a href="{{ file.url }}"></a>'
    expect(await pageOf(text, { pages: { base: 'https://example.com/shop/' } })).to.equal(
      '<a href="/shop/b"></a><a href="https://example.com/shop/a.html"></a>',
    )
    expect(await pageOf(text, { pages: { base: 'https://example.com' } })).to.contain('href="/b"')
  })

  it('leaves outputs of other types alone', async () => {
    const { texts } = await build({ 'pages/a.njk': at('a.xml', '<a href="/b"/>') }, SHOP)
    expect(texts['a.xml']).to.equal('<a href="/b"/>')
  })

  it('gives check() its base, unless that has its own', async () => {
    const files = { 'pages/a.njk': '<a href="/a.html">a</a>\n<a href="/gone/">b</a>' }
    const { warned } = await build(files, SHOP, check())
    expect(warned).to.match(
      /a\.njk:2:\d+: dead-link: no page has the address "\/shop\/gone\/"[^]*1 warning in/,
    )
    expect((await build(files, SHOP, check({ base: '/other/' }))).warned).to.equal('')
  })
})

describe('a file beside a source', () => {
  const POST = { 'pages/posts/rye.md': '![](loaf.jpg)', 'pages/posts/loaf.jpg': 'x' }
  const sourcesIn = (html) => addressesIn(html).map(({ value }) => value)

  it('stays as typed where the page stays', async () =>
    expect(sourcesIn((await build(POST)).texts['posts/rye.html'])).to.eql(['loaf.jpg']))

  it('is found from each locale, and passes through once', async () => {
    const { texts } = await build({ ...POST, ...GERMAN }, { ...PRETTY, i18n: { catalogs: 'locales' } })
    expect(Object.entries(texts).map(([name, text]) => [name, ...sourcesIn(text)])).to.have.deep.members([
      ['posts/rye/index.html', '../loaf.jpg'],
      ['de/posts/rye/index.html', '../../../posts/loaf.jpg'],
      ['posts/loaf.jpg'],
    ])
  })

  it('keeps its query and its fragment, and other addresses stay', async () => {
    const { texts } = await build({
      'pages/posts/rye.njk': at(
        '/rye/',
        '<a href="it&#39;s (1).pdf?a&amp;b#c"></a><img srcset="it\'s%20(1).pdf 2x"><a href="gone.jpg"></a><a href="../../secret.txt"></a><a href="../posts"></a>',
      ),
      "pages/posts/it's (1).pdf": 'x',
      'secret.txt': 'x',
    })
    expect(texts['rye/index.html']).to.equal(
      '<a href="../posts/it&#39;s%20(1).pdf?a&amp;b#c"></a><img srcset="../posts/it%27s%20%281%29.pdf 2x"><a href="gone.jpg"></a><a href="../../secret.txt"></a><a href="../posts"></a>',
    )
  })

  it('does not lead out of the folder of the site', async () => {
    const { texts } = await build(
      { 'pages/a/b/c.md': at('c.html', '![](../../d.png)'), 'pages/d.png': 'x' },
      SHOP,
    )
    expect(sourcesIn(texts['c.html'])).to.eql(['d.png'])
  })

  it('is found from the <base> of its page', async () => {
    const { texts } = await build(
      { ...POST, 'templates/base.njk': '<base href="/">{{ content }}' },
      { ...SHOP, layout: 'base.njk' },
    )
    expect(sourcesIn(texts['posts/rye.html'])).to.eql(['/shop/', 'posts/loaf.jpg'])
  })

  it('follows the content into an index and a feed', async () => {
    const { texts } = await build(
      {
        ...POST,
        'pages/posts/rye.md': '![](loaf.jpg) [a](/about/)',
        'pages/z.njk': '{{ pages[0].content }}',
        'pages/zz.njk': at(
          'feed.xml',
          '<a>{{ pages[0].content | forceescape }}{{ "[b](z.njk)" | markdown | forceescape }}</a>',
        ),
      },
      SHOP,
    )
    expect(sourcesIn(texts['z.html'])).to.eql(['/shop/posts/loaf.jpg', '/shop/about/'])
    expect(texts['feed.xml'].match(/(?<=&quot;)\/[^&]*/g)).to.eql([
      '/shop/posts/loaf.jpg',
      '/shop/about/',
      '/shop/z.html',
    ])
  })

  it('may be in the stream alone, under a new name', async () => {
    const image = page('x', { at: 'loaf.jpg' })
    image.basename = 'loaf-1f.jpg'
    const { texts } = await run(render({ pages: true }), [page('<img src="loaf.jpg">'), image])
    expect(texts).to.eql(['<img src="loaf-1f.jpg">', 'x'])
  })

  it('may be on the disk alone, and a cache sees it come and go', async () => {
    const root = folderWith({ 'pages/posts/rye.md': '![](loaf.jpg)' })
    const options = { ...PRETTY, glob: 'pages/**/*.md', cache: createCache() }
    const source = async () => sourcesIn((await buildIn(root, options)).texts['posts/rye/index.html'])[0]
    expect(await source()).to.equal('loaf.jpg')
    writeFiles(root, POST)
    expect([await source(), await source()]).to.eql(['../loaf.jpg', '../loaf.jpg'])
    rmSync(join(root, 'pages/posts/loaf.jpg'))
    expect(await source()).to.equal('loaf.jpg')
  })

  describe('that has a namesake where the page ends up', () => {
    const sources = async (layout, text, more = {}) => {
      const files = {
        'pages/posts/a.svg': 'x',
        'templates/base.njk': layout,
        'pages/posts/rye.njk': at('rye.html', text),
      }
      return sourcesIn((await build({ ...files, ...more }, { layout: 'base.njk' })).texts['rye.html'])
    }
    const [TOP, ROOT] = [{ 'pages/a.svg': 'x' }, '<img src="{{ file.root }}a.svg">']

    it("is meant by the page's own text, and not by its layout", async () => {
      expect(await sources('{{ content }}', '<img src="a.svg">', TOP)).to.eql(['posts/a.svg'])
      expect(await sources('<img src="a.svg">', '', TOP)).to.eql(['a.svg'])
    })

    it('is meant by a layout where there is no other', async () =>
      expect(await sources('<img src="{{ cover }}">', '{% set cover = "./a.svg" %}')).to.eql(['posts/a.svg']))

    it('is never meant after file.root', async () => {
      const macro = { 'templates/m.njk': `{% macro logo() %}${ROOT}{% endmacro %}` }
      expect(await sources(ROOT, '')).to.eql(['./a.svg'])
      expect(await sources('{{ content }}', ROOT)).to.eql(['./a.svg'])
      expect(await sources('{{ content }}', '{% from "m.njk" import logo %}{{ logo() }}', macro)).to.eql([
        './a.svg',
      ])
    })

    it('is meant by a typed ./ under a layout that uses file.root', async () => {
      const layout = '<img src="{{ file.root }}b.svg">{% block main %}{{ content }}{% endblock %}'
      for (const text of [
        '<img src="./a.svg">',
        '{% extends "base.njk" %}{% block main %}<img src="./a.svg">{% endblock %}',
      ])
        expect(await sources(layout, text)).to.eql(['./b.svg', 'posts/a.svg'])
    })
  })
})

describe('a link to a source', () => {
  it('leads to its page from a template, a layout and an HTML source', async () => {
    const { texts } = await build(
      {
        'templates/base.njk': '<a href="/b.md#x"></a><a href="/shop/b.md"></a>{{ content }}',
        'pages/a.njk': '<a href="b.md"></a><a href="c.html"></a>',
        'pages/b.md': '',
        'pages/c.html': '',
      },
      { layout: 'base.njk', pages: { base: '/shop', prettyUrls: true } },
    )
    expect(addressesIn(texts['a/index.html']).map(({ value }) => value)).to.eql([
      '/shop/b/#x',
      '/shop/b/',
      '/shop/b/',
      '../c/',
    ])
  })

  it('is none where the build writes that Markdown file', async () => {
    const link = '<a href="/raw.md"></a><a href="raw.md"></a>'
    const { texts, warned } = await build({ 'pages/a.njk': link, 'pages/b.njk': at('raw.md', '') })
    expect([texts['a.html'], warned]).to.eql([link, ''])
  })

  it('gets one warning if it is dead, in the page that has it', async () => {
    const { warned, files } = await build({
      'pages/a.njk': '\n<a href="ryee.md"></a>',
      'pages/rye.md': '',
      'pages/z.njk': '{{ pages[0].content }}',
    })
    expect(warned).to.match(/a\.njk:2:10: source-link: .* Did you mean "rye.md"\?[^]*1 warning in 1 page/)
    expect(files['a.html'].warnings[0].message).to.contain('Did you mean "rye.md"?')
  })
})

describe('an asset among the pages', () => {
  const namesOf = async (files, options?) => Object.keys((await build(files, options)).texts)

  it('passes through byte for byte', async () => {
    const assets = {
      'd.svg': '<svg>{{ a }}</svg>',
      'a.css': 'a{#b}',
      'a.js': '{% x',
      'latin.csv': Buffer.from('caf\xe9\r\n', 'latin1'),
      'a.yaml': '---\na: 1\n',
      'A.TXT': 'a\0b',
      CNAME: 'example.com',
    }
    const { files } = await build(
      Object.fromEntries(Object.entries(assets).map(([name, text]) => [`pages/${name}`, text])),
      PRETTY,
    )
    expect(files).to.have.all.keys(assets)
    for (const [name, text] of Object.entries(assets)) expect(files[name].contents).to.eql(Buffer.from(text))
  })

  it('is a page with front matter, or where an option asks for its type', async () => {
    const css = { 'pages/a.css': '{{ 1 + 1 }}' }
    expect((await build({ 'pages/a.css': at('b.css', '{{ 1 + 1 }}') })).texts).to.eql({ 'b.css': '2' })
    expect((await build(css, { inheritExtension: true })).texts).to.eql({ 'a.css': '2' })
    expect((await build(css, { ext: 'css' })).texts).to.eql({ 'a.css': '2' })
    expect((await build(css, { pages: false })).texts).to.eql({ 'a.html': '2' })
    expect((await build(css, { ext: '' })).texts).to.eql({ 'a.css': '{{ 1 + 1 }}' })
  })

  it('is not published with front matter that is broken', async () => {
    const { error, texts } = await buildIn(folderWith({ 'pages/a.txt': '\n---\ndraft: true\n---\nSecret' }))
    expect(error).to.contain('front matter must start on the first line')
    expect(texts).to.eql({})
  })

  it('is left out with the folder of a draft', async () =>
    expect(
      await namesOf({
        'pages/a/index.md': '---\ndraft: true\n---\n',
        'pages/a/d.svg': 'x',
        'pages/b.svg': 'x',
      }),
    ).to.eql(['b.svg']))

  it('is left out if it is data of the build', async () => {
    const data = ['_data.yaml', 'x/_data.js', 'a.json', 'draft.json', 'site.json', 'data/b.json', 'open.json']
    const files = {
      ...Object.fromEntries(data.map((name) => [`pages/${name}`, '{}'])),
      'pages/a.md': '',
      'pages/draft.md': '---\ndraft: true\n---\n',
    }
    const options = { sidecar: true, data: 'pages/site.json', dataDir: 'pages/data', warnings: false }
    expect(await namesOf(files, options)).to.have.members(['a.html', 'open.json'])
    expect(await namesOf({ 'pages/a.md': '', 'pages/a.json': '{}' })).to.have.members(['a.html', 'a.json'])
  })

  it('cannot overwrite a page', async () => {
    const { error } = await buildIn(
      folderWith({ 'pages/robots.txt': '', 'pages/a.njk': at('robots.txt', '') }),
    )
    expect(error).to.match(/would overwrite the page that .*a\.njk writes to robots\.txt/)
  })
})

describe('the glance at a page', () => {
  it('misses no address that the reader finds', () => {
    const holders = [
      ...'a:href a:ping use:xlink:href img:src img:srcset img:data-src link:imagesrcset video:poster form:action button:formaction object:data q:cite td:background'
        .split(' ')
        .map((pair) => pair.replace(':', ' '))
        .flatMap((start) => [`<${start}="@">`, `<${start.toUpperCase()} =\n'@'>`, `<${start}=@>`]),
      '<img srcset="a 1x,@ 2x">',
      '<meta property="og:image" content="@">',
      '<meta http-equiv="refresh" content="0;URL=\'@\'">',
      '<meta http-equiv="refresh" content="5, @">',
      '<p style="a: url( &quot;@&quot; )">',
      '<style>a { b: URL(@) }</style>',
      '<style>a { b: url("@") }</style>',
      '<style>@import "x"; a { b: image-set("@" 1x) }</style>',
      '<iframe srcdoc="<img src=&quot;@&quot;>"></iframe>',
    ]
    const address = fc.constantFrom(
      '/a',
      ' b.png ',
      'c d.png',
      'e,f.png',
      'g&amp;h',
      '&#47;i',
      'j(1).png',
      'k?l=m#n',
    )
    const noise = fc.constantFrom('', 'src="', "<!-- href=' -->", 'url(')
    fc.assert(
      fc.property(noise, fc.constantFrom(...holders), address, (before, holder, typed) => {
        const html = before + holder.replace(/@(?!import)/, typed)
        return addressesIn(html).every(({ value }) => mayHaveAddress(html, (seen) => seen === value))
      }),
      { seed: 1, numRuns: 3000 },
    )
  })

  it('spares the parser a page with nothing to change', () =>
    expect(
      mayHaveAddress('<a href="/a">b.png</a><img srcset="/c 1x">', (value) => value === 'b.png'),
    ).to.equal(false))
})
