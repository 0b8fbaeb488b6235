import { expect } from 'chai'
import fc from 'fast-check'
import gulp from 'gulp'
import { rmSync } from 'node:fs'
import { blogWith, front } from '../support/blog.js'
import { fuzzSettings } from '../support/engines.js'
import { loadPlugin } from '../support/plugin.js'
import { publisher } from '../support/publishing.js'
import { catalogOf, rebuilder } from '../support/rebuilds.js'
import { SOURCES } from '../support/sources.js'

const pick = (...items) => fc.constantFrom(...items)

const piece = pick(
  '{{ title }}',
  '{{ heading }}',
  '{{ titel }}',
  '{{ site.name }}',
  '{{ site.colour }}',
  '{{ (pages | tagged("post") | adjacent).next.data.title }}',
  '{{ (pages | sort(attribute="data.title") | adjacent).previous.url }}',
  '{{ (pages | sort(attribute="data.date") | first).data.heading }}',
  '{{ pages | selectattr("data.title", "equalto", "A") | length }}',
  '{{ pages | map(attribute="data.title") | join }}',
  '{{ pages | tagNames }}',
  '{% for title, group in pages | groupby("data.title") %}{{ title }}{{ group | length }}{% endfor %}',
  '{% for p in pages %}{{ p.data.title if p.current else p.url }}{% endfor %}',
  '{% for p in pages %}{% if p.data.date %}{{ p.data.title }}{% endif %}{% endfor %}',
  '{% for p in pages | tagged("note") %}{{ p.content if not p.current }}{% endfor %}',
  '{{ pages[0].data | dump }}',
  '{{ pages[0] | retitle }}',
  '{{ _("Hi") }}',
  '{% trans %}Bye{% endtrans %}',
  '{{ "/b.html" | localeUrl }}',
  '{{ file.alternates | map(attribute="url") | join }}',
  '{{ "# Same" | markdown }}',
  '{% include "part.njk" %}',
  '\n\n# Same\n\n',
  '<a href="/a.html">a</a> <a href="/b.html#same">b</a>',
  '<a href="/a-docs/">docs</a> <img src="/e/p.png">',
  '<div><p id="same">',
  '\n\n[b](b.md) and [c](c.md)\n\n',
)
const body = fc.array(piece, { maxLength: 2 }).map((parts) => parts.join(' '))
const title = pick('A', 'B', 'C')
const plainKeys = fc.subarray([
  'tags: post',
  'date: 2026-01-02',
  'computed: { heading: "On {{ title }} {{ pages[0].data.title }}" }',
  'titel: Slip',
  'publish: false',
])
const oneIn = (count, ...items) =>
  fc.oneof({ weight: count - 1, arbitrary: pick('') }, { weight: 1, arbitrary: pick(...items) })
const place = oneIn(
  2,
  'permalink: "/{{ file.stem }}-{{ title }}/"',
  'permalink: /{{ file.stem }}-docs',
  'permalink: /{{ file.stem }}-docs/',
)
const state = oneIn(6, 'draft: true', 'published: false')
const keys = fc.tuple(plainKeys, place, state).map((parts) => parts.flat().filter(Boolean))
const source = pick('a.md', 'b.md', 'c.md', 'b.de.md', 'd.njk', 'e/index.md')
const write = (path, text) => fc.tuple(fc.constant('write'), path, text)

const step = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant('title'), source, title) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('body'), source, body) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('keys'), source, keys) },
  fc.tuple(fc.constant('delete'), source),
  fc.tuple(fc.constant('body'), source, pick('{{ 1 | nope }}', '', '', '')),
  fc.tuple(fc.constant('delete'), pick('e', 'e/p.png')),
  write(pick('e/p.png'), pick('\0PNG', '\0PNG2')),
  write(
    pick('/base.njk'),
    body.map((text) => `${text}{{ content }}`),
  ),
  write(
    pick('/part.njk'),
    pick('', '{{ title }}', '{{ _("Bye") }}', '{{ 1 | nope }}', '<a href="/c.html"></a>'),
  ),
  write(pick('/data/site.yaml'), pick('name: One', 'name: Two\ncolor: red')),
  write(pick('_data.yaml'), pick('{}', 'tags: note', 'date: 2025-01-01')),
  write(pick('/po/de.po'), fc.dictionary(pick('Hi', 'Bye'), pick('Eins', 'Zwei')).map(catalogOf)),
)
const page = fc.record({ title, keys, body })
const start = fc.record({ 'a.md': page, 'b.md': page, 'd.njk': page })
const textOf = ({ title, keys, body }) => front([`title: ${title}`, ...keys].join('\n'), body)

