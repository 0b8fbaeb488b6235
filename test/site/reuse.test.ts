import { expect } from 'chai'
import { inspect } from 'node:util'
import { blogWith, front } from '../support/blog.js'
import { catalogOf, rebuilder } from '../support/rebuilds.js'

describe('a rebuild', () => {
  for (const [rule, body] of Object.entries({
    'numbers-as-text': '{{ pages | selectattr("data.price") | sum(attribute="data.price") }}',
    'near-miss': '{% for p in pages %}{{ p.data.title.lenght }}{% endfor %}',
    'missing-key': '{{ pages | sort(attribute="data.title.name") | length }}',
  })) {
    it(`gives ${rule} for the texts of an entry, as a clean build does`, async () => {
      const files = {
        'a.njk': front('title: a\nprice: "100"', body),
        'b.njk': front('title: b\nprice: "29"'),
      }
      const rendered = await rebuilder(blogWith(files, { pages: true }))
      expect(String(rendered.last.printed)).to.contain(rule)
    })
  }

  it('renders only the pages that hold a custom tag', async () => {
    let stamp = 0
    const parse = (parser, nodes) => {
      parser.advanceAfterBlockEnd(parser.nextToken().value)
      return new nodes.Output(0, 0, [new nodes.TemplateData(0, 0, `at ${stamp}`)])
    }
    const blog = blogWith(
      {
        '/part.njk': '{%-\n stamp %}',
        'own.njk': '{% stamp %}',
        'including.njk': '{% include "part.njk" %}',
        'prose.njk': '{% set stamps = 1 %}a stamp',
      },
      { extensions: { stamp: { tags: ['stamp'], parse } } },
    )
    const rendered = await rebuilder(blog)
    stamp++
    expect(await rendered({})).to.equal('including own')
  })

  it('renders every page while an extension may rewrite any', async () => {
    let word = 'a'
    const blog = blogWith({ 'a.njk': 'WORD' })
    const extensions = { words: { preprocess: (text) => text.replace('WORD', word) } }
    const rendered = await rebuilder(blog)
    expect(await rendered({}, { extensions })).to.equal('a')
    word = 'b'
    expect(await rendered({}, { extensions })).to.equal('a')
  })

  it('renders only the pages whose translation or whose link to a locale has changed', async () => {
    const blog = blogWith({
      '/po/de.po': catalogOf({ Hi: 'Hallo', Bye: 'Ade' }),
      'hi.njk': '{{ _("Hi") }}{{ _("Unlisted") }}',
      'bye.njk': '{% trans %}Bye{% endtrans %}',
      'link.njk': '{{ "/bye.html" | localeUrl }}',
    })
    const i18n = { catalogs: blog.at('/po'), localeFiles: true }
    const rendered = await rebuilder(blog, { i18n, pages: true })
    expect(await rendered({})).to.equal('')
    expect(await rendered({ '/po/de.po': catalogOf({ Hi: 'Hallo', Bye: 'Tschau' }) })).to.equal('de/bye')
    expect(await rendered({ 'bye.de.njk': front('permalink: ade.html') })).to.equal('bye de/ade de/link')
  })

  it("keeps Markdown's HTML only while no code of the user's makes it", async () => {
    let theme = 'dark'
    const blog = blogWith({ 'a.md': '# A\n\n"b"\n\n```\nc\n```' }, { markdown: true })
    const rendered = await rebuilder(blog)
    expect(await rendered({}, { markdown: { typographer: true } })).to.equal('a')
    for (const markdown of [() => theme, { highlight: () => theme }])
      for (theme of ['dark', 'light']) expect(await rendered({}, { markdown })).to.equal('a')
  })

  it('gives each build data files and front matter that no earlier one has changed', async () => {
    const taken = []
    const blog = blogWith(
      {
        '/data/site.yaml': 'list: [1]',
        'a.njk': front('own: [2]', '{{ site.list | take }}{{ own | take }}'),
      },
      { frontMatter: true, filters: { take: (list) => (taken.push(list), `${list}`) } },
    )
    const rendered = await rebuilder(blog, { dataDir: blog.at('/data') })
    for (const list of taken) list.push('late')
    expect(await rendered({})).to.equal('a')
  })
})

describe('a rebuild of pages that read the list', () => {
  const post = (title, more = '') => front(`title: ${title}\ntags: post\nlayout: post.njk\n${more}`)
  const siteWith = (files, options = {}) =>
    rebuilder(
      blogWith(
        {
          '/post.njk': '{{ (pages | tagged("post") | adjacent).next.data.title }}',
          ...Object.fromEntries([...'abcd'].map((name) => [`${name}.md`, post(name)])),
          ...files,
        },
        { pages: true, layout: true, markdown: true, ...options },
      ),
    )

  it('renders only those that read an edited title', async () => {
    const rendered = await siteWith({
      'urls.njk': '{% for p in pages %}{{ p.url }}{{ p.data.layout }}{% endfor %}',
      'dump.njk': '{{ pages | dump }}',
      'index.njk': front(
        `paginate: { over: "pages | tagged('post')", size: 2 }`,
        '{% for p in pagination.items %}{{ p.data.title }}{% endfor %}',
      ),
    })
    expect(await rendered({})).to.equal('')
    expect(await rendered({ 'd.md': post('x') })).to.equal('c d dump page/2/index')
  })

  it('renders each that takes a result which was worked out from the title once', async () => {
    const first = '{{ (pages | tagged("post") | sort(attribute="data.title") | first).url }}'
    const rendered = await siteWith({ 'one.njk': first, 'two.njk': first })
    expect(await rendered({ 'a.md': post('z') })).to.equal('a one two')
  })

  it('notices any title of a list that is too long to note page by page', async () => {
    const posts = Object.fromEntries(
      Array.from({ length: 210 }, (_, n) => [`n${n}.md`, front(`title: t${n}`)]),
    )
    const rendered = await siteWith({
      ...posts,
      'all.njk': '{% for p in pages %}{{ p.data.title }}{% endfor %}',
    })
    expect(await rendered({ 'n99.md': front('title: last') })).to.equal('all n99')
  })

  it('notices a key that was looked for in vain', async () => {
    const rendered = await siteWith({ 'nav.njk': '{% for p in pages %}{{ p.data.label }}{% endfor %}' })
    expect(await rendered({ 'a.md': post('a', 'label: A') })).to.include('nav')
  })

  it("gives the user's code ordinary data, and sets back what that does to it", async () => {
    const filters = {
      retitle: (pages) => pages.map(({ data }) => (data.title += '!')).join(),
      show: ({ data }) => inspect(data) + JSON.stringify(structuredClone(data)),
    }
    const rendered = await siteWith({ '0.njk': '{{ pages | retitle }}{{ pages[1] | show }}' }, { filters })
    expect(await rendered({ 'd.md': post('x') })).to.equal('0 c d')
  })
})
