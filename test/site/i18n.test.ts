import { expect } from 'chai'
import { join } from 'node:path'
import { memoryLoader, thrownBy } from '../support/engines.js'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run, writeFiles } from '../support/streams.js'

let render, createCache
before(async () => ({ render, createCache } = await loadPlugin()))

const POLISH = 'nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);'

/** An entry is `[msgid, msgstr]` or `[[msgid, plural], forms]`, and then any lines to put before it. */
function po(entries, plurals = 'nplurals=2; plural=(n != 1);') {
  const q = JSON.stringify
  const body = entries.map(([id, text, before = '']) =>
    Array.isArray(id)
      ? `${before}msgid ${q(id[0])}\nmsgid_plural ${q(id[1])}\n${text.map((form, i) => `msgstr[${i}] ${q(form)}\n`).join('')}`
      : `${before}msgid ${q(id)}\nmsgstr ${q(text)}\n`,
  )
  return [
    `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: ${plurals}\\n"\n`,
    ...body,
  ].join('\n')
}

const PL = po(
  [
    ['Hi', 'Cześć'],
    ['<b>%(name)s</b>', '<i>%(name)s</i>'],
    ['Open', 'Otwórz', 'msgctxt "verb"\n'],
    ['Open', 'Otwarte'],
    ['Unsure', 'Niepewne', '#, fuzzy\n'],
    ['Empty', ''],
    ['100% sure', 'na 100%'],
    [
      ['%(num)s file', '%(num)s files'],
      ['%(num)s plik', '%(num)s pliki', '%(num)s plików'],
    ],
    [['one %(kind)s', '%(n)s %(kind)s'], ['a', 'b', '%(n)s/%(num)s %(kind)s'], 'msgctxt "c"\n'],
    ['Two lines', 'Dwie linie'],
    ['\n  Block\n  ', 'Blok'],
    ['%(n)s%% off', '%(n)s%% taniej'],
    ['All %(n)s', '100% z %(n)s'],
    ['Typo %(n)s', 'Błąd %(n)'],
    [
      ['Item', '%(num)s items'],
      ['%(num)s rzecz', '%(num)s rzeczy', '%(num)s rzeczy'],
    ],
    ['Bad %(name)s', 'Źle %(imie)s'],
  ],
  POLISH,
)

async function build(
  sources,
  { files = { 'pl.po': PL }, i18n = {}, ...options } = {},
  catalogs = folderWith(files),
) {
  const { log } = console
  const lines = []
  console.log = (line) => lines.push(line)
  try {
    return {
      catalogs,
      lines,
      ...(await run(render({ i18n: { catalogs, ...i18n }, ...options }), [sources].flat())),
    }
  } finally {
    console.log = log
  }
}