const steps = fc.array(step, { minLength: 8, maxLength: 12 })
const history = fc.record({ given: start, base: body, hasLocales: fc.boolean(), steps })

/** A site, its options, and a function that takes one step in it. */
function siteOf({ given, base, hasLocales }) {
  const pages = { ...given }
  const blog = blogWith({
    ...Object.fromEntries(Object.entries(pages).map(([name, one]) => [name, textOf(one)])),
    'index.njk': front(
      `paginate: { over: "pages | tagged('post') | sort(attribute='data.title')", size: 1 }`,
      '{{ pagination.items[0].data.title }} {{ pagination.next }}',
    ),
    '/base.njk': `${base}{{ content }}`,
    '/part.njk': '',
    '/data/site.yaml': 'name: One',
    '/po/de.po': catalogOf({ Hi: 'Hallo' }),
  })
  const options = {
    pages: true,
    markdown: true,
    computed: true,
    folderData: true,
    keepGoing: true,
    layout: 'base.njk',
    dataDir: blog.at('/data'),
    filters: { retitle: ({ data }) => (data.title += '!') },
    i18n: { catalogs: blog.at('/po'), localeFiles: hasLocales, locales: hasLocales ? ['de'] : [] },
  }
  function take([action, name, value]) {
    if (action === 'delete') return rmSync(blog.at(name), { force: true, recursive: true })
    if (action !== 'write') pages[name] = { title: 'A', keys: [], body: '', ...pages[name], [action]: value }
    blog.write({ [name]: action === 'write' ? value : textOf(pages[name]) })
  }
  return { blog, options, take }
}

function holdsForAnyEdits(from) {
  it('has the pages, the errors and the warnings of a clean build after any edits', async () => {
    const totals = { pages: 0, rendered: 0, warned: 0 }
    const property = fc.asyncProperty(history, async (history) => {
      const { blog, options, take } = siteOf(history)
      const read = ({ cache }) => SOURCES[from]('**/*.{md,njk,yaml}', { cwd: blog.at('') }, cache)
      const build = async (more) => blog.build(more, await read(more))
      const rendered = await rebuilder({ ...blog, build }, options)
      for (const step of history.steps) {
        take(step)
        totals.rendered += (await rendered({})).split(' ').filter(Boolean).length
        totals.pages += Object.keys(rendered.last.pages).length
        if (/unused-key/.test(rendered.last.printed.join())) totals.warned++
      }
    })
    await fc.assert(property, fuzzSettings(25))
    expect(totals.rendered).to.be.below(totals.pages * 0.8)
    expect(totals.warned).to.be.above(0)
  })

  it("has the output folder and check's warnings of a clean build after any edits, with changedOnly", async () => {
    const totals = { whole: 0, failed: 0, removed: 0, checked: 0, emitted: 0, clean: 0 }
    const property = fc.asyncProperty(history, async (history) => {
      const { blog, options, take } = siteOf(history)
      const { check } = await loadPlugin()
      const site = await publisher(blog.root, { path: blog.at('/'), ...options }, gulp, from)
      const after = (out) => [check({ root: blog.at('/data') }), site.dest(out)]
      await site.rebuild({ after })
      for (const step of history.steps) {
        take(step)
        const [rebuilt, clean] = [await site.rebuild({ after }), await site.clean({ after })]
        expect([rebuilt.warnings, rebuilt.error]).to.eql([clean.warnings, clean.error])
        // A page that has failed keeps its last file.
        if (clean.error) expect(rebuilt.folder).to.include(clean.folder)
        else expect(rebuilt.folder).to.eql(clean.folder)
        totals[clean.error ? 'failed' : 'whole']++
        totals.emitted += rebuilt.emitted.length
        totals.clean += clean.emitted.length
        if (rebuilt.removal) totals.removed++
        if (/dead-link/.test(clean.warnings)) totals.checked++
      }
    })
    await fc.assert(property, fuzzSettings(20))
    expect(totals.emitted).to.be.below(totals.clean * 0.6)
    expect(totals.whole).to.be.above(totals.failed)
    expect(Math.min(totals.failed, totals.removed, totals.checked)).to.be.above(0)
  })
}

for (const from of Object.keys(SOURCES)) {
  describe(`a site with a cache, read by ${from}`, function () {
    this.timeout(0)
    holdsForAnyEdits(from)
  })
}
