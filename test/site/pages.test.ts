import { expect } from 'chai'
import { rmSync } from 'node:fs'
import { blogWith, faultOf, front, pagesOf } from '../support/blog.js'
import { loadPlugin } from '../support/plugin.js'
import { folderWith } from '../support/streams.js'

const options = { pages: true }
const POSTS = {
  'p/1.njk': front('title: A\ntags: [post, Ink]', 'one'),
  'p/2.njk': front('title: B\ntags: post', 'two'),
  'p/3.njk': front('title: C\ntags: [post, art]', 'three'),
}
const TITLES = ' | map(attribute="data.title") | join'
const index = async (source, more = {}) =>
  (await pagesOf({ ...POSTS, 'index.njk': source }, { ...options, ...more }))['index.html']
const withoutPosts = (pages) =>
  Object.fromEntries(Object.entries(pages).filter(([name]) => !/(^|\/)p\//.test(name)))
const many = (count, source) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`p/${1000 + i}.njk`, source(i)]))

describe('pages', () => {
  it('lists each source in order of path, and marks the current one', async () => {
    expect(
      await index(
        '{% for p in pages %}{{ p.url }} {{ p.output }} {{ p.data.title }} {{ p.current }};{% endfor %}',
      ),
    ).to.equal(
      '/ index.html  true;/p/1.html p/1.html A false;/p/2.html p/2.html B false;/p/3.html p/3.html C false;',
    )
  })

  it('is seen by imported macros, and gives way to data', async () => {
    const files = {
      '/m.njk': '{% macro n() %}{{ pages | length }}{% endmacro %}',
      'a.njk': '{% import "m.njk" as m %}{{ m.n() }}',
    }
    expect(await pagesOf(files, options)).to.eql({ 'a.html': '1' })
    expect(await index('{{ pages }}', { data: { pages: 7 } })).to.equal('7')
  })

  it('leaves its keys as plain data without the option', async () => {
    const files = { 'a.njk': front('permalink: /b/\npaginate: 1', '{{ pages }}{{ permalink }}') }
    expect(await pagesOf(files, { frontMatter: true })).to.eql({ 'a.html': '/b/' })
  })

  it('leaves out drafts, unless asked', async () => {
    const files = { 'a.njk': '{{ pages | length }}', 'b.njk': front('draft: true') }
    expect(await pagesOf(files, options)).to.eql({ 'a.html': '1' })
    expect(await pagesOf(files, { pages: { drafts: true } })).to.eql({ 'a.html': '2', 'b.html': '' })
  })

  it('has tagged, tagNames and adjacent', async () => {
    expect(
      await index(
        `{{ pages | tagged("post")${TITLES} }} {{ pages | tagged("pos") | length }} {{ pages | tagNames }}`,
      ),
    ).to.equal('ABC 0 art,Ink,post')
    const near = (list) =>
      `{% set n = ${list} | adjacent %}{{ n.previous.data.title }}-{{ n.next.data.title }};`
    const layout = ['pages | tagged("post")', 'pages | sort(true, attribute="url")', 'pages.slice(1)']
      .map(near)
      .join('')
    expect(
      Object.values(await pagesOf({ ...POSTS, '/l.njk': layout }, { ...options, layout: 'l.njk' })),
    ).to.eql(['-B;B-;-;', 'A-C;C-A;-C;', 'B-;-B;B-;'])
  })

  it('selects by what differs from reader to reader', async () => {
    const source =
      '{{ (pages | selectattr("current") | first).url }} {{ pages | selectattr("data.title") | length }}'
    expect(await pagesOf({ 'a.njk': source, 'b.njk': front('title: B', source) }, options)).to.eql({
      'a.html': '/a.html 1',
      'b.html': '/b.html 1',
    })
  })

  it('reads the data of each post once, however many ask for their neighbours', async () => {
    let reads = 0
    const fileData = () => ({
      tags: { toString: () => (reads++, 'post') },
      date: { valueOf: () => (reads++, 1) },
    })
    const source =
      '{{ (pages | tagged("post") | sort(attribute="data.date") | reverse | adjacent).next.url }}'
    expect(
      (
        await pagesOf(
          many(400, () => source),
          { ...options, fileData },
        )
      )['p/1001.html'],
    ).to.equal('/p/1000.html')
    expect(reads).to.be.below(400 * 8)
  })

  it('keeps what one page does to it from the others', async () => {
    const show = `{{ pages | tagged("post")${TITLES} }}{{ pages | tagged("new") | length }}`
    const spoil = '{% do pages[2].data.tags.push("new") %}{% do pages | spoil %}'
    const filters = { spoil: (pages) => void (pages.reverse()[1].data.title = 'X') }
    const files = {
      ...POSTS,
      'a.njk': `${show}{% do (pages | tagged("post")).pop() %}`,
      'b.njk': `${spoil}${show}`,
      'z.njk': show,
    }
    expect(withoutPosts(await pagesOf(files, { ...options, filters }))).to.eql({
      'a.html': 'ABC0',
      'b.html': 'XBA1',
      'z.html': 'ABC0',
    })
  })

  it('drops a source that fails, and goes on with keepGoing', async () => {
    const { pages, error } = await blogWith(
      { 'a.njk': '{{ pages | length }}', 'b.njk': front('permalink: ../x'), 'c.njk': front('a: [') },
      { ...options, keepGoing: true },
    ).build()
    expect(pages).to.eql({ 'a.html': '1' })
    expect(error.message).to.contain('2 pages failed')
  })

  it('lists the pages of expand', async () => {
    const expand = (file) =>
      file.stem === 'item'
        ? [1, 2].map((n) => ({ path: `${n}.html`, data: { n, draft: n === 2 } }))
        : undefined
    const files = {
      'a.njk': '{{ pages[1].url }} {{ pages[1].data.n }} {{ pages[1].content }}',
      'item.njk': front('permalink: /n/{{ n }}/', '#{{ n }}'),
    }
    expect(await pagesOf(files, { ...options, expand })).to.eql({
      'a.html': '/n/1/ 1 #1',
      'n/1/index.html': '#1',
    })
  })

  it("holds the current locale's", async () => {
    const po =
      'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "post"\nmsgstr "wpis"\n'
    const files = {
      'index.njk': front(
        'paginate: { over: pages.slice(1), size: 1 }',
        '{% set p = pagination.items[0] %}{{ p.url }} {{ p.content }} {{ file.alternates[1].url }}',
      ),
      'p/a.njk': front('permalink: /p/{{ _("post") }}/', '{{ _("post") }} {{ "2026-03-01" | date }}'),
      'p/b.njk': '{{ locale }}',
    }
    expect(
      withoutPosts(await pagesOf(files, { ...options, i18n: { catalogs: folderWith({ 'pl.po': po }) } })),
    ).to.eql({
      'index.html': '/p/post/ post March 1, 2026 /pl/',
      'page/2/index.html': '/p/b.html en /pl/page/2/',
      'pl/index.html': '/pl/p/wpis/ wpis 1 marca 2026 /pl/',
      'pl/page/2/index.html': '/pl/p/b.html pl /pl/page/2/',
    })
  })
})