describe('a translated page', () => {
  const cases = [
    [
      '{{ _("Hi") }} {{ gettext("Hi") }} {{ "Hi" | gettext }} {{ dgettext("x", "Hi") }} {{ locale }}',
      'Hi Hi Hi Hi en',
      'Cześć Cześć Cześć Cześć pl',
    ],
    [
      '{{ pgettext("verb", "Open") }} {{ _("Open") }} {{ pgettext("other", "Open") }}',
      'Open Open Open',
      'Otwórz Otwarte Open',
    ],
    [
      '{{ _("Unsure") }} {{ _("Empty") }} {{ _("New <b>") }}{{ _("") }}',
      'Unsure Empty New <b>',
      'Unsure Empty New <b>',
    ],
    [
      '{{ _("<b>%(name)s</b>", name=v) }}{{ _("<b>%(name)s</b>", name=v | safe) }}',
      '<b>&lt;%(x)s</b><b><%(x)s</b>',
      '<i>&lt;%(x)s</i><i><%(x)s</i>',
    ],
    [
      '{{ _("100% sure") }} {{ _("%(n)s% %%(n)s", n=5) }} {{ _("%%") }}',
      '100% sure 5% %(n)s %%',
      'na 100% 5% %(n)s %%',
    ],
    [
      '{% for n in [0, 1, 2, "22"] %}{{ ngettext("%(num)s file", "%(num)s files", n) }},{% endfor %}',
      '0 files,1 file,2 files,22 files,',
      '0 plików,1 plik,2 pliki,22 pliki,',
    ],
    [
      '{{ _(v) }} {{ v | gettext }} {{ _(greeting) }} {{ _("<" ~ "b>") }}',
      '&lt;%(x)s &lt;%(x)s Hi <b>',
      '&lt;%(x)s &lt;%(x)s Cześć <b>',
    ],
    ['{{ _("<b>%(name)s</b>") | format(name="x") }}', '<b>x</b>', '<i>x</i>'],
    [
      '{% trans %}Hi{% endtrans %} {% trans "verb" %}Open{% endtrans %} {% trans %}100% sure{% endtrans %}',
      'Hi Open 100% sure',
      'Cześć Otwórz na 100%',
    ],
    [
      '{% trans name=v | upper %}<b>{{ name }}</b>{% endtrans %}{% trans %}5%{{ greeting }} %(x)s{% endtrans %}',
      '<b>&lt;%(X)S</b>5%Hi %(x)s',
      '<i>&lt;%(X)S</i>5%Hi %(x)s',
    ],
    ['{% trans num=5 %}{{ num }} file{% pluralize %}{{ num }} files{% endtrans %}', '5 files', '5 plików'],
    ['{% trans n=2 %}{{ num }} file{% pluralize %}{{ num }} files{% endtrans %}', '2 files', '2 pliki'],
    [
      '{% trans "c" kind="k", n=7 %}one {{ kind }}{% pluralize n %}{{ n }} {{ kind }}{% endtrans %}',
      '7 k',
      '7/7 k',
    ],
    ['{% trans trimmed %}\r\n  Two\r\n  lines\r\n{% endtrans %}', 'Two lines', 'Dwie linie'],
    [
      '{% set t = _ %}{{ t(v) }}{{ [v] | map("gettext") | first }}',
      '&lt;%(x)s&lt;%(x)s',
      '&lt;%(x)s&lt;%(x)s',
    ],
    ['{% filter gettext %}<b>a</b>{% endfilter %}', '<b>a</b>', '<b>a</b>'],
    ['{% trans %}  Block\n{% endtrans %}', '  Block\n', 'Blok'],
    ['{% trans n=5 %}{{ n }}% off{% endtrans %}', '5% off', '5% taniej'],
    ['{{ _("Item") }}', 'Item', '1 rzecz'],
    [
      '{{ _("All %(n)s") | format(n=2) }} {{ ngettext("%(num)s file", "%(num)s files", 2) | format }}',
      'All 2 2 files',
      '100% z 2 2 pliki',
    ],
    ['{{ [_("Hi")] | dump | safe }}{{ _(nope) or "-" }}', '["Hi"]-', '["Cześć"]-'],
    ['{% from "m" import m %}{{ m() }} {{ "m2" | draw }}', 'Hi en Hi', 'Cześć pl Cześć'],
  ]
  for (const [source, ...expected] of cases) {
    for (const async of [false, true]) {
      it(`${source}${async ? ' (async)' : ''}`, async () => {
        const loaders = memoryLoader({
          m: '{% macro m() %}{{ _("Hi") }} {{ locale }}{% endmacro %}',
          m2: '{{ _("Hi") }}',
        })
        const filters = {
          draw(name) {
            return this.env.render(name)
          },
        }
        const { texts, error } = await build(source, {
          data: { v: '<%(x)s', greeting: 'Hi', locale: 'mine' },
          loaders,
          filters,
          envOptions: { async },
        })
        expect(error).to.equal(undefined)
        expect(texts).to.eql(expected)
      })
    }
  }

  it('falls back from the region to the language to the source', async () => {
    const files = {
      'pt_BR/LC_MESSAGES/messages.po': po([
        ['a', 'BR'],
        ['b', 'BR?', '#, fuzzy\n'],
      ]),
      'pt_BR/LC_MESSAGES/admin.po': po([
        ['a', 'admin'],
        ['d', 'D'],
      ]),
      'pt.po': po([
        ['a', 'PT'],
        ['b', 'PT'],
      ]),
    }
    const { texts, lines } = await build(
      '{{ _("a") }} {{ _("b") }} {{ _("c") }} {{ _("d") }} {{ dgettext("admin", "a") }}',
      { files },
    )
    expect(texts).to.eql(['a b c d a', 'PT PT c d PT', 'BR PT c D admin'])
    expect(lines).to.eql([
      'gulp-njk: pt: 2 translated, 0 fuzzy, 2 missing; pt_BR: 3 translated, 1 fuzzy, 1 missing',
    ])
  })

  it("leaves a user's own function of the same name alone", async () => {
    const globals = { _: (...args) => args.length }
    expect((await build('{{ _(locale) }}{{ gettext("Hi") }}', { globals })).texts).to.eql(['1Hi', '1Cześć'])
  })

  it("does not give a user's own function the code that was compiled for ours", async () => {
    const textsWith = async (options) => (await build('{{ _("Hi") }}!', options)).texts
    const own = { globals: { _: (...args) => `${args.length} argument` } }
    expect(await textsWith({})).to.eql(['Hi!', 'Cześć!'])
    expect(await textsWith(own)).to.eql(['1 argument!', '1 argument!'])
    expect(await textsWith({})).to.eql(['Hi!', 'Cześć!'])
  })

  it('fails at a catalog entry whose placeholder the source lacks', async () => {
    const { error, catalogs } = await build('\n{{ _("Bad %(name)s", name=1) }}')
    const lineNumber = PL.split('\n').indexOf('msgid "Bad %(name)s"') + 1
    expect(error).to.include({ fileName: join(catalogs, 'pl.po'), lineNumber })
    expect(error.message).to.contain('"Bad %(name)s"').and.contain('%(imie)s').and.contain('page.njk:2:4')
  })

  it('fails at a catalog entry with a mistyped placeholder', async () => {
    const { error, catalogs } = await build('{{ _("Typo %(n)s", n=1) }}')
    expect(error.fileName).to.equal(join(catalogs, 'pl.po'))
    expect(error.message).to.contain('lacks the s after %(n)')
  })

  it('takes the form for 1 of a plural entry, and leaves a regional source language alone', async () => {
    const files = {
      'ar.po': po(
        [
          [
            ['a', 'as'],
            ['none', 'one', 'many'],
          ],
        ],
        'nplurals=3; plural=(n < 2 ? n : 2);',
      ),
      'pt.po': po([['a', 'PT']]),
    }
    expect((await build('{{ _("a") }}', { files, i18n: { sourceLocale: 'pt_BR' } })).texts).to.eql([
      'a',
      'one',
      'PT',
    ])
  })

  const mistakes = {
    '{{ _("%(p).2f", p=1) }}': 'write %(p) as %(p)s',
    '{{ _("%(name)s", nmae=1) }}': 'Did you mean "nmae"',
    '{{ ngettext("a", "b", nope) }}': 'must be a number',
    '{{ ngettext("a") }}': 'takes msgid, msgid_plural, count',
    '{% trans %}{{ a.b }}{% endtrans %}': 'holds only text',
    '{% trans %}a{% pluralize %}b{% endtrans %}': 'needs a variable',
    '{% trans %}a': 'never closed',
  }
  for (const [source, mentions] of Object.entries(mistakes)) {
    it(`fails at ${source}`, async () => {
      const { error } = await build(`\n${source}`)
      expect(error.lineNumber).to.equal(2)
      expect(error.message).to.contain(mentions)
    })
  }
})

