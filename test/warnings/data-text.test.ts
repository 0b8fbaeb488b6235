// The rules about text that YAML or CSV reads otherwise than its author meant.
import { expect } from 'chai'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

/** The warnings of the first page. */
async function warningsOf(pages, root, options = {}) {
  const { render } = await loadPlugin()
  const sources = [pages].flat().map((text, n) => page(text, { base: root, at: `p${n}.njk` }))
  const plugin = render({ path: root, frontMatter: true, dataDir: join(root, 'data'), ...options })
  const { files, error } = await run(plugin, sources)
  if (error) throw error
  return files[0].warnings
}
const siteWith = (files = {}) => folderWith({ 'data/none.json': '{}', ...files })
const placesOf = (warnings) => warnings.map((one) => `${one.lineNumber}:${one.column} ${one.rule}`)

describe('cut-text', () => {
  catchWarnings()
  const inFrontMatter = (yaml) => warningsOf(`---\n${yaml}\n---\nText #1`, siteWith())

  for (const [yaml, place] of Object.entries({
    'title: Issue #5 is out': '2:14',
    'a: 1\r\ntitle: Why #metoo matters': '3:12',
    'color: #fff\nb: 1': '2:8',
    'a:\n  - We are #1': '3:12',
    'a:\n  - #travel': '3:5',
    'a: one\n  two #3': '3:7',
    "a: It's #1": '2:9',
  }))
    it(`finds ${JSON.stringify(yaml)}`, async () =>
      expect(placesOf(await inFrontMatter(yaml))).to.eql([`${place} cut-text`]))

  for (const yaml of [
    'size: 10 # px',
    'size: 10 #px',
    'a: true #for now',
    'title: Home # shown in the tab',
    'title: Home   #shown in the tab',
    'title: Home #TODO',
    'title: "Issue #5" #six',
    'title: C# and page#top',
    'a: |\n  Issue #5\n#b: 1',
    'nav: #main\n  - a',
    'a: [b] #c',
    '# was: Issue #5\n#b: 1\na: 1',
    '# njk-ignore cut-text\na: b #c',
  ])
    it(`leaves ${JSON.stringify(yaml)} alone`, async () => expect(await inFrontMatter(yaml)).to.eql([]))

  it('says what is lost and what is left', async () => {
    expect((await inFrontMatter('a: Issue #5 is out'))[0].message).to.match(
      /"#5 is out".*only "Issue".*quotes/,
    )
  })

  it('covers each kind of data file that the page reads, once', async () => {
    const names = ['data/shop/news.yaml', 'site.yml', '_data.yaml', 'p0.yaml']
    const root = siteWith(Object.fromEntries([...names, 'data/unread.yaml'].map((name) => [name, 'a: b #1'])))
    const options = { data: join(root, 'site.yml'), sidecar: true, folderData: true }
    const warnings = await warningsOf('{{ shop.news.a }}{{ a }}', root, options)
    expect(warnings.map(({ fileName }) => fileName)).to.have.members(names.map((name) => join(root, name)))
  })

  it('follows the file where the page comes from the cache', async () => {
    const [root, cache] = [siteWith(), (await loadPlugin()).createCache()]
    const counts = []
    for (const yaml of ['a: b', 'a: b #1', 'a: b # 1']) {
      writeFileSync(join(root, 'data/news.yaml'), yaml)
      counts.push((await warningsOf('{{ news.a }}', root, { cache })).length)
    }
    expect(counts).to.eql([0, 1, 0])
  })
})

describe('text-as-condition', () => {
  catchWarnings()
  const FILES = {
    'data/rows.csv': 'name;show;vegan;sichtbar\nRye;TRUE;yes;WAHR\nSecret;FALSE;"no";FALSCH\n',
    'data/shop.yaml': 'open: no\nlang: no\nanswer: "no"\nsale: Off\n',
    'data/poll.json': '{ "vote": "no" }',
    'lang.njk': '{{ shop.lang }}',
  }
  const found = async (text, options?) => placesOf(await warningsOf(text, siteWith(FILES), options))

  for (const text of [
    '{% for r in rows if r.show %}{{ r.name }}{% endfor %}',
    '{% for r in rows %}{% if r.vegan %}x{% endif %}{% endfor %}',
    '{% for r in rows %}{{ "x" if r["sichtbar"] }}{% endfor %}',
    '{% if false %}{% elif not shop.open %}x{% endif %}',
    '{% if true and (false or shop.sale) %}x{% endif %}',
    '{% if shop.open is defined and shop.open %}x{% endif %}',
    '{% if shop.open | default(true) %}x{% endif %}',
    '{% set isOpen = shop.open %}{% if isOpen %}x{% endif %}',
    '{% macro sign(open) %}{% if open %}x{% endif %}{% endmacro %}{{ sign(shop.open) }}',
    '{{ rows | selectattr("show") | length }}',
    '{{ rows | rejectattr("vegan") | length }}',
    '---\nnotes: no\n---\n{% if notes %}x{% endif %}',
  ])
    it(`finds ${JSON.stringify(text)}`, async () => {
      for (const async of [false, true])
        expect((await found(text, { envOptions: { async } })).join()).to.match(/^\d+:\d+ text-as-condition$/)
    })

  for (const text of [
    '{% for r in rows if r.show == "TRUE" %}x{% endfor %}',
    '{% for r in rows if r.show and r.show != "FALSE" %}x{% endfor %}',
    '{{ rows | selectattr("show", "eq", "TRUE") | length }}',
    '{% if shop.lang %}<html lang="{{ shop.lang }}">{% endif %}',
    '{% if shop.lang %}{% include "lang.njk" %}{% endif %}',
    '{% if shop.answer %}Thanks{% endif %}',
    '{% if poll.vote %}Thanks{% endif %}',
    '{% if reply %}Thanks{% endif %}',
    '{% set said = "no" %}{% if said %}Thanks{% endif %}',
    '{{ shop.open or "unknown" }}',
    '{% for r in rows %}{% for key in ["show"] %}{% if r[key] %}{{ r[key] }}{% endif %}{% endfor %}{% endfor %}',
  ])
    it(`leaves ${JSON.stringify(text)} alone`, async () =>
      expect(await found(text, { data: { reply: 'no' } })).to.eql([]))

  it('finds the front matter of another page', async () => {
    for (const list of ['pages if p.data.featured', 'pages | selectattr("data.featured")']) {
      const pages = [`{% for p in ${list} %}x{% endfor %}`, '---\nfeatured: no\n---\n']
      expect((await found(pages, { pages: true })).join()).to.contain('text-as-condition')
    }
  })

  it('gives a comparison that mends it', async () => {
    const [{ message }] = await warningsOf('{% for r in rows if r.show %}{% endfor %}', siteWith(FILES))
    expect(message).to.contain('"r.show" is the text "FALSE"').and.contain('r.show == "TRUE"')
  })
})