for (const [kind, pass] of Object.entries({ sync: (x) => x, async: async (x) => x })) {
  describe(`the content of pages, with ${kind} filters`, () => {
    const feed = '{% for p in pages | tagged("post") %}{{ p.content }}{% endfor %}'
    const settings = { ...options, filters: { pass } }

    it('is the page without its layout and blocks', async () => {
      const files = {
        '/l.njk': '<{% block t %}{% endblock %}{% block content %}{{ content }}{% endblock %}>',
        'a.md': front(
          'tags: post',
          '{% block t %}T{% endblock %}*{{ file.url | pass }}* {{ pages[0].current }}',
        ),
        'b.njk': front('tags: post', '{% extends "l.njk" %}{% block content %}b{% endblock %}'),
        'feed.njk': feed,
      }
      expect((await pagesOf(files, { ...settings, markdown: true, layout: 'l.njk' }))['feed.html']).to.equal(
        '<<p><em>/a.html</em> true</p>\nb>',
      )
    })

    it('is rendered once for all its readers, and not at all without one', async () => {
      let count = 0
      const files = { ...many(30, (i) => front('tags: post', `{{ ${i % 10} | pass | counted }}`)) }
      const filters = { pass, counted: (x) => (count++, x) }
      await pagesOf({ ...files, 'a.njk': '{{ pages | length }}' }, { ...options, filters })
      expect(count).to.equal(30)
      const pages = await pagesOf({ ...files, 'a.njk': feed, 'z.njk': feed }, { ...options, filters })
      expect([pages['a.html'], pages['z.html'], count]).to.eql([
        '0123456789'.repeat(3),
        '0123456789'.repeat(3),
        90,
      ])
    })

    it('neither sees nor changes the data of its reader', async () => {
      const files = {
        'a.njk': front('own: []', `{{ own.push(1) }}{{ list.push(1) }}${feed}{{ list | length }}`),
        'b.njk': `${feed}{{ list | length }}`,
        'c.njk': front('tags: post', '({{ list.push(1) | pass }})'),
      }
      expect(await pagesOf(files, { ...settings, data: { list: [] } })).to.eql({
        'a.html': '11(1)1',
        'b.html': '(1)0',
        'c.html': '(1)',
      })
      expect(
        (await pagesOf({ ...files, 'a.njk': '' }, { ...settings, data: { list: [] } }))['b.html'],
      ).to.equal('(1)0')
    })

    it('is an error for a page that needs its own, also by way of another', async () => {
      expect(await faultOf({ 'a.njk': '\n\n{{ pages[0].content }}' }, settings)).to.match(
        /^a.njk:3:\d+: the content of a.njk is needed/,
      )
      const files = { 'a.njk': '{{ pages[1].content }}', 'b.njk': '\n{{ pages[0].content | trim }}' }
      expect(await faultOf(files, settings)).to.match(/^[ab].njk:\d:\d+: the content of [ab].njk is needed/)
    })

    it('shows a fault in the file that has it', async () => {
      expect(
        await faultOf({ 'a.njk': feed, 'b.njk': front('tags: post', '{{ nope() }}') }, settings),
      ).to.match(/^b.njk:4:\d+: cannot call "nope"/)
    })
  })
}

