import { expect } from 'chai'
import { join } from 'node:path'
import compat, { nunjucksCompile } from '../../src/compat.js'
import { Environment, FileSystemLoader, precompileString } from '../../src/engine.js'
import render, { createCache, precompile } from '../../src/index.js'
import { thrownBy } from '../support/engines.js'
import { goodPages, gulpProject, timesIn } from '../support/gulp-project.js'
import { folderWith, page, run, textsOf, writeFiles } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const data = { author: { name: 'A' }, title: 'T' }
const TWO = '{{ author }}\n{{ titel }}'
const rulesOf = ({ files }) => files.map(({ warnings }) => warnings.map(({ rule }) => rule))

describe('warnings', () => {
  const printed = catchWarnings()

  it('are on by default, in render() and in compat, and change no byte', async () => {
    for (const transform of [render({ data }), compat({ data }), nunjucksCompile(data)]) {
      const { files, texts, error } = await run(transform, [TWO])
      expect([texts, error]).to.eql([['[object Object]\n'], undefined])
      expect(files[0].warnings).to.have.length(2)
      expect(files[0].warnings[1]).to.eql({
        rule: 'near-miss',
        message: '"titel" is undefined. Did you mean "title"?',
        fileName: '/site/page.njk',
        lineNumber: 2,
        column: 4,
      })
    }
    expect(timesIn(printed(), 'gulp-njk: 2 warnings in 1 page')).to.equal(3)
  })

  it('change no byte of a page that prints a macro', async () => {
    const source =
      '{% macro card(a) %}{{ a }}{{ caller }}{% endmacro %}{{ card ~ "" }}{% call card() %}{{ b }}{% endcall %}'
    expect(await textsOf(render(), source)).to.eql(await textsOf(render({ warnings: false }), source))
  })

  it('print nothing for a clean build', async () => {
    expect([rulesOf(await run(render({ data }), ['{{ title }}'])), printed()]).to.eql([[[]], ''])
  })

  it('print a place once, with the pages that it touched', async () => {
    const path = folderWith({ part: '{{ author }}{{ author.name }}' })
    const pages = ['c', 'a', 'b'].map((at) => page('{% include "part" %}{% include "part" %}', { at }))
    expect(rulesOf(await run(render({ path, data }), pages))).to.eql(Array(3).fill(['printed-object']))
    expect(timesIn(printed(), 'part:1:4')).to.equal(1)
    expect(printed())
      .to.contain('in 3 pages, such as /site/a')
      .and.match(/gulp-njk: 1 warning in 3 pages$/)
  })

  it('cut a long list', async () => {
    const { files } = await run(render({ data }), ['{{ author }}\n'.repeat(30)])
    expect([files[0].warnings.length, timesIn(printed(), 'printed-object')]).to.eql([30, 20])
    expect(printed()).to.contain('and 10 more warnings').and.contain('30 warnings in 1 page')
  })

  it('can be off, errors, or set by rule', async () => {
    const build = (warnings) =>
      run(render({ data, warnings, keepGoing: true }), [TWO, page('', { at: 'fine' })])
    expect([rulesOf(await build(false)), printed()]).to.eql([[[], []], ''])
    expect(rulesOf(await build({ 'printed-object': 'off' }))).to.eql([['near-miss'], []])
    for (const [warnings, rule, lineNumber] of [
      ['error', 'printed-object', 1],
      [{ 'near-miss': 'error' }, 'near-miss', 2],
    ]) {
      const { files, error } = await build(warnings)
      expect(files.map((file) => file.stem)).to.eql(['fine'])
      expect(error).to.include({ fileName: '/site/page.njk', lineNumber, column: 4 })
      expect(error.message).to.contain(`${rule}: `).and.contain(`> ${lineNumber} | {{`)
    }
    expect((await run(compat({ data, warnings: 'error' }), [TWO])).error.message).to.contain('printed-object')
    expect(rulesOf(await run(nunjucksCompile(data, { warnings: false }), [TWO]))).to.eql([[]])
  })

  it('are all reported for a page that fails with one of them', async () => {
    const { error } = await run(render({ data, warnings: 'error' }), [TWO])
    expect([timesIn(error.message + printed(), 'printed-object'), timesIn(printed(), 'near-miss')]).to.eql([
      1, 1,
    ])
  })

  it('refuse an unknown rule or level', () => {
    for (const make of [render, compat])
      expect(thrownBy(() => make({ warnings: { 'near-mis': 'off' } })).message).to.contain(
        'Did you mean "near-miss"',
      )
    expect(thrownBy(() => render({ warnings: { 'near-miss': true } })).message).to.contain(
      "'off', 'warn' or 'error'",
    )
    expect(thrownBy(() => render({ warnings: 'loud' })).message).to.contain('"warnings" must be')
  })

  for (const [source, rules] of [
    ['{{ author }} {# njk-ignore #}', []],
    ['{#- njk-ignore -#}\n{{ author }}', []],
    ['{# njk-ignore #}\n\n{{ author }}', ['printed-object']],
    ['{# njk-ignore near-miss #}\n{{ author }}{{ titel }}', ['printed-object']],
    ['{# njk-ignore near-miss, printed-object -#}\n{{ author }}{{ titel }}', []],
    ['{# njk-ignore near-miss #}\n<h1>{{ titel }}</h1>', []],
  ]) {
    it(`are silenced in place: ${JSON.stringify(source)}`, async () => {
      expect(rulesOf(await run(render({ data }), [source]))).to.eql([rules])
    })
  }

  it('stay with a page from the cache, until their cause is gone', async () => {
    const [cache, path] = [createCache(), folderWith()]
    const build = async (more) =>
      rulesOf(
        await run(render({ cache, path, data, ...more }), [
          '{{ author }}{% if no %}{% include "later" %}{% endif %}',
        ]),
      )
    const both = [['printed-object', 'missing-template']]
    expect([await build({ warnings: false }), await build(), await build()]).to.eql([[[]], both, both])
    expect(timesIn(printed(), '2 warnings')).to.equal(2)
    expect(await build({ warnings: 'error' })).to.eql([])
    await build()
    writeFiles(path, { later: '' })
    expect(await build()).to.eql([['printed-object']])
  })

  it("report only the user's values in a package's template, at the user's call", async () => {
    const base = folderWith({
      'node_modules/kit/macro.njk': '{% macro card(params) %}{% include "./card.njk" %}{% endmacro %}',
      'node_modules/kit/card.njk':
        '<a href="{{ params.href }}">{{ params.text }}</a>{{ True }}{% if no %}{{ 1 | nope }}{% endif %}',
    })
    const source =
      '{% from "kit/macro.njk" import card %}\n{{ card({ text: title }) }}\n{{ card({ text: author }) }}\n{{ card(parms=1) }}'
    const { files } = await run(render({ path: join(base, 'node_modules'), data }), [page(source, { base })])
    expect(files[0].warnings.map(({ rule, fileName, lineNumber }) => [rule, fileName, lineNumber])).to.eql([
      ['printed-object', join(base, 'page.njk'), 3],
      ['unknown-keyword', join(base, 'page.njk'), 4],
    ])
    expect(files[0].warnings[0].message).to.contain('kit/card.njk:1')
  })

  for (const [harmless, usual] of [
    ['undefined values', {}],
    ['escaped texts', { label: 'Print & Post' }],
  ]) {
    it(`find an object and NaN after a thousand ${harmless} at the same place`, async () => {
      const source =
        '{% set intro %}<b>All</b>{% endset %}{% for item in items %}{{ item.label }}{% endfor %}'
      const pages = [{}, NaN].map((label, index) =>
        page(source, { at: `${index}.njk`, data: { items: [...Array(1000).fill(usual), { label }] } }),
      )
      expect(rulesOf(await run(render(), pages))).to.eql([['printed-object'], ['printed-nan']])
    })
  }

  it("follow a value into a filter of the user's, and a date into a script", async () => {
    const filters = { euros: (amount) => `€${amount}`, markdown: (text = '') => text }
    const sources = [
      '{{ (2 * count) | euros }}',
      '{{ titel | markdown | safe }}',
      '{{ summary | markdown }}{{ author | euros | length }}',
      '<script>start(new Date("{{ day }}"))</script>',
    ]
    const result = await run(render({ data: { ...data, day: new Date(0) }, filters }), sources)
    expect(rulesOf(result)).to.eql([['printed-nan'], ['near-miss'], [], []])
  })

  it('find an empty heading, link and image in Markdown', async () => {
    const source =
      '# {{ heading }}\n\n[More]({{ link }}) ![Logo]({{ logo }})\n\n## Offers {{ year }}\n\n({{ note }})'
    const { files } = await run(render({ markdown: true }), [page(source, { at: 'post.md' })])
    const empty = files[0].warnings.filter(({ rule }) => rule === 'empty-value')
    expect(empty.map(({ message }) => /so (.*) is empty/.exec(message)[1])).to.eql([
      'the <h1>',
      'the attribute href',
      'the attribute src',
    ])
  })

  it('follow the options of each stream that shares an environment', async () => {
    const base = folderWith({ 'part.njk': '{{ True }}<a href="{{ link }}"></a>' })
    const env = new Environment(new FileSystemLoader(base))
    const rulesWith = async (warnings) =>
      rulesOf(await run(nunjucksCompile({}, { env, warnings }), ['{% include "part.njk" %}']))
    expect([await rulesWith({ 'python-literal': 'off' }), await rulesWith({ 'empty-value': 'off' })]).to.eql([
      [['empty-value']],
      [['python-literal']],
    ])
  })

  it("run none of the user's code, and survive what throws", async () => {
    let calls = 0
    const picky = new Proxy(
      {},
      { get: (_, key) => (key === 'toString' ? () => 'P' : key === 'then' ? undefined : JSON.parse('{')) },
    )
    const counted = {
      get user() {
        return (calls++, { name: 'A' })
      },
    }
    const loaders = { getSource: () => void calls++ }
    const source = '{{ picky }}{{ counted.user.nmae }}{% if no %}{% include "x" %}{% endif %}'
    expect([await textsOf(render({ globals: { picky, counted }, loaders }), source), calls]).to.eql([
      ['P'],
      1,
    ])
  })

  it('name the line of a Markdown file, once for a post that others read', async () => {
    const { render } = await import('../../src/index.js')
    const files = [
      page('---\ntitle: T\n---\n# Hi\n\n{{ titel }}', { at: 'a.md' }),
      page('{{ pages[0].content }}', { at: 'b.njk' }),
    ]
    const result = await run(render({ markdown: true, pages: true }), files)
    expect(rulesOf(result)).to.eql([['near-miss'], []])
    expect(result.files[0].warnings[0]).to.include({ fileName: '/site/a.md', lineNumber: 6 })
  })

  for (const [name, layout, source, places] of [
    ['prints nothing of it', '<main></main>', 'Hello', ['1:1']],
    ['has only a block of that name', '\n{% block content %}{% endblock %}', 'Hello', ['2:10']],
    ['extends one that prints nothing of it', '{% extends "empty.njk" %}', 'Hello', ['1:1']],
    ['extends one that prints it', '{% extends "prints.njk" %}', 'Hello', []],
    ['includes one that changes it', '{% include "shouts.njk" %}', 'Hello', []],
    ['sets it anew', '{% set content = content | upper %}{{ content }}', 'Hello', []],
    ['has a filter fetch it', '{{ "content" | variable }}', 'Hello', []],
    [
      'gets only blocks',
      '{% block content %}{% endblock %}',
      '<!-- a -->\n{% block content %}Hi{% endblock %}',
      [],
    ],
  ]) {
    it(`know whether a page's text is lost in a layout that ${name}`, async () => {
      const path = folderWith({
        'layout.njk': layout,
        'empty.njk': '<main></main>',
        'prints.njk': '{{ content }}',
        'shouts.njk': '{{ content | upper }}',
      })
      const filters = {
        variable(name) {
          return this.lookup(name)
        },
      }
      const { files } = await run(render({ path, layout: 'layout.njk', filters }), [source])
      expect(
        files[0].warnings.map((one) => `${one.rule} ${one.fileName}:${one.lineNumber}:${one.column}`),
      ).to.eql(places.map((place) => `unused-content ${join(path, 'layout.njk')}:${place}`))
    })
  }

  it('point from an entry of pages to its data', async () => {
    const { render } = await import('../../src/index.js')
    const { files } = await run(render({ pages: true }), [
      '---\ntitle: T\n---\n{% for e in pages %}{{ e.title }}{{ e.note }}{% endfor %}',
    ])
    expect(files[0].warnings.map(({ message }) => message)).to.eql([
      '"title" is undefined. Did you mean "data.title"?',
    ])
  })

  it('leave no trace in precompiled code', async () => {
    await run(render({ data }), [TWO])
    for (const code of [precompileString(TWO, { name: 'a' }), ...(await textsOf(precompile(), TWO))])
      expect(code).to.contain('author').and.not.match(/\bW\b/)
  })

  it("reach the terminal through gulp's command line, and fail it only as errors", async () => {
    const task = (warnings) =>
      `() => gulp.src('pages/*.njk').pipe(render({ warnings: ${warnings} })).pipe(gulp.dest('out'))`
    const project = gulpProject('gulp', `exports.warn = ${task(true)}; exports.ci = ${task("'error'")}`, {
      ...goodPages(3),
      'pages/bad.njk': '{{ {} }}',
    })
    for (const [name, exit] of [
      ['warn', 0],
      ['ci', 1],
    ]) {
      const { code, output } = await project.run(name)
      expect([code, timesIn(output, 'pages/bad.njk:1:4: printed-object')], output).to.eql([exit, 1])
    }
  })
})

describe('under strict', () => {
  it('an imported macro that reads a variable of the page is told of "with context"', async () => {
    const path = folderWith({ ui: '{% macro brand() %}{{ site.name }}{% endmacro %}' })
    const transform = render({
      path,
      data: { site: { name: 'S' } },
      globals: { size: 1 },
      envOptions: { strict: true },
    })
    const { error } = await run(transform, ['{% from "ui" import brand %}{{ brand() }}'])
    expect(error.message).to.contain('with context').and.not.contain('Did you mean')
  })
})
