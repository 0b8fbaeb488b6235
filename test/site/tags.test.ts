import { expect } from 'chai'
import fc from 'fast-check'
import { blogWith, faultOf, front, pagesOf } from '../support/blog.js'
import { fuzzSettings } from '../support/engines.js'
import { rebuilder } from '../support/rebuilds.js'
import { catchWarnings } from '../support/warnings.js'

const options = { pages: true }
const postsWith = (tags: string[]) =>
  Object.fromEntries(tags.map((one, n) => [`p/${n}.njk`, front(`title: T${n}\ntags: ${one}`)]))
const withoutPosts = (pages) =>
  Object.fromEntries(Object.entries(pages).filter(([name]) => !name.startsWith('p/')))

describe('tags that differ only in case', () => {
  const printed = catchWarnings()
  const COUNTS = '{% for tag in pages | tagNames %}{{ tag }}={{ pages | tagged(tag) | length }} {% endfor %}'

  it('are one tag, spelt as most pages do, in any order of the files', async () => {
    const tags = ['[Rye, CSS]', '[rye, CSS]', '[css, Été]', '["e\u0301te\u0301", İzmir]', '[izmir, oat, OAT]']
    await fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(tags, { minLength: tags.length }), async (order) => {
        const pages = await pagesOf({ ...postsWith(order), 'i.njk': COUNTS }, options)
        expect(pages['i.html'].normalize()).to.equal('CSS=3 été=2 izmir=2 oat=1 rye=2 ')
      }),
      fuzzSettings(8),
    )
  })

  it('are found by any spelling, with no warning', async () => {
    const files = {
      ...postsWith(['Bread', '2026']),
      'i.njk': '{{ pages | tagged("BREAD") | length }}{{ pages | tagged("2026") | length }}',
    }
    expect((await pagesOf(files, { ...options, warnings: 'error' }))['i.html']).to.equal('11')
  })

  it('are suggested as a page spells them', async () => {
    await pagesOf({ ...postsWith(['Bread']), 'i.njk': '{{ pages | tagged("BREADS") | length }}' }, options)
    expect(printed()).to.contain('no page has the tag "BREADS". Did you mean "Bread"?')
  })
})

describe("each item's list in slices", () => {
  const POSTS = postsWith(['rye', '[Rye, oat]', 'rye'])
  const PAGINATE = 'paginate: { over: pages | tagNames, as: tag, items: pages | tagged(tag), size: 2 }'
  const BODY =
    '{% set p = pagination %}{{ tag }} {{ p.items | join("", "url") }} {{ p.number }}/{{ p.count }} <{{ p.previous }} >{{ p.next }} {{ p.urls }}'
  const site = async (keys, body = '', more = {}) =>
    withoutPosts(
      await pagesOf({ ...POSTS, 'tags.njk': front(keys, body), ...more }, { ...options, computed: true }),
    )

  it('gives each item a pagination of its own, and the entry all addresses', async () => {
    expect(await site(PAGINATE, BODY, { 'z.njk': '{{ pages[3].urls }}' })).to.eql({
      'tags/oat/index.html': 'oat /p/1.html 1/1 < > /tags/oat/',
      'tags/rye/index.html': 'rye /p/0.html/p/1.html 1/2 < >/tags/rye/page/2/ /tags/rye/,/tags/rye/page/2/',
      'tags/rye/page/2/index.html': 'rye /p/2.html 2/2 </tags/rye/ > /tags/rye/,/tags/rye/page/2/',
      'z.html': '/tags/oat/,/tags/rye/,/tags/rye/page/2/',
    })
  })

  for (const [keys, paths] of Object.entries({
    'permalink: /on/{{ tag }}/': 'on/oat/index.html on/rye/index.html on/rye/page/2/index.html',
    'permalink: /{{ tag }}-{{ pagination.number }}.html': 'oat-1.html rye-1.html rye-2.html',
    'permalink: /{{ tag }}.xml': 'oat.xml rye.xml rye-2.xml',
    'computed: { permalink: "/{{ tag }}.html" }': 'oat.html rye.html rye/page/2/index.html',
  })) {
    it(`follows ${keys}`, async () => {
      expect(await site(`${PAGINATE}\n${keys}`)).to.have.keys(paths.split(' '))
    })
  }

  it('computes keys for each slice', async () => {
    const keys = `${PAGINATE}\ncomputed: { title: "{{ tag }} {{ pagination.number }}" }`
    expect(Object.values(await site(keys, '{{ title }}{{ pagination.next }}'))).to.eql([
      'oat 1',
      'rye 1/tags/rye/page/2/',
      'rye 2',
    ])
  })

  it('makes one page for an item with an empty list, and none without items', async () => {
    const keys = (over) => `paginate: { over: ${over}, as: shelf, items: shelf.goods, size: 2 }`
    expect(await site(keys('[{ name: Top, goods: [] }]'), '{{ pagination.count }}')).to.eql({
      'tags/top/index.html': '1',
    })
    expect(await site(keys('[]'))).to.eql({})
  })

  for (const [keys, fault] of Object.entries({
    'as: x, size: 2': /^a.njk:2:\d+: .*write both, and its list as "items"/,
    'as: x, items: x': /^a.njk:2:\d+: "paginate.items" needs "as".*"size"/,
    'size: 2, items: x': /"paginate.items" needs "as"/,
    'as: x, size: 2, items: [1]': /"paginate.items" must be an expression .* not a list/,
    'as: x, size: 2, items: x': /"paginate.items" must give a list, but gives "rye" for the x "rye"/,
    'as: x, size: 2, items: x | nope': /^a.njk:2:\d+: paginate.items, for the x "rye": .*nope/,
  })) {
    it(`refuses ${keys}`, async () => {
      expect(await faultOf({ 'a.njk': front(`paginate: { over: [rye], ${keys} }`) }, options)).to.match(fault)
    })
  }

  it('gives the pages of a clean build from a cache', async () => {
    const keys = PAGINATE.replace('tagged(tag)', 'tagged(tag) | sort(attribute="data.title")')
    const rendered = await rebuilder(blogWith({ ...POSTS, 'tags.njk': front(keys, BODY) }, options))
    expect(await rendered({})).to.equal('')
    expect(await rendered({ 'p/0.njk': front('title: Z\ntags: rye') })).to.equal(
      'p/0 tags/rye/index tags/rye/page/2/index',
    )
    await rendered({ 'p/2.njk': front('title: T2\ntags: Rye') })
    expect(rendered.last.pages['tags/rye/index.html']).to.match(/^Rye /)
    await rendered({ 'p/2.njk': front('title: T2\ntags: oat') })
    expect(withoutPosts(rendered.last.pages)).to.have.keys('tags/oat/index.html', 'tags/rye/index.html')
  })
})