describe('permalink and paginate', () => {
  const site = async (name, keys, body = '', more = {}) =>
    withoutPosts(await pagesOf({ ...POSTS, [name]: front(keys, body) }, { ...options, ...more }))
  const over = `over: "pages | tagged('post')"`

  it('moves a page, and file.url with it', async () => {
    expect(
      await site(
        'x/a.njk',
        'title: Crème Brûlée\npermalink: /blog/{{ title | slugify }}/',
        '{{ file.url }} {{ file.root }}',
      ),
    ).to.eql({ 'blog/creme-brulee/index.html': '/blog/creme-brulee/ ../../' })
    expect(
      await site('x/a.njk', 'n: a&b\npermalink: "{{ n | late }}.xml"', '', {
        filters: { late: async (x) => x },
      }),
    ).to.have.keys('a&b.xml')
    expect(await site('x/a.njk', 'permalink: /')).to.have.keys('index.html')
  })

  it('makes a page for each slice', async () => {
    const body = `{% set p = pagination %}{{ p.items${TITLES} }} {{ p.number }}/{{ p.count }} {{ p.previous }} {{ p.next }} {{ p.urls }}`
    expect(await site('news.njk', `paginate: { ${over}, size: 2 }`, body)).to.eql({
      'news.html': 'AB 1/2  /news/page/2/ /news.html,/news/page/2/',
      'news/page/2/index.html': 'C 2/2 /news.html  /news.html,/news/page/2/',
    })
  })

  it('follows a permalink, whether or not it has the number', async () => {
    const paginate = `paginate: { ${over}, size: 2 }`
    expect(await site('a.njk', `${paginate}\npermalink: /n/{{ pagination.number }}/`)).to.have.keys(
      'n/1/index.html',
      'n/2/index.html',
    )
    expect(await site('a.njk', `${paginate}\npermalink: /n/`)).to.have.keys(
      'n/index.html',
      'n/page/2/index.html',
    )
    expect(await site('a.njk', `${paginate}\npermalink: map.xml`)).to.have.keys('map.xml', 'map-2.xml')
  })

  it('makes one page for an empty list, and none for its items', async () => {
    expect(await site('a.njk', 'paginate: { over: "[]", size: 2 }', '{{ pagination.count }}')).to.eql({
      'a.html': '1',
    })
    expect(await site('a.njk', 'paginate: { over: "[]", as: x }')).to.eql({})
  })

  it('makes a page for each item, and lists the source once', async () => {
    expect(
      await site(
        'tags.njk',
        'paginate: { over: pages | tagNames, as: tag }',
        '{{ tag }} {{ pages | length }} {{ pages[3].url }} {{ pages[3].current }}',
      ),
    ).to.eql({
      'tags/art/index.html': 'art 4 /tags/art/ true',
      'tags/ink/index.html': 'Ink 4 /tags/art/ true',
      'tags/post/index.html': 'post 4 /tags/art/ true',
    })
  })

  it('goes over data, as an async filter leaves it', async () => {
    const more = {
      data: { all: [{ name: 'B' }, { name: 'A' }] },
      filters: { flip: async (list) => list.reverse() },
    }
    expect(
      await site(
        'index.njk',
        'paginate: { over: all | flip, as: one }',
        '{{ pagination.number }}{{ one.name }}{{ all[0].name }}',
        more,
      ),
    ).to.eql({ 'a/index.html': '1AB', 'b/index.html': '2BB' })
  })

  const faults = {
    'draft: maybe': /^z.njk:2:1: "draft" must be true or false, not "maybe"/,
    'a: 1\npermalink: /a/../../b': /^z.njk:3:1: .* leaves the output folder/,
    'permalink: true': /^z.njk:2:1: "permalink" must be a path/,
    'permalink: https://blog.example/': /^z.njk:2:1: a permalink is a path/,
    'permalink: /{{ titel | slugify }}/': /^z.njk:2:1: permalink: slugify takes text, not undefined/,
    'permalink: /{{ a': /^z.njk:2:1: permalink: .*never closed/,
    'permalink: /p/1.html': /^z.njk:2:1: two pages have the output path p.1.html: p.1.njk and z.njk/,
    'paginate: 3': /^z.njk:2:1: "paginate" must be an object/,
    'paginate:\n  over: pages\n  sise: 1': /^z.njk:4:3: "paginate" has no key "sise".*"size"/,
    'paginate: { over: pages }': /^z.njk:2:1: "paginate" takes either/,
    'paginate: { over: pages, size: 0 }': /^z.njk:2:26: "paginate.size" must be a whole number/,
    'paginate: { over: posts, size: 1 }':
      /^z.njk:2:13: "paginate.over" must give a list, but gives undefined/,
    'paginate: { over: pages | taged(1), size: 1 }':
      /^z.njk:2:13: paginate.over: filter not found: taged.*"tagged"/,
    'paginate: { over: [C, C++], as: tag }': /^z.njk:2:1: two pages .*: the tag "C" and the tag "C\+\+"/,
  }
  for (const [keys, pattern] of Object.entries(faults))
    it(`reports ${JSON.stringify(keys)} at its key`, async () =>
      expect(await faultOf({ ...POSTS, 'z.njk': front(keys) }, options)).to.match(pattern))
})

