// Each word of a page maps to the template line that wrote it. A word such as `a3` stands in line 3 of a.njk.
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { expect } from 'chai'
import gulp from 'gulp'
import { readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run, writeFiles } from '../support/streams.js'

const sourceAt = (root, at) => page(readFileSync(join(root, at)), { base: root, at, sourceMap: {} })

async function build(root, names, options) {
  const { render } = await loadPlugin()
  const { files, error } = await run(
    render({ path: root, ...options }),
    names.map((name) => sourceAt(root, name)),
  )
  if (error) throw error
  return files
}

function expectWordsAtTheirLines(file, count) {
  const { text, map } = file.njkRendered()
  const words = [...text.matchAll(/\b[a-e]\d+\b/g)]
  const writers = words.map(({ index }) => map.writerAt(index))
  expect(writers.map((one) => one && basename(one.path)[0] + one.line)).to.eql(words.map(([word]) => word))
  expect(words).to.have.length(count)
}

const BOX = '{% macro box() %}\n  <i>b2\n{{ caller() if caller }}\n    b4</i>\n{% endmacro %}'
const IMPORT = '{% from "b.njk" import box %}'

// prettier-ignore
const CASES = {
  'text, branches and prints': [{ 'a.njk': 'a1{% if true %}\n a2 {% else %}\nx{% endif %}\n{{ "a" ~ 4 }} a4' }, 4],
  'trimmed and raw text': [{ 'a.njk': '{% if true -%}\n\n  a3 {%- endif %} {% raw %}\n{{ a4 }}{% endraw %} {# \n #}a5' }, 3],
  'Windows line ends and front matter': [{ 'a.njk': '---\r\nv: 1\r\n---\r\na4\r\n{{ v }}\r\na6' }, 2],
  'a long loop': [{ 'a.njk': 'a1{% for i in range(3) %}\n{% for k in range(900) %} a2\n{{ k }} a3 {% endfor %}{% endfor %}\na4' }, 5402],
  'a recursive loop': [{ 'a.njk': '{% for i in [[[]]] recursive %}\na2 {{ loop(i) }}\na3 {% endfor %}' }, 4],
  'asyncAll': [{ 'a.njk': '{% asyncAll i in [1, 2] %}\n{{ i }} a2\n{% include "b.njk" %} {% endall %}\na4', 'b.njk': 'b1' }, 5],
  'blocks, super and self': [{ 'a.njk': '{% extends "b.njk" %}{% block x %}\na2 {{ super() }}\na3 {% endblock %}', 'b.njk': 'b1 {% block x %}\nb2 {% endblock %}\nb3 {{ self.x() }}' }, 8],
  'macros and call bodies': [{ 'a.njk': `${IMPORT}{% call box() %}\na2 {{ box() }}\n{% endcall %} a3`, 'b.njk': BOX }, 6],
  'filters of white space': [{ 'a.njk': `${IMPORT}{% set x = box() | trim %}\n{{ x | indent(6) }} {{ x | squash | safe }}`, 'b.njk': BOX }, 4],
  'set blocks': [{ 'a.njk': '{% set x %}\n<p>a2 {% include "b.njk" %}</p>\n{% endset %}{% macro m(p) %}{{ p.html | safe | trim | indent }}{% endmacro %}\n{{ m({ html: x }) }}', 'b.njk': '\nb2' }, 2],
  'a filter block': [{ 'a.njk': '{% filter trim %}\n\na3\n{% endfilter %}' }, 1],
  'any other filter, at its print': [{ 'a.njk': '{% macro m() %}A3{% endmacro %}\n\n{{ m() | lower }}\n{{ m() | replace("A3", "a4") }}' }, 2],
  'the autoescape tag': [{ 'a.njk': `${IMPORT}{% autoescape false %}\n{{ box() }} {{ "a" ~ 2 }}{% endautoescape %}`, 'b.njk': BOX }, 3],
  'a layout': [{ 'a.njk': '---\nlayout: b.njk\n---\na4\n{% block t %}\na6{% endblock %}', 'b.njk': 'b1 {% block t %}{% endblock %}\n{{ content }} b2' }, 4],
  'Markdown': [{ 'a.md': '---\nlayout: b.njk\n---\n# A {#m}\n\n*a6* [x](a6)\na7\n\n- a9\n  - a10\n\n> a12\n\n| a14 |\n|-|\n| a16 |\n\n<div>\n a19</div>\n\n```\n\n```\na24', 'b.njk': '<p id="m">b1 {{ content }}\nb2' }, 12],
  'components and values in Markdown': [{ 'a.md': `${IMPORT}\n{{ "*&*" }} a2\n\n- {{ box() }}\n\n{% for i in [1, 2] %}\n- a7\n{% endfor %}\n\n{% call box() %}\n\n**a12**\n\n{% endcall %}\n\n{% include "c.md" %}\n\na18`, 'b.njk': BOX.replaceAll('i>', 'div>'), 'c.md': '\n## x\nc3' }, 10],
  'the tag and the filter markdown': [{ 'a.njk': '<p>\n  {% markdown %}\n    - a3\n    - a4\n  {% endmarkdown %}{% set x %}\n*a6*{% endset %}\n{{ x | markdown }}\n{{ ("a" ~ 8) | markdown }}' }, 4],
  'a block in Markdown': [{ 'a.md': '{% extends "b.njk" %}{% block x %}\n  a2\n\n  a4\n{% endblock %}', 'b.njk': 'b1 {% block x %}{% endblock %}' }, 3],
  "another page's content": [{ 'a.njk': 'a1 {{ pages[1].content }}\n{{ pages[1].content | trim }}', 'b.md': 'b1\n\nb3' }, 5],
}

