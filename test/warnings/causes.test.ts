// One warning for each cause, at its place.
import { expect } from 'chai'
import { join } from 'node:path'
import { Build } from '../../src/warnings/build/build.js'
import { Reporter } from '../../src/warnings/reporter.js'
import { vocabularyOf } from '../../src/compiler/vocabulary.js'
import { parseFrom } from '../../src/syntax/parser.js'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

describe('the cause of a warning', () => {
  const printed = catchWarnings()

  async function toldOf(sources: string[], options = {}, base = '/site') {
    const { render } = await loadPlugin()
    const pages = sources.map((source, index) => page(source, { at: `${index}.njk`, base }))
    const { error } = await run(render(options), pages)
    if (error) throw error
    return printed().match(/[\w.]+:\d+:\d+: .*/g) ?? []
  }

  it("is one permalink in a folder's data", async () => {
    const base = folderWith({ '_data.yaml': 'permalink: /p/{{ file.stem }}' })
    expect(await toldOf(Array(30).fill('<p>'), { pages: true, folderData: true }, base)).to.have.length(1)
    expect(printed())
      .to.contain('"/p/0/"')
      .and.contain(`in 30 pages, such as ${join(base, '0.njk')}`)
  })

  const own = { filters: { img: () => '' }, globals: { icon: () => '' } }

  it("is the rare keyword of a filter or a function of the user's", async () => {
    const usual = '{{ 1 | img(width=1) }}{{ icon(color=1) }}'
    expect(await toldOf([usual, usual, '{{ 1 | img(widht=1) }}\n{{ icon(colro=1) }}'], own)).to.eql([
      '2.njk:1:12: near-miss: "img" gets "widht" here, and "width" elsewhere. Did you mean "width"?',
      '2.njk:2:9: near-miss: "icon" gets "colro" here, and "color" elsewhere. Did you mean "color"?',
    ])
  })

  it('is no keyword that is a word, stands beside the other, or goes to another filter', async () => {
    const usual = '{{ 1 | img(width=1, from=1, cargo=1) }}'
    const other = '{{ 1 | img(form=1) }}{{ 1 | img(cargo=1, carro=1) }}{{ icon(widht=1) }}'
    expect(await toldOf([usual, usual, other], own)).to.eql([])
  })

  for (const [first, second] of [
    ['badge', 'barge'],
    ['barge', 'badge'],
  ]) {
    for (const [where, source, data] of [
      [
        'in scope',
        `{% macro a(${first}) %}{% if bafge or ${first} %}{% endif %}{% endmacro %}{% macro b(${second}) %}{{ ${second} }}{% endmacro %}`,
      ],
      [
        'on the same object',
        `{% if ship.bafge or ship.${first} or car.${second} %}{% endif %}`,
        { ship: { [first]: 1 }, car: { [second]: 1 } },
      ],
      ['in the loop', `{% for ${first}s in [1] %}{{ bafges }}{% endfor %}`, { [`${second}s`]: 1 }],
    ]) {
      it(`is taken for "${first}", which is ${where}`, async () => {
        const told = await toldOf([source as string], { data })
        expect(told).to.have.length(1)
        expect(told[0]).to.contain(`Did you mean "${first}`)
      })
    }
  }

  it('is the slip in a set, and not the undefined value that is joined', async () => {
    const told = await toldOf(['{% set slgu = "a" %}\n{% if 1 %}<a href="{{ "/" ~ slug }}">{% endif %}'])
    expect(told).to.eql(['0.njk:1:8: near-miss: nothing reads "slgu". Did you mean "slug"?'])
  })

  it('is the call that asks for an untranslated message', async () => {
    const catalogs = folderWith({ 'de.po': 'msgid "Tea"\nmsgstr "Tee"\n' })
    const source = '{# "Jam" #}\n{{ _("Jam") }}\n{{ word | _ }}\n{% trans %}Oat{% endtrans %}'
    const options = {
      i18n: { catalogs, locales: ['de'] },
      data: { word: 'Rye' },
      warnings: { untranslated: 'warn' },
    }
    const told = await toldOf([source], options)
    expect(told.map((line) => /:(\d+):.*"(\w+)"/.exec(line).slice(1).join())).to.eql([
      '2,Jam',
      '3,Rye',
      '4,Oat',
    ])
  })
})

describe("a page's share of a build", () => {
  const origin = () => 'the code'

  function finished(name: string, source: string, ...layers: object[]) {
    const { vocabulary } = vocabularyOf(parseFrom(source, 0, [], {}))
    const templates = [{ path: name, source, vocabulary, isForeign: false }]
    const data = layers.map((values) => ({ values, origin }))
    return { name, base: folderWith(), templates, data, files: [], hasDataFromCode: false }
  }

  function judged(shares, common = []) {
    const build = new Build(Reporter.for(true), [], common)
    for (const share of shares) build.add(share)
    build.judge()
    return build.reporter.log.list()
  }

  it('gives the same warnings in a later build, as plain data, and its data is not walked again', () => {
    const values = { title: 1 }
    const share = new Build(Reporter.for(true)).shareOf(
      finished('a', '{% if titel %}{% endif %}', values),
      [],
    )
    const first = judged([share])
    expect(first).to.eql([
      {
        rule: 'near-miss',
        message: '"titel" is defined nowhere. Did you mean "title"?',
        fileName: 'a',
        lineNumber: 1,
        column: 7,
        excerpt: '> 1 | {% if titel %}{% endif %}\n    |       ^',
        pages: ['a'],
      },
    ])
    Object.assign(values, { titel: 1 })
    expect(judged([share])).to.eql(first)
  })

  it('outlasts a change in the data of all pages', () => {
    const common = [{ values: { title: 1 }, origin }]
    const page = finished('a', '{% if titel %}{% endif %}', common[0].values)
    const share = new Build(Reporter.for(true), [], common).shareOf(page, [])
    expect(judged([share], common)).to.have.length(1)
    Object.assign(common[0].values, { titel: 1 })
    expect(
      judged([share], common)
        .map(({ message }) => message)
        .join(),
    ).not.to.contain('"titel" is defined nowhere')
  })

  it('keeps the keys that it had in common with a page that is gone', () => {
    const [build, item] = [new Build(Reporter.for(true)), { titel: 1 }]
    build.shareOf(finished('gone', '', { item }), [])
    const share = build.shareOf(
      finished('a', '{{ item.titel }}{{ other.title }}', { item, other: { title: 1 } }),
      [],
    )
    expect(judged([share])).to.eql([])
  })
})