describe('a blog with a cache', () => {
  const post = (title, body = 'text') => front(`title: ${title}\ntags: post`, body)
  const FILES = {
    '/post.njk':
      '{{ title }}{{ by }}{{ "2026-03-01" | date }}{{ content }}{{ (pages | tagged("post") | adjacent).next.data.title }}',
    '/note.njk': 'note',
    'p/_data.yaml': 'layout: post.njk',
    'p/1.md': post('A'),
    'p/2.md': post('B'),
    'p/4.md': post('D', '{% include "note.njk" %}'),
    'about.md': 'about',
    'feed.njk': '{% for p in pages | tagged("post") %}{{ p.content }}{% endfor %}',
    'index.njk': front(
      `paginate: { over: "pages | tagged('post')", size: 3 }`,
      `{{ pagination.items${TITLES} }}`,
    ),
  }
  const ALL = { ...options, layout: true, markdown: true, folderData: true }

  it('emits just the pages whose bytes change, as a clean build makes them', async () => {
    const blog = blogWith(FILES, ALL)
    const cache = (await loadPlugin()).createCache()
    const written = {}
    const changed = async (edits) => {
      blog.write(edits)
      const { pages } = await blog.build({ cache, changedOnly: true })
      expect(Object.assign(written, pages)).to.include((await blog.build()).pages)
      return Object.keys(pages).join(' ').replaceAll('.html', '')
    }
    await changed({})
    expect(await changed({})).to.equal('')
    expect(await changed({ 'p/2.md': post('B', 'new') })).to.equal('feed p/2')
    expect(await changed({ 'p/2.md': post('X', 'new') })).to.equal('index p/1 p/2')
    expect(await changed({ 'p/3.md': post('C') })).to.equal('feed index page/2/index p/2 p/3')
    expect(await changed({ '/note.njk': 'other' })).to.equal('feed p/4')
    expect(await changed({ '_data.yaml': 'locale: de' })).to.equal('p/1 p/2 p/3 p/4')
    rmSync(blog.at('p/4.md'))
    expect(await changed({})).to.equal('feed p/3')
    expect(cache.dependentsOf(blog.at('p/1.md')))
      .to.include(blog.at('index.njk'))
      .and.not.include(blog.at('about.md'))
  })

  it('renders no other post again for a change to the text of one', async () => {
    const blog = blogWith(FILES, ALL)
    const cache = (await loadPlugin()).createCache()
    const made = async () => (
      await blog.build({ cache }),
      ['1', '2'].map((name) => cache.pages.get(blog.at(`p/${name}.html`)).read)
    )
    const before = await made()
    blog.write({ 'p/2.md': post('B', 'new') })
    expect((await made()).map((page, i) => page === before[i])).to.eql([true, false])
  })
})
