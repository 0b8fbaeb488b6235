import { expect } from 'chai'
import { join } from 'node:path'
import { createCache, render } from '../../src/index.js'
import { nunjucksRender } from '../../src/compat.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

describe('the warnings of a whole build', () => {
  const printed = catchWarnings()
  const places = (text = printed()) => text.match(/[\w.]+:\d+:\d+: [\w-]+/g) ?? []

  /** What a build of some of a folder's pages prints. */
  async function told(root, files, names, options = {}, plugin = render) {
    const before = printed().length
    const sources = names.map((at) => page(files[at], { at, base: root }))
    const { error } = await run(plugin({ path: root, ...options }), sources)
    if (error) throw error
    return printed().slice(before).trim()
  }

  const SITE = {
    'base.njk':
      '{% if wobble %}w{% endif %}{% if wibble %}i{% endif %}{{ True }}\n{% if showBanner %}b{% endif %}',
    'a.njk': '{% extends "base.njk" %}{% set wobble = 1 %}{% set showBaner = 1 %}',
    'b.njk': '---\nTrue: 1\nwibble: 1\n---\n{% extends "base.njk" %}',
  }

  it('do not depend on the order of the files, or on the cache', async () => {
    const [root, cache] = [folderWith(SITE), createCache()]
    const first = await told(root, SITE, ['a.njk', 'b.njk'], { frontMatter: true, cache })
    expect(places(first)).to.eql(['a.njk:1:52: near-miss', 'base.njk:1:58: python-literal'])
    expect(await told(root, SITE, ['b.njk', 'a.njk'], { frontMatter: true })).to.equal(first)
    expect(await told(root, SITE, ['b.njk', 'a.njk'], { frontMatter: true, cache })).to.equal(first)
  })

  it('say nothing of a name that a page outside the stream has', async () => {
    expect(await told(folderWith(SITE), SITE, ['a.njk']))
      .to.contain('showBaner')
      .and.not.contain('"wibble"')
    const alone = { 'base.njk': SITE['base.njk'], 'a.njk': SITE['a.njk'] }
    expect(await told(folderWith(alone), alone, ['a.njk'])).to.contain('"wibble" is defined nowhere')
  })

  it("say nothing of a layout's name that code may give a page outside the stream", async () => {
    const files = { ...SITE, 'b.njk': '{% extends "base.njk" %}' }
    const fileData = ({ stem }) => (stem === 'b' ? { wibble: 1 } : {})
    const text = await told(folderWith(files), files, ['a.njk'], { fileData })
    expect(text).to.contain('showBaner').and.not.contain('"wibble"')
  })

  it('are given by compat too', async () => {
    const files = { 'a.njk': '{% if showBaner %}b{% endif %}' }
    const text = await told(folderWith(files), files, ['a.njk'], { data: { showBanner: 1 } }, nunjucksRender)
    expect(places(text)).to.eql(['a.njk:1:7: near-miss'])
  })

  const DATA = {
    "the plugin's own key": [{ 'a.njk': '---\na: 1\nlayuot: base.njk\n---\n' }, 'a.njk:3:1', '"layout"'],
    'a capital': [{ 'a.njk': '---\nPermalink: /b/\n---\n' }, 'a.njk:2:1', '"permalink"'],
    'one record of a data file': [
      {
        'a.njk': '{% for p in team %}{{ p.linkedin }}{% endfor %}',
        'data/team.yaml': '- linkedin: a\n- b: 1\n  lnkedin: c\n',
      },
      'team.yaml:3:3',
      '"linkedin"',
    ],
  }
  for (const [name, [own, place, meant]] of Object.entries(DATA)) {
    it(`stand at a slip in ${name}`, async () => {
      const files = { 'base.njk': '{{ content }}', 'data/none.json': '{}', ...own }
      const root = folderWith(files)
      const options = { layout: 'base.njk', pages: true, dataDir: join(root, 'data') }
      const text = await told(root, files, ['a.njk'], options)
      expect(text)
        .to.contain(`${place}: near-miss: nothing reads`)
        .and.contain(meant)
        .and.contain('1 warning')
    })
  }

  it('leave names alone that only look alike', async () => {
    const files = {
      'a.njk':
        '{% if _description or p.type or agreed or mode or p.paddingX or p.line2 %}{% endif %}{{ m({ assetsPath: assetPath }) }}',
    }
    const data = {
      description: 1,
      agree: 1,
      code: 1,
      assetPath: 1,
      m: () => '',
      p: { '@type': 1, paddingY: 1, line1: 1 },
    }
    expect(await told(folderWith(files), files, ['a.njk'], { data })).to.equal('')
  })

  it('leave alone the parts of the data that no template is after', async () => {
    const files = {
      'a.njk': '{{ pkg.version }}{{ p.type }}{% if p.zust or p.mail %}{% endif %}{{ rates | dump }}',
      'data/rates.json': '{ "Mali": 1, "Peru": 2, "Togo": 3 }',
      'data/p.json': '{ "type": 1 }',
      'data/pkg.json': '{ "version": 1, "devDependencies": { "tyke": 1, "zest": 1, "gulp": 1 } }',
    }
    const root = folderWith(files)
    expect(await told(root, files, ['a.njk'], { dataDir: join(root, 'data') })).to.equal('')
  })

  it('find a key that is also the name of a variable', async () => {
    const files = {
      'a.njk':
        '{% macro m(p) %}{% set caption = 1 %}{{ caption }}{% if p.caption %}!{% endif %}{% endmacro %}\n{{ m({ capiton: 1 }) }}',
    }
    expect(places(await told(folderWith(files), files, ['a.njk']))).to.eql(['a.njk:2:8: near-miss'])
  })

  it('find a slip in data that code gives to each of many pages', async () => {
    const names = Array.from({ length: 25 }, (_, index) => `${index}.njk`)
    const files = {
      'l.njk': '{% if showBanner %}{% endif %}\n{% for m in team %}{% if m.twitter %}{% endif %}{% endfor %}',
      ...Object.fromEntries(names.map((name) => [name, '{% extends "l.njk" %}'])),
    }
    const fileData = () => ({ showBaner: 1, team: [{ twitter: 1 }, { twiter: 1 }] })
    const text = await told(folderWith(files), files, names, { fileData })
    expect(places(text)).to.eql(['l.njk:1:7: near-miss', 'l.njk:2:28: near-miss'])
    expect(text).to.contain('nothing reads "showBaner"').and.contain('nothing reads "twiter"')
  })

  for (const [typed, meant] of [
    ['sbutitle', 'subtitle'],
    ['testimqnial', 'testimonial'],
  ]) {
    it(`take "${typed}" for the slip, on either side`, async () => {
      const errorOf = async (set, read) => {
        const source = page(`{% set ${set} = 1 %}\n{{ ${read} }}`, { at: 'a.njk' })
        return (await run(render({ warnings: 'error' }), [source])).error.message
      }
      expect(await errorOf(typed, meant))
        .to.contain('a.njk:1:8')
        .and.contain(`Did you mean "${meant}"`)
      expect(await errorOf(meant, typed))
        .to.contain('a.njk:2:4')
        .and.contain(`Did you mean "${meant}"`)
    })
  }

  it('tell of a slip in place of the empty value that it causes, and keep that of another page', async () => {
    const files = {
      'l.njk': '<h1>{{ title }}</h1>',
      'a.njk': '{% extends "l.njk" %}{% set ttile = 1 %}',
      'b.njk': '{% extends "l.njk" %}',
    }
    const root = folderWith(files)
    expect(places(await told(root, files, ['a.njk']))).to.eql(['a.njk:1:29: near-miss'])
    expect(await told(root, files, ['a.njk', 'b.njk'])).to.match(/empty-value[^]*in 1 page: \S*b\.njk/)
  })

  it('find a loop over nothing behind a filter, and beside a key of that name', async () => {
    const files = { 'a.njk': '{% for q in faqs | reverse %}q{% endfor %}{{ p.faqs }}' }
    expect(places(await told(folderWith(files), files, ['a.njk']))).to.eql(['a.njk:1:13: undefined-list'])
  })

  it("find the plural of one of the plugin's keys, where that key acts", async () => {
    const files = { 'a.njk': '---\nlayouts: base.njk\npermalinks: /a/\n---\n' }
    const root = folderWith(files)
    expect(places(await told(root, files, ['a.njk'], { layout: true, pages: true }))).to.eql([
      'a.njk:2:1: unused-key',
      'a.njk:3:1: unused-key',
    ])
    expect(await told(root, files, ['a.njk'], { frontMatter: true })).to.equal('')
  })

  it('give one error for a place that two rules fit', async () => {
    const source = page('{% for p in prodcts %}x{% endfor %}')
    const { error } = await run(render({ data: { products: [1] }, warnings: 'error' }), [source])
    expect(error.message).to.contain('near-miss').and.not.contain('undefined-list')
  })

  it("start no line with the user's text", async () => {
    const files = { 'a.njk': '---\ntags: "a, b\\n::error::c"\n---\n' }
    expect(await told(folderWith(files), files, ['a.njk'], { pages: true }))
      .to.contain('comma-in-tag')
      .and.not.match(/^::/m)
  })

  it('fail a build at its end, after all its pages', async () => {
    const sources = [page('{% if showBaner %}{% endif %}a', { at: 'a.njk' }), page('b', { at: 'b.njk' })]
    const warnings = { '*': 'error', 'empty-value': 'warn' }
    const { texts, error } = await run(render({ data: { showBanner: 1 }, warnings }), sources)
    expect(texts).to.eql(['a', 'b'])
    expect(error.message).to.contain('a.njk:1:7: near-miss')
  })

  it('print the place with the most pages first, and keep quiet in a file that says so', async () => {
    const files = {
      'z.njk': '{{ True }}',
      'a.njk': '{{ None }}{% include "z.njk" %}',
      'b.njk': '{% include "z.njk" %}\n\n{{ False }}{{ {} }}\n\n\n{# njk-ignore-file python-literal #}',
    }
    expect(places(await told(folderWith(files), files, ['a.njk', 'b.njk']))).to.eql([
      'z.njk:1:4: python-literal',
      'a.njk:1:4: python-literal',
      'b.njk:3:15: printed-object',
    ])
  })

  it('tell of an import without context once, at the import', async () => {
    const files = {
      'ui.njk': '{% macro m() %}{{ a }}\n{{ b }}{% endmacro %}',
      'a.njk': '\n{% import "ui.njk" as ui %}{{ ui.m() }}',
    }
    const text = await told(folderWith(files), files, ['a.njk'], { data: { a: 1, b: 2 } })
    expect(places(text)).to.eql(['a.njk:2:11: without-context'])
  })

  it('leave alone the import of another macro of that file', async () => {
    const files = {
      'ui.njk': '{% macro m() %}{{ a }}{% endmacro %}{% macro n() %}{% endmacro %}',
      'a.njk': '{% from "ui.njk" import n %}\n{% from "ui.njk" import m %}{{ m() }}{{ n() }}',
    }
    const text = await told(folderWith(files), files, ['a.njk'], { data: { a: 1 } })
    expect(places(text)).to.eql(['a.njk:2:9: without-context'])
  })

  const EMPTY = {
    'without quotes': ['<a href={{ x }}>a</a>'],
    'without quotes, before another attribute': ['<a href={{ x }} class="a">a</a>'],
    'after an attribute with a >': ['<h1 x-show="a > b">{{ x }}</h1>'],
    'with other delimiters': [
      '<a href="<$ x $>">a</a>',
      { tags: { variableStart: '<$', variableEnd: '$>' } },
    ],
    'through a filter with a default': ['<img src="{{ x | default("") }}">'],
  }
  for (const [name, [source, envOptions]] of Object.entries(EMPTY)) {
    it(`find an empty value ${name}`, async () => {
      const { files } = await run(render({ envOptions }), [page(source)])
      expect(files[0].warnings.map(({ rule }) => rule)).to.eql(['empty-value'])
    })
  }

  it('are annotations under GitHub Actions, as errors are, and their text stays text', async () => {
    const [{ log }, lines] = [console, []]
    Object.assign(process.env, { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: '/site' })
    console.log = (line) => lines.push(line)
    const boom = () => {
      throw new Error('100%\n::error::x')
    }
    try {
      const sources = [
        page('{{ True }}', { at: 'a,b.njk', base: '/site/p' }),
        page('{{ boom() }}', { at: 'c.njk', base: '/site/p' }),
      ]
      const { error } = await run(render({ data: { boom }, keepGoing: true }), sources)
      for (const text of [error.message, String(error)]) expect(text).to.include('100%\n\\::error::x\n')
    } finally {
      console.log = log
      delete process.env.GITHUB_ACTIONS
      delete process.env.GITHUB_WORKSPACE
    }
    expect(lines).to.have.length(2)
    expect(lines[0]).to.match(/^::error file=p\/c.njk,line=1,col=\d+,title=gulp-njk::.*100%25%0A::error::x$/)
    expect(lines[1]).to.match(
      /^::warning file=p\/a%2Cb.njk,line=1,col=4,title=gulp-njk%3A python-literal::"True"/,
    )
  })
})