describe('i18n', () => {
  const files = { 'pl.po': PL, 'pt_BR.po': po([]) }
  const namesOf = ({ files }) => files.map((file) => file.relative)

  it('writes a page for each locale, each with its place and its alternates, compiled once', async () => {
    let compilations = 0
    const extensions = { counter: { preprocess: (source) => (compilations++, source) } }
    const source =
      '{{ file.url }} {{ file.root }}{% for a in file.alternates %} {{ a.hreflang }}={{ a.url }}{{ "*" if a.current }}{% endfor %}'
    const result = await build(page(source, { at: 'a/index.njk' }), { files, extensions })
    expect(namesOf(result)).to.eql(['a/index.html', 'pl/a/index.html', 'pt_BR/a/index.html'])
    expect(result.texts[1]).to.equal('/pl/a/ ../../ en=/a/ pl=/pl/a/* pt-BR=/pt_BR/a/')
    expect(compilations).to.equal(1)
  })

  it('takes locales, sourceLocale and path, and goes with expand', async () => {
    const path = (locale, output) => output.replace('.html', `.${locale}.html`)
    const expand = () => [{ path: '1.html' }, { path: '2.html' }]
    const result = await build('{{ _("Hi") }}', {
      files,
      expand,
      i18n: { locales: ['pl_PL'], sourceLocale: 'de', path },
    })
    expect(namesOf(result)).to.eql(['1.de.html', '1.pl_PL.html', '2.de.html', '2.pl_PL.html'])
    expect(result.texts).to.eql(['Hi', 'Cześć', 'Hi', 'Cześć'])
  })

  it('refuses wrong settings and broken catalogs', async () => {
    const messageOf = async (options) => (await build('', options)).error.message
    expect(await messageOf({ i18n: { locales: ['lp'] } })).to.contain('Did you mean "pl"')
    expect(await messageOf({ i18n: { catalogs: '/no/such' } })).to.contain('no folder')
    expect(await messageOf({ i18n: { path: (locale, path) => path } })).to.contain('page.html: en and pl')
    expect(await messageOf({ i18n: { path: (locale) => `../${locale}` } })).to.contain(
      'leaves the output folder',
    )
    expect(await messageOf({ files: { 'pl.po': `${PL}\n<<<<<<< HEAD\n` } })).to.match(/pl\.po:\d+:/)
    expect(thrownBy(() => render({ i18n: {} })).message).to.contain('catalogs')
  })

  it('counts catalogs as dependencies, in incremental builds too', async () => {
    const catalogs = folderWith(files)
    const options = { cache: createCache(), changedOnly: true }
    const first = await build('{{ _("Hi") }}', options, catalogs)
    expect(first.files.map((file) => file.dependencies)).to.eql([
      [],
      [join(catalogs, 'pl.po')],
      [join(catalogs, 'pt_BR.po')],
    ])
    expect(namesOf(await build('{{ _("Hi") }}', options, catalogs))).to.eql([])
    writeFiles(catalogs, { 'pl.po': PL.replace('Cześć', 'Hej') })
    expect((await build('{{ _("Hi") }}', options, catalogs)).texts).to.eql(['Hej'])
    writeFiles(catalogs, { 'pt.po': po([['Hi', 'Olá']]) })
    expect((await build('{{ _("Hi") }}', options, catalogs)).texts).to.eql(['Olá', 'Olá'])
  })
})

describe('a count of 1.5', () => {
  it("takes the form of the page's locale, with no header Language", async () => {
    const catalogs = folderWith({
      'de.po': po([
        [
          ['hour', 'hours'],
          ['Stunde', 'Stunden'],
        ],
      ]),
      'fr.po': po(
        [
          [
            ['hour', 'hours'],
            ['heure', 'heures'],
          ],
        ],
        'nplurals=2; plural=(n > 1);',
      ),
    })
    const text =
      '{{ ngettext("hour", "hours", 1.5) }} {% trans n="1.5" %}hour{% pluralize %}hours{% endtrans %}'
    const { texts } = await run(render({ i18n: { catalogs } }), [page(text)])
    expect(texts).to.eql(['hours hours', 'Stunden Stunden', 'heure heure'])
  })
})
