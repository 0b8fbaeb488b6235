// A printed value stays text in each type of output. That type's own parser reads it back.
import { expect } from 'chai'
import { parse as parseCsv } from 'csv-parse/sync'
import fc from 'fast-check'
import { runInNewContext } from 'node:vm'
import { parseFragment } from 'parse5'
import { SaxesParser } from 'saxes'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'

const PIECES = [...'"\'`\\&<>,;\t\n\r ${}%=\v\u2028é😀', '&amp;', '</script>', '${x}', ']]>', '\r\n', '""']
const text = fc
  .array(fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: 'grapheme', maxLength: 3 })), {
    maxLength: 8,
  })
  .map((pieces) => pieces.join(''))
const TEXTS = fc.sample(text, { seed: 33, numRuns: 300 })

/** One page for each text, which it has as `v`. */
async function outputs(name, template, texts = TEXTS, options = {}) {
  const { render } = await loadPlugin()
  const expand = () => texts.map((v, index) => ({ path: `${index}/${name}`, data: { v } }))
  const result = await run(render({ expand, ...options }), [page(template)])
  if (result.error) throw result.error
  return result.files.map(({ contents }) => String(contents))
}

function readXml(xml) {
  const [parser, found] = [new SaxesParser(), ['', '']]
  parser.on('attribute', ({ value }) => (found[0] = value))
  parser.on('text', (part) => (found[1] += part))
  parser.write(xml).close()
  return found
}

function readHtml(html) {
  const [{ attrs, childNodes }] = parseFragment(html).childNodes
  return [attrs[0].value, childNodes[0]?.value ?? '']
}

const twice = (v) => [v, v]
const lineFeeds = (v) => v.replace(/\r\n?/g, '\n')
const inXml = (v) => lineFeeds(v.replaceAll('\v', ''))
const row = (delimiter) => ({
  template: ['{{ v }}', '"{{ v }}"', 'a {{ v }} b', '{{ m(v) }}', '{{ [v] | dump }}', 'end\n'].join(
    delimiter,
  ),
  read: (table) => parseCsv(table, { delimiter, record_delimiter: '\n' }),
  want: (v) => [[v, v, `a ${v} b`, `(${v})`, JSON.stringify([v]).replaceAll('</s', '\\u003c/s'), 'end']],
})

const TYPES = [
  {
    name: 'a.html',
    template: '<p title="{{ v }}">{{ v }}</p>',
    read: readHtml,
    want: (v) => twice(lineFeeds(v)),
  },
  ...['a.xml', 'a.svg'].map((name) => ({
    name,
    template: '<p title="{{ v }}">{{ v }}</p>',
    read: readXml,
    want: (v) => [inXml(v).replace(/\s/g, (sign) => ('\t\n'.includes(sign) ? ' ' : sign)), inXml(v)],
  })),
  {
    name: 'a.json',
    template: '["{{ v }}", {{ v | dump }}, {{ v | tojson }}, {{ v | dump | safe }}, "{{ m(v) }}"]',
    read: JSON.parse,
    want: (v) => [v, v, v, v, `(${v})`],
  },
  {
    name: 'a.js',
    template: 'JSON.stringify(["{{ v }}", \'{{ v }}\', `{{ v }}{{ v }}`, {{ v | dump }}])',
    read: (code) => JSON.parse(runInNewContext(code)),
    want: (v) => [v, v, v + v, v],
  },
  { name: 'a.csv', ...row(',') },
  { name: 'b.csv', ...row(';') },
  { name: 'a.tsv', ...row('\t') },
  ...['a.txt', 'a.css', 'a.yaml', '_redirects'].map((name) => ({
    name,
    template: '[{{ v }}{{ m(v) }}',
    read: String,
    want: (v) => `[${v}(${v})`,
  })),
]

describe('a printed value', () => {
  const MACRO = '{% macro m(x) %}({{ x }}){% endmacro %}'

  for (const { name, template, read, want } of TYPES) {
    it(`comes back from ${name}`, async () => {
      const pages = await outputs(name, MACRO + template)
      expect(pages.map((one) => read(one))).to.eql(TEXTS.map(want))
    })

    it(`comes back from a translation's placeholder in ${name}`, async () => {
      const translated = template
        .replaceAll('{{ v }}', '{{ _("%(v)s", v=v) }}')
        .replaceAll('m(v)', '_("%(x)s", x=m(v))')
      const i18n = { catalogs: folderWith({}), locales: [] }
      const pages = await outputs(name, MACRO + translated, TEXTS, { i18n })
      expect(pages.map((one) => read(one))).to.eql(TEXTS.map(want))
    })

    it(`is not escaped in ${name} without autoescape`, async () => {
      const texts = ['<"a,b;\v\\">']
      expect(await outputs(name, '{{ v }}', texts, { envOptions: { autoescape: false } })).to.eql(texts)
    })
  }

  it('is escaped for its own output in async code, and without warnings', async () => {
    for (const options of [{ envOptions: { async: true } }, { warnings: false }])
      expect(await outputs('a.json', `${MACRO}"{{ m(v) }}"`, ['<"'], options)).to.eql(['"(<\\")"'])
  })
})
