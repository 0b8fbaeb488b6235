import { expect } from 'chai'
import { loadPlugin } from '../support/plugin.js'
import { blogWith, front } from '../support/blog.js'
import { folderWith, page, textsOf } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const ALTERNATES = '{{ file.alternates | join(",", "url") }}'

async function build(files, options = {}) {
  const blog = blogWith({ '/de.po': 'msgid "Tea"\nmsgstr "Tee"\n', ...files })
  const { pages, error } = await blog.build({
    i18n: { catalogs: blog.at('/'), localeFiles: true },
    frontMatter: true,
    ...options,
  })
  if (error) throw error
  return pages
}

describe('a site in two languages', () => {
  const printed = catchWarnings()

  it('needs no folder of catalogs', async () => {
    const files = { 'a.njk': '{{ _("Tea") }}', 'a.de.njk': 'Tee, {{ _("Milk") }}' }
    expect(await build(files, { i18n: { locales: ['de'], localeFiles: true } })).to.deep.equal({
      'a.html': 'Tea',
      'de/a.html': 'Tee, Milk',
    })
  })

  for (const pages of [false, true]) {
    it(`takes a locale's own file in place of the common one (pages: ${pages})`, async () => {
      const files = {
        'a.njk': `en ${ALTERNATES}`,
        'a.de.md': `de ${ALTERNATES}`,
        'b.de.njk': ALTERNATES,
        'c.min.njk': 'c',
      }
      expect(await build(files, { pages })).to.eql({
        'a.html': 'en /a.html,/de/a.html',
        'de/a.html': 'de /a.html,/de/a.html',
        'de/b.html': '/de/b.html',
        'c.min.html': 'c',
        'de/c.min.html': 'c',
      })
    })
  }

  it('lists, links and localises by the pages of each locale', async () => {
    const urls = ['/a/#x', '/shop/a/', '/site.css', 'https://a.b/', '/none/'].map(
      (url) => `{{ "${url}" | localeUrl }}`,
    )
    const files = {
      'a.md': '',
      'a.de.md': front('permalink: /über/'),
      'i.md': `{{ pages | join(",", "url") }} ${urls.join(' ')} {{ file.url | localeUrl("en") }} [a](a.md)`,
    }
    const pages = await build(files, { markdown: true, pages: { prettyUrls: true, base: '/shop' } })
    expect(pages['de/i/index.html']).to.equal(
      '<p>/shop/de/über/,/shop/de/i/ /shop/de/über/#x /shop/de/über/ /shop/site.css https://a.b/ /shop/de/none/ /shop/i/ <a href="/shop/de/über/">a</a></p>\n',
    )
  })

  it('names each untranslated message, but only when asked', async () => {
    const files = { 'a.njk': '{{ _("Tea") }}{{ _("Jam") }}{% for one in more %}{{ _(one) }}{% endfor %}' }
    const data = { more: ['Rye', 'Oat'] }
    await build(files, { data, warnings: 'error' })
    await build(files, { data, warnings: { untranslated: 'warn' } })
    expect(printed().match(/"\w+"(?= has no translation in de)/g)).to.have.members([
      '"Jam"',
      '"Rye"',
      '"Oat"',
    ])
  })

  it('extracts the texts of some keys', async () => {
    const { extract } = await loadPlugin()
    const files = [
      page(front('title: Home\nslug: home', '{{ _("Tea") }}'), { at: 'a.md', cwd: '/site' }),
      page('nav:\n  - url: /\n    label: Start\n  - label: ["{% one", Two]\n', {
        at: 'site.yaml',
        cwd: '/site',
      }),
    ]
    const [pot] = await textsOf(extract({ dataKeys: ['title', 'label'] }), ...files)
    expect(
      Array.from(pot.matchAll(/#: (.*)\nmsgid "(.*)"/g), ([, place, text]) => `${place} ${text}`),
    ).to.eql(['a.md:2 Home', 'a.md:5 Tea', 'site.yaml:3 Start', 'site.yaml:4 {% one', 'site.yaml:4 Two'])
  })

  it("leaves out those of a locale's own file", async () => {
    const { extract } = await loadPlugin()
    const options = { dataKeys: ['title'], catalogs: folderWith({ 'de.po': '', 'pt_BR.po': '' }) }
    const files = [
      page(front('title: Start', ''), { at: 'a.pt-BR.md' }),
      page(front('title: Home', ''), { at: 'a.md' }),
      page(front('title: Start', ''), { at: 'a.de.md' }),
    ]
    const [pot] = await textsOf(extract(options), ...files)
    expect(pot).to.contain('"Home"').and.not.contain('"Start"')
  })

  it("finds the messages in a folder's computed keys", async () => {
    const { extract } = await loadPlugin()
    const file = page(`computed:\n  title: "{{ _('News') }}"\n`, { at: '_data.yaml' })
    const [pot] = await textsOf(extract({ dataKeys: ['title'] }), file)
    expect(pot.match(/msgid ".+"/g)).to.eql(['msgid "News"'])
  })

  it('does not warn of a key whose texts it extracts', async () => {
    const { extract } = await loadPlugin()
    const columns = []
    const options = { dataKeys: ['title', 'label'], onWarning: ({ column }) => columns.push(column) }
    await textsOf(extract(options), page('{{ _(name) }} {{ _(item.label) }} {{ _(title) }}'))
    expect(columns).to.eql([6])
  })
})
