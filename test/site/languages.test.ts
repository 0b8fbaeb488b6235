import { expect } from 'chai'
import { blogWith, faultOf, front, pagesOf } from '../support/blog.js'
import { catalogOf, rebuilder } from '../support/rebuilds.js'
import { folderWith } from '../support/streams.js'

const LINKS = '{{ file.alternates | rejectattr("current") | join(",", "url") }}'

function inLocales(locales: string[], i18n = {}) {
  const catalogs = folderWith(Object.fromEntries(locales.map((name) => [`${name}.po`, catalogOf({})])))
  return { pages: true, i18n: { catalogs, ...i18n } }
}

describe('a site in several languages', () => {
  // Each build ends with the counts of its catalogs.
  const { log } = console
  beforeEach(() => void (console.log = () => {}))
  afterEach(() => void (console.log = log))

  for (const localeFiles of [false, true]) {
    describe(`pairs the pages of paginate (localeFiles: ${localeFiles})`, () => {
      const GOODS = 'paginate: { over: "goods[locale]", as: item }'
      /** Where each English page links to. */
      async function linksOf(goods, keys = GOODS, files = {}) {
        const options = { ...inLocales(['de'], { localeFiles }), data: { goods } }
        const pages = await pagesOf({ 'g.njk': front(keys, LINKS), ...files }, options)
        return Object.entries(pages).flatMap(([name, text]) =>
          name.startsWith('g') ? `${name.replace('index.html', '')} ${text}`.trim() : [],
        )
      }

      it('by id, and otherwise not at all', async () => {
        const en = [{ id: 1, slug: 'apple' }, { id: 2, slug: 'plum' }, { slug: 'fig' }]
        const de = [{ id: '2', slug: 'pflaume' }, { id: 1, slug: 'apfel' }, { slug: 'birne' }]
        expect(await linksOf({ en, de })).to.eql([
          'g/apple/ /de/g/apfel/',
          'g/plum/ /de/g/pflaume/',
          'g/fig/',
        ])
      })

      it('by the same object or an equal one, whatever ids they share', async () => {
        const [a, b] = [
          { id: 1, slug: 'a', price() {} },
          { id: 1, slug: 'b' },
        ]
        expect(await linksOf({ en: [a, b], de: [{ ...b }, a] })).to.eql(['g/a/ /de/g/a/', 'g/b/ /de/g/b/'])
      })

      it('by text in any case, though a permalink differs', async () => {
        const keys = `${GOODS}\npermalink: /g/{{ pagination.number }}/`
        expect(await linksOf({ en: ['rye', 'oat', 'a', 'A'], de: ['A', 'a', 'Rye'] }, keys)).to.eql([
          'g/1/ /de/g/3/',
          'g/2/',
          'g/3/ /de/g/2/',
          'g/4/ /de/g/1/',
        ])
      })

      it('by the page that an entry stands for', async () => {
        const keys = `paginate: { over: "pages | tagged('x') | sort(locale == 'de', false, 'data.title')", as: item }`
        const files = { 'a.njk': front('title: A\ntags: x'), 'b.njk': front('title: B\ntags: x') }
        expect(await linksOf({}, keys, files)).to.eql(['g/a/ /de/g/a/', 'g/b/ /de/g/b/'])
      })

      it("by number within one item's slices", async () => {
        const keys = 'paginate: { over: "goods[locale]", as: item, items: item.list, size: 1 }'
        const en = [{ id: 'a', list: [1, 2, 3] }]
        const de = [
          { id: 'b', list: [1] },
          { id: 'a', list: [4, 5] },
        ]
        expect(await linksOf({ en, de }, keys)).to.eql([
          'g/a/ /de/g/a/',
          'g/a/page/2/ /de/g/a/page/2/',
          'g/a/page/3/',
        ])
      })

      it('by item where a permalink names a slice of one', async () => {
        const keys = 'paginate: { over: "goods[locale]", size: 1 }\npermalink: /g/{{ pagination.items[0] }}/'
        expect(await linksOf({ en: ['a', 'b'], de: ['c', 'a'] }, keys)).to.eql(['g/a/ /de/g/a/', 'g/b/'])
      })
    })
  }

  it("pairs the items of a locale's own file, and leads localeUrl there, also from a cache", async () => {
    const goods = (list) => front(`paginate: { over: ${list}, as: item }`, LINKS)
    const files = {
      'g.njk': goods('[{ id: 1, slug: apple }]'),
      'g.de.njk': goods('[{ id: 2, slug: birne }, { id: 1, slug: apfel }]'),
      'i.njk': '{{ "/g/apple/" | localeUrl }}',
    }
    const rendered = await rebuilder(blogWith(files, inLocales(['de'], { localeFiles: true })))
    const links = () => ['g/apple/index.html', 'de/i.html'].map((name) => rendered.last.pages[name])
    expect(links()).to.eql(['/de/g/apfel/', '/de/g/apfel/'])
    await rendered({ 'g.de.njk': goods('[{ id: 2, slug: birne }, { id: 3, slug: apfel }]') })
    expect(links()).to.eql(['', '/g/apple/'])
  })

  it('follows a permalink with localeUrl, though the first source writes nothing', async () => {
    const files = {
      'a.njk': front('permalink: false'),
      'b.njk': front('permalink: /b-{{ locale }}/'),
      'c.njk': '{{ "/b-en/" | localeUrl }}',
    }
    expect((await pagesOf(files, inLocales(['de'])))['de/c.html']).to.equal('/de/b-de/')
  })

  describe('makes the files of the top once', () => {
    const TOP = ['robots.txt', 'CNAME', '_redirects', '.htaccess', 'ads.txt', '.well-known/security.txt']
    const OTHERS = ['admin/.htaccess', 'docs/robots.txt', 'sitemap.xml']
    const path = (locale, page) => `${locale}/${page}`

    for (const pages of [false, true]) {
      it(`by their names, whatever i18n.path says (pages: ${pages})`, async () => {
        const files = Object.fromEntries(
          [...TOP, ...OTHERS].map((name) => [`${name}.njk`, `{{ locale }}${LINKS}`]),
        )
        const built = await pagesOf(files, { ...inLocales(['de'], { path }), pages, ext: '' })
        expect(built).to.have.keys(...TOP, ...OTHERS.flatMap((name) => [`en/${name}`, `de/${name}`]))
        expect(TOP.map((name) => built[name])).to.eql(TOP.map(() => 'en'))
      })
    }

    it("by a permalink, with that address in each locale's list", async () => {
      const files = { 'a.njk': '{{ pages[1].url }}', 'r.njk': front('permalink: /robots.txt') }
      expect(await pagesOf(files, inLocales(['de']))).to.eql({
        'a.html': '/robots.txt',
        'de/a.html': '/robots.txt',
        'robots.txt': '',
      })
    })

    it('and refuses a second one for a locale', async () => {
      const files = { 'r.njk': front('permalink: /robots.txt'), 'r.de.njk': 'de' }
      expect(await faultOf(files, inLocales(['de'], { localeFiles: true }))).to.contain(
        'two pages have the output path robots.txt',
      )
    })
  })

  for (const keys of [
    'permalink: /de/about/',
    'permalink: /{{ locale }}/',
    'permalink: /de/{{ x }}/\npaginate: { over: [a], as: x }',
    'computed: { permalink: "{{ locale }}/a.html" }',
  ]) {
    it(`refuses the locale's folder twice: ${keys.split('\n')[0]}`, async () => {
      expect(await faultOf({ 'a.njk': front(keys) }, { ...inLocales(['de']), computed: true })).to.match(
        /^a.njk:2:\d+: this permalink gives de\/de\/.* Leave "de\/" out/,
      )
    })
  }

  it('takes a permalink that only looks so, or whose folder i18n.path does not add', async () => {
    expect(await pagesOf({ 'a.njk': front('permalink: /design/de/') }, inLocales(['de']))).to.have.keys(
      'design/de/index.html',
      'de/design/de/index.html',
    )
    const options = inLocales(['de'], { path: (_, page) => page })
    expect(await pagesOf({ 'a.njk': front('permalink: /{{ locale }}/') }, options)).to.have.keys(
      'en/index.html',
      'de/index.html',
    )
  })

  it('gives pages and macros a language tag, and dates for a locale that Intl refuses', async () => {
    const files = {
      '/m.njk': '{% macro tag() %}{{ languageTag }}{% endmacro %}',
      'a.njk': '{% import "m.njk" as m %}{{ m.tag() }} {{ "2026-03-01" | date }}',
    }
    expect(await pagesOf(files, inLocales(['pt_BR', 'pt_PT_ao90', 'x-pirate']))).to.eql({
      'a.html': 'en March 1, 2026',
      'pt_BR/a.html': 'pt-BR 1 de março de 2026',
      'pt_PT_ao90/a.html': 'pt-PT 1 de março de 2026',
      'x-pirate/a.html': 'x-pirate March 1, 2026',
    })
  })

  describe('orders text', () => {
    const POSTS = Object.fromEntries(
      ['Zebra', 'äpple', 'bok', '1984'].map((word, n) => [
        `p/${n}.njk`,
        front(`title: ${word}\ntags: ${word}`),
      ]),
    )
    const titles = (args = '') =>
      `{{ pages | sort(${args}attribute="data.title") | map(attribute="data.title") | select | join(" ") }}`
    const BOTH = `{{ pages | tagNames | join(" ") }}; ${titles()}`
    const [USUAL, SWEDISH] = ['1984 äpple bok Zebra', '1984 bok Zebra äpple'].map(
      (text) => `${text}; ${text}`,
    )

    it("as each page's language does", async () => {
      const pages = await pagesOf({ ...POSTS, 'i.njk': BOTH }, inLocales(['sv', 'pt_PT_ao90']))
      expect([pages['i.html'], pages['sv/i.html'], pages['pt_PT_ao90/i.html']]).to.eql([
        USUAL,
        SWEDISH,
        USUAL,
      ])
    })

    it('by the variable locale or else as English does, also from a cache', async () => {
      const files = { ...POSTS, 'a.njk': BOTH, 'b.njk': front('locale: sv', BOTH) }
      const rendered = await rebuilder(blogWith(files, { pages: true }), { data: {} })
      expect(rendered.last.pages).to.include({ 'a.html': USUAL, 'b.html': SWEDISH })
      expect(await rendered({}, { data: { locale: 'sv' } })).to.equal('a b')
      expect(rendered.last.pages['a.html']).to.equal(SWEDISH)
    })

    it('backwards, and by code where case counts or the list is not of entries', async () => {
      const body = `${titles('reverse=true, ')}; ${titles('case_sensitive=true, ')}; {{ pages | tagNames | sort | join(" ") }}`
      const words = { ...POSTS, 'p/3.njk': '' }
      expect((await pagesOf({ ...words, 'i.njk': body }, { pages: true }))['i.html']).to.equal(
        'Zebra bok äpple; Zebra bok äpple; bok Zebra äpple',
      )
    })
  })
})
