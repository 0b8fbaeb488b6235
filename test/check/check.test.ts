import { expect } from 'chai'
import { readFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import Vinyl from 'vinyl'
import { CHECK_RULES } from '../../src/check/rules.js'
import { GULPS, gulpProject, required, STYLES } from '../support/gulp-project.js'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

describe('check()', () => {
  const printed = catchWarnings()
  const headlines = () => printed().match(/^\S+:\d+:\d+: .*/gm) ?? []

  /** What is said of finished files, without the places. */
  async function said(files, options = {}): Promise<string[]> {
    const { check } = await loadPlugin()
    const { error } = await run(
      check(options),
      Object.entries(files).map(([at, text]) => page(text, { at })),
    )
    if (error) throw error
    return headlines().map((line) => line.replace(/^\S+ /, ''))
  }

  describe('addresses', () => {
    const SITE = { 'about.html': '<p id="é">', 'blog/index.html': '<a name="old"></a>', 'a b#.html': '' }
    const linking = (address, options?) =>
      said({ ...SITE, 'blog/post.html': `<a href="${address}">x</a>` }, options)

    const FINE = `/about.html /about ../about.html?a=1&amp;b /blog /blog/ . ./ post ?page=2 /a%20b%23.html /about#é
      /about#%C3%A9 /blog/#old # #top #0 #/route #!route #:~:text=x /about#é:~:text=x mailto:a@b.c tel:1 javascript:go()
      //example.com/x https://example.com/x /paper.pdf ..\\about.html http:// #_ #?a #tab=2
      *|UNSUB|* {{url}} /u/{{id}}/ #{{id}} \${url} <%=url%> <?=$u?> %%view%% %url% [unsubscribe] [[link]] ##url## -url-
      mailto:?subject=a //localhost/x //nas:8080/x //cdn.example.com/about.html logo@2x.png www.a.pdf
      %7B%7Burl%7D%7D *%7CUNSUB%7C*`
    for (const address of FINE.split(/\s+/))
      it(`accepts ${address}`, async () => expect(await linking(address)).to.eql([]))

    for (const [address, message] of Object.entries({
      '/abuot': 'dead-link: no page has the address "/abuot". Did you mean "/about"?',
      '/about/': 'dead-link: no page has the address "/about/". Did you mean "/about.html"?',
      '/Blog/':
        'dead-link: no page has the address "/Blog/". Did you mean "/blog/"? A server tells capitals from small letters',
      'about.html':
        'dead-link: no page has the address "/blog/about.html", where "about.html" leads. Did you mean "/about.html"?',
      '/gone?u={{id}}': 'dead-link: no page has the address "/gone".',
      '[object Object]':
        'dead-link: no page has the address "/blog/[object Object]", where "[object Object]" leads.',
      '/100%': 'dead-link: no page has the address "/100%".',
      '/blog/#odl':
        'dead-fragment: the page blog/index.html has no element with the id "odl". Did you mean "old"?',
      'tel:': 'empty-address: the href of <a> has nothing after "tel:". Give it an address, or leave it out',
      '//blog/': 'malformed-address: the two slashes of "//blog/" make "blog" a host. Did you mean "/blog/"?',
      '//about.html#é':
        'malformed-address: the two slashes of "//about.html#é" make "about.html" a host. Did you mean "/about.html#é"?',
      'www.a.de/b.html':
        'malformed-address: a browser looks for "www.a.de/b.html" in this site. Did you mean "https://www.a.de/b.html"?',
      'example.com':
        'malformed-address: a browser looks for "example.com" in this site. Did you mean "https://example.com"?',
      'jo@a.de':
        'malformed-address: a browser looks for "jo@a.de" in this site. Did you mean "mailto:jo@a.de"?',
      'file:///a.pdf':
        'malformed-address: "file:///a.pdf" names a file on a disk, which visitors do not have',
      'C:\\a.pdf': 'malformed-address: "C:\\a.pdf" names a file on a disk, which visitors do not have',
      ' ': 'empty-address: the href of <a> is empty. Give it an address, or leave it out',
    }))
      it(`reports "${address}"`, async () => expect(await linking(address)).to.eql([message]))

    it('follows <base>', async () => {
      const html = '<base href="/blog/"><a href="#old"></a><a href="about.html"></a>'
      expect(await said({ ...SITE, 'index.html': html })).to.have.length(1)
      expect(printed()).to.include('"/blog/about.html"')
    })

    it('checks only what lies in the base and is not ignored', async () => {
      const links = [
        '/shop',
        '/shop/about',
        '/other',
        '/shop/api/a/b',
        'https://b.test/shop/x',
        'https://a.test/shop/x',
      ]
      const html = links.map((link) => `<a href="${link}"></a>`).join('')
      expect(
        await said({ ...SITE, 'index.html': html }, { base: 'https://a.test/shop', ignore: '/api/**' }),
      ).to.eql(['dead-link: no page has the address "/shop/x".'])
    })

    const linksTo = (list) =>
      list
        .split(' ')
        .map((link) => `<a href="${link}"></a>`)
        .join('')
    const subjects = (lines) => lines.map((line) => /"(.*?)"/.exec(line)[1])

    it('tells of an address outside the base that the site has inside it, unless that names the host', async () => {
      const html = linksTo('/about /other ../blog/ https://a.test/about')
      expect(await said({ ...SITE, 'index.html': html }, { base: 'https://a.test/shop/' })).to.eql([
        'dead-link: the address "/about" lies outside the site\'s base. Did you mean "/shop/about"?',
        'dead-link: the address "/blog/" lies outside the site\'s base. Did you mean "/shop/blog/"?',
      ])
    })

    for (const ignore of [
      ['/api/**', '!/api/docs/**'],
      ['!/api/docs/**', '/api/**'],
    ])
      it(`takes back what a "!" matches in ${ignore}`, async () => {
        const html = linksTo('/api/x /api/docs/y /gone/')
        expect(subjects(await said({ 'a.html': html }, { ignore }))).to.eql(['/api/docs/y', '/gone/'])
      })

    const REDIRECTS =
      '\ufeff/menu/ /a 301\r\n# /note /a\r\n/old/x /a 410\r\n/old/*\t/a/:splat\r\n/n/:year/caf%C3%A9 /a 302!\r\n/lone\r\n/* /404.html 404'
    for (const where of ['the stream', 'root'])
      it(`is quiet about what _redirects in ${where} serves`, async () => {
        const html = linksTo('/menu /old /old/a/b /n/2020/café/ /note /old/x /n/2020 /lone /older')
        const own = { _redirects: REDIRECTS }
        const lines = await (where === 'root'
          ? said({ 'a.html': html }, { root: folderWith(own) })
          : said({ 'a.html': html, ...own }))
        expect(subjects(lines)).to.eql(['/note', '/old/x', '/n/2020', '/lone', '/older'])
      })

    it('follows url() in styles', async () => {
      const files = {
        'a.html': `<a style="background: url('a.png'), url(is.png)"></a><svg><g id="g" fill="url(#g)" mask="url(#m)"/></svg>
          <style>/* url(no.png) */ @import "b.css"; p { clip-path: url(#elsewhere); src: url(f.svg#font) }</style>`,
        'css/site.css': 'p { background: url(../is.png), url(c.png), url("data:image/png;base64,AA") }',
      }
      const root = folderWith({ 'is.png': '', 'f.svg': '<svg/>' })
      expect(subjects(await said(files, { root }))).to.have.members(['/a.png', 'm', '/b.css', '/css/c.png'])
    })

    it('knows the ids of a sprite', async () => {
      const uses = ['basket', 'bakset', 'svgView(viewBox(0,0,1,1))'].map((id) => `<use href="i.svg#${id}"/>`)
      const files = { 'a.html': `<svg>${uses.join('')}</svg>`, 'i.svg': '<svg><symbol id="basket"/></svg>' }
      expect(await said(files)).to.eql([
        'dead-fragment: the file i.svg has no element with the id "bakset". Did you mean "basket"?',
      ])
    })

    it('ignores a fragment on whichever page it is asked for', async () => {
      expect(await linking('/about#chat', { ignore: '#chat' })).to.eql([])
    })

    it('finds assets, and the ids of other pages, under each root', async () => {
      const root = [
        folderWith({ 'a,b.png': '', 'Logo.png': '' }),
        folderWith({ 'old/index.html': '<p id=x>' }),
        '/none',
      ]
      const html = `<img src="logo.png" srcset="a,b.png 1x,big.png 2x, data:image/png;base64,AA 3x"><video poster="p.png"></video>
        <a href="/old#x"></a><a href="/old/#y"></a><form method="POST" action="/send"></form>
        <template><img src=""></template><meta http-equiv="refresh" content="0; url=/gone">`
      const found = (await said({ 'index.html': html }, { root })).map((line) => /"(.*?)"/.exec(line)[1])
      expect(found).to.have.members(['/logo.png', '/big.png', '/p.png', 'y', '/gone'])
    })
  })

  describe('markup', () => {
    for (const html of [
      '<!doctype html><title>a <b></title><ul><li>a<li>b</ul><p>a<p>b<div></div><dl><dt>a<dd>b</dl></body></html>',
      '<table><tr><td>a<td><p>b<tr><th>c</tbody></table><select><optgroup><option>a<option>b</select><br/><hr>',
      '<svg><title/><svg><path/></svg><g/><style><![CDATA[<a>]]></style><foreignObject><p>a<br></foreignObject></svg>',
      '<script>"</div><p>"</script><textarea><div></textarea><!-- </div> --><p><button><div></div></button></p>',
      '<xml><o:AllowPNG/></xml><v:rect><v:fill/></v:rect><!--[if mso]><table><tr><td><![endif]--><o:p></o:p>',
      '<math><mi><mglyph/></mi><annotation-xml encoding="MathML-Content"><plus/></annotation-xml></math>',
      '<math><annotation-xml encoding="text/html"><input></annotation-xml></math>',
      '<img id="a" src="" data-src="a.png"><noscript><img id="a"></noscript><a href="#a"></a>',
      '<p><select><hr></select></p><frameset><frame></frameset>',
      '<form method="dialog" action="x"></form><meta http-equiv="refresh" content="0; url=">',
      '<p id="{{id}}" {{#if a}} a {{/if}} {{#if b}} b {{/if}}><p id="{{id}}">',
      '<a href="{{ pick link "a>b" }}" title="<%= t("x") %>" class="<?php echo "<b>"; ?>">x</a>',
      '{{#if a}}<div id="a">{{else}}<div id="a">{{/if}}x</div>',
      '{{#a}}<b id="a">{{/a}}{{^a}}<b id="a">{{/a}}x</b>',
      '<div>*|IF:A|*<i id="a"></i></div>*|ELSE:|*<i id="a"></i></div>*|END:IF|*',
      '{% if a > 1 %}<a href="#">{% elsif b %}<a href="#">{% endif %}x</a>',
      '<?php if ($a) { ?><b><?php } else { ?><b><?php } ?>x</b>',
      '%%[ IF @a THEN ]%%<b>%%[ ELSE ]%%<b>%%[ ENDIF ]%%x</b>',
      '<base href="/b/"><svg><g id="g" fill="url(#g)"/><use href="#g"/></svg><p style="behavior:url(#default#VML)">',
      '<p class="a"id="b" x-show="a > b"title="c=" data-a="q=" alt="5\'">',
      '<script type="application/ld+json">{"a": "</p>"}</script><script type="application/json"> </script>',
      '<script type="application/ld+json">{"a": {{ a }}}</script><script>{a}</script>',
      '<p id="a"></p><template><p id="a"></p></template>',
    ])
      it(`accepts ${html}`, async () => expect(await said({ 'a.html': html })).to.eql([]))

    for (const [html, start] of Object.entries({
      '<p id=a><p id=a>': 'duplicate-id: the id "a"',
      '<p class=a data-class=b CLASS=c>': 'duplicate-attribute: <p> has the attribute "class"',
      '<body><main><span></main></body>': 'unclosed-tag: <span> is never closed',
      '<div><script src="//a.test/b" /></div>':
        'unclosed-tag: <script> is never closed. Add </script>, because "/>"',
      '<div><!-- a </div>': 'unclosed-tag: this comment',
      '<b><i></b></i>': 'unclosed-tag: <i> is still open at </b>',
      '<div><section><div></div></div></section></div>': 'stray-end-tag: </div> closes nothing',
      '<p><div></div></p>': 'stray-end-tag: </p> closes nothing, because a paragraph cannot hold <div>',
      '<h1>a</h2>': 'stray-end-tag: </h2> closes nothing. Did you mean </h1>?',
      '<div class="a>\n<p class="b">x</p></div>': 'unclosed-quote: this quote is never closed. Add "',
      "<a href='/x class='b'>x</a>": "unclosed-quote: this quote is never closed. Add '",
      '<div><a title="a a a>x</a></div>': 'unclosed-quote',
      '<div title="a>say "x"</div>': 'unclosed-quote',
      '{{#if a}}<b>x</b>{{/if}}<b>': 'unclosed-tag: <b> is never closed',
      '<code>{{</code><b><code>}}</code>': 'unclosed-tag: <b> is never closed',
      '<div>\n<div>\n</div>': 'unclosed-tag: this <div>, or one inside it, is never closed',
      '<p style="background: url()">': 'empty-address: the style of <p> has an empty url()',
      '<script type="application/ld+json">{"a": 1,}</script>': 'malformed-json',
      'a</br>': 'stray-end-tag: </br> closes nothing, because',
    }))
      it(`reports ${html} once`, async () => {
        expect((await said({ 'a.html': html })).map((line) => line.slice(0, start.length))).to.eql([start])
      })

    for (const [json, start] of Object.entries({
      '[1,\n]': '1:3: malformed-json: this is not valid JSON: no comma may stand before "]"',
      '{"a": 1\n"b": 2}': '2:1: malformed-json: this is not valid JSON: expected ","',
      '{"a": "b\nc"}': '1:7: malformed-json: this is not valid JSON: this string is not closed',
      '// a\n1': '1:1: malformed-json: this is not valid JSON: a comment',
      '[1\n\n': '1:2: malformed-json: this is not valid JSON: expected "]"',
      '': '1:1: malformed-json: this is not valid JSON: expected a value',
    }))
      it(`reports the JSON ${JSON.stringify(json)}`, async () => {
        expect(await said({ 'a.json': json, 'b.webmanifest': '\ufeff{}' })).to.have.length(1)
        expect(printed()).to.include(`a.json:${start}`)
      })

    for (const [xml, reason] of Object.entries({
      '<a><b>R & D</b>\n<b>x;</b></a>': '1:9: malformed-xml: this is not well-formed XML: write "&" as &amp;',
      '<a>&nbsp;</a>': 'no entity &nbsp;',
      '\n<?xml version="1.0"?><a/>': 'must be at the start',
      '<a><b></a>': '<b> is still open',
      '<a><x:b/></a>': 'unbound namespace prefix',
      '<a>\n<b></b>': '1:1: malformed-xml: this is not well-formed XML: unclosed tag: a',
      '<a>\nb\v</a>': '2:2: malformed-xml: this is not well-formed XML: disallowed character',
      '<a/>\nb': '2:1: malformed-xml: this is not well-formed XML: text data outside',
      '': 'root element',
    }))
      it(`reports the XML ${JSON.stringify(xml)}`, async () => {
        const sound = '<!DOCTYPE svg [<!ENTITY a "b">]><svg>&a;<![CDATA[&]]></svg>'
        expect(await said({ 'feed.xml': xml, 'a.svg': sound })).to.have.length(1)
        expect(printed()).to.include(reason)
      })
  })

  describe('as a transform', () => {
    it('passes every kind of file on as it is, and counts each as a part of the site', async () => {
      const { check } = await loadPlugin()
      const other = (at, contents) => new Vinyl({ base: '/site', path: `/site/${at}`, contents })
      const files = [
        page('<a href="null.html#a"></a><a href="stream.html#a"></a><img src="a.png">', { at: 'index.html' }),
        other('null.html', null),
        other('stream.html', Readable.from(['<div>'])),
        other('a.png', Buffer.from([0x89, 0, 0xff])),
      ]
      const before = files.map((file) => ({ ...file }))
      const { files: out, error } = await run(check({ root: '/none', warnings: 'error' }), files)
      expect(error).to.equal(undefined)
      expect(out).to.have.ordered.members(files)
      expect(out.map((file) => ({ ...file }))).to.eql(before)
    })

    it('sets single rules, and takes the names of those of render()', async () => {
      const warnings = { 'dead-link': 'off', 'near-miss': 'error' }
      expect(await said({ 'a.html': '<a href="/x">' }, { warnings })).to.eql([
        'unclosed-tag: <a> is never closed. Add </a>',
      ])
    })

    it('refuses bad options', async () => {
      const { check } = await loadPlugin()
      expect(() => check({ roots: 'dist' } as never)).to.throw('Did you mean "root"?')
      expect(() => check({ ignore: '!/docs/**' })).to.throw('needs a glob for "!/docs/**" to take back from')
      expect(() => check({ base: 'example.com' })).to.throw('"base" must be a path')
      expect(() => check({ warnings: { 'dead-lnik': 'off' } })).to.throw('Did you mean "dead-link"?')
    })

    for (const gulp of Object.values(GULPS))
      for (const [style, joining] of Object.entries(STYLES))
        it(`fails a task of ${gulp} with ${style} once the pages are written`, async function () {
          this.timeout(30_000)
          const code = `${joining}
            const { check } = ${required('gulp-njk/compat')}
            exports.build = () => join(gulp.src('*.njk'), render(), check({ warnings: 'error' }), gulp.dest('out'))`
          const project = gulpProject(gulp, code, { 'a.njk': '<a href="c.html"></a>', 'b.njk': '<b>' })
          const { code: status, output } = await project.run('build')
          expect(status, output).to.equal(1)
          expect(output)
            .to.include('2 checks failed')
            .and.include('a.njk:1:10: dead-link')
            .and.include('in 1 page: b.html')
          expect(project.pages()).to.eql(['a.html', 'b.html'])
        })

    for (const gulp of Object.values(GULPS))
      it(`is heard in ${gulp} though render() fails the same task at its end`, async () => {
        const code = `const { check } = ${required('gulp-njk/compat')}
          const options = { warnings: 'error' }
          exports.build = () => gulp.src('*.njk').pipe(render(options)).pipe(check(options)).pipe(gulp.dest('out'))`
        const project = gulpProject(gulp, code, { 'a.njk': '{% for one in list %}x{% endfor %}<b>' })
        const { code: status, output } = await project.run('build')
        expect(status, output).to.equal(1)
        expect(output).to.include('undefined-list').and.include('unclosed-tag')
      })

    it('has each rule in its reference', () => {
      const reference = readFileSync('docs/reference/check.md', 'utf8')
      for (const { name, about } of CHECK_RULES)
        expect(reference).to.include(`\`${name}\``).and.include(about)
    })
  })
})