describe("a page's map", () => {
  const filters = { squash: (text) => String(text).replace(/\s+/g, ' ') }
  const MODES = {
    '': {},
    ', without warnings': { warnings: false },
    ', async': { envOptions: { async: true } },
  }

  for (const [name, [files, count]] of Object.entries(CASES)) {
    for (const [mode, more] of Object.entries(MODES)) {
      it(`follows ${name}${mode}`, async () => {
        const names = Object.keys(files).filter((one) => /^a\.|^b\.md/.test(one))
        const [file] = await build(folderWith(files), names, {
          markdown: true,
          pages: true,
          filters,
          ...more,
        })
        expectWordsAtTheirLines(file, count)
      })
    }
  }

  it('gives columns, and the value of a print with its line in the data', async () => {
    const root = folderWith({
      'a.njk': '<p>{% for l in nav %}<a href="{{ l.url }}">{% endfor %}',
      'data/nav.yaml': '- url: /a/\n- url: /b/\n- url: /a/',
    })
    const [file] = await build(root, ['a.njk'], { dataDir: join(root, 'data') })
    const { text, map, placeInData } = file.njkRendered()
    expect(map.writerAt(text.lastIndexOf('href'))).to.include({ line: 1, column: 25 })
    expect(map.writerAt(text.indexOf('/b/'))).to.include({ line: 1, value: '/b/' })
    expect(placeInData('/b/')).to.include({ path: join(root, 'data/nav.yaml'), line: 2 })
    expect(placeInData('/a/')).to.equal(undefined)
  })

  it('knows the calls that a print is a part of', async () => {
    const root = folderWith({
      'a.njk': '{% from "b.njk" import outer %}\n{{ outer("x") }}',
      'b.njk':
        '{% macro inner(v) %}{{ v }}{% endmacro %}\n\n{% macro outer(v) %}{{ inner(v) }}{% endmacro %}',
    })
    const { text, map } = (await build(root, ['a.njk'], {}))[0].njkRendered()
    const { around } = map.writerAt(text.indexOf('x'))
    expect(around.map(({ path, line }) => `${basename(path)}:${line}`)).to.eql(['b.njk:3', 'a.njk:2'])
  })

  it('stays with a cached page, and follows a template whose lines move', async () => {
    const { createCache } = await loadPlugin()
    const [root, cache] = [folderWith({ 'a.njk': 'a1 {% include "b.njk" %}', 'b.njk': 'b1' }), createCache()]
    for (let turn = 0; turn < 2; turn++)
      expectWordsAtTheirLines((await build(root, ['a.njk'], { cache }))[0], 2)
    writeFiles(root, { 'b.njk': '{#\n#}b1' })
    const [file] = await build(root, ['a.njk'], { cache })
    expect(file.njkRendered().map.writerAt(3)).to.include({ line: 2, column: 3 })
  })

  it("becomes a standard source map with gulp's sourcemaps", async () => {
    const { render } = await loadPlugin()
    const cwd = folderWith({ 'pages/a.njk': '<p>\n{% include "b.njk" %}</p>', 't/b.njk': '\n\n <b id="x">' })
    const files = []
    await pipeline(
      gulp.src('pages/*', { cwd, sourcemaps: true }),
      render({ path: join(cwd, 't') }),
      async (all) => {
        for await (const file of all) files.push(file)
      },
    )
    const map = new TraceMap(files[0].sourceMap)
    expect(map.file).to.equal('a.html')
    expect(originalPositionFor(map, { line: 4, column: 4 })).to.include({
      source: '../t/b.njk',
      line: 3,
      column: 4,
    })
    expect(originalPositionFor(map, { line: 4, column: 11 })).to.include({
      source: 'a.njk',
      line: 2,
      column: 21,
    })
  })
})

describe('a file whose top an earlier plugin has cut off', () => {
  async function errorAfterCut(saved, given) {
    const { render } = await loadPlugin()
    const base = folderWith({ 'a.njk': saved })
    const file = page(given, { base, at: 'a.njk', stat: statSync(join(base, 'a.njk')) })
    return (await run(render(), [file])).error
  }

  it('counts its lines from the file on the disk', async () => {
    const error = await errorAfterCut('---\r\na: {{\r\n---\r\n\r\nx\r\n{{ 1 | no }}\r\n', 'x\r\n{{ 1 | no }}')
    expect(error.lineNumber).to.equal(6)
  })

  it('counts from its text if that is not how the file ends', async () => {
    expect(
      (await errorAfterCut('---\na: 1\n---\n{{ 1 | no }} and more', '{{ 1 | no }}')).lineNumber,
    ).to.equal(1)
  })
})
