// Runs the wrong and the right example of each rule, as docs/reference/warnings.md prints them.
import { expect } from 'chai'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { RULES } from '../../src/warnings/rules/index.js'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const doc = readFileSync(join(import.meta.dirname, '../../docs/reference/warnings.md'), 'utf8').replaceAll(
  '\r\n',
  '\n',
)
const blocksIn = (text) => Array.from(text.matchAll(/^```\w*\n([^]*?)\n```$/gm), ([, code]) => code)
const [intro, ...sections] = doc.split(/^### /m)
const [sample, dataCode, base, ui] = blocksIn(intro)

async function build(example, section?: string) {
  const dataFile = /data\/[\w.]+|_data\.\w+/.exec(example)?.[0]
  const { render } = await loadPlugin()
  const layout = example.startsWith('{# layout.njk #}') && 'layout.njk'
  const cwd = folderWith({
    'layout.njk': layout ? example : '',
    'base.njk': base,
    'ui.njk': ui,
    'hours.md': '## Hours',
    'de.po': 'msgid "Tea"\nmsgstr "Tee"\n',
    [dataFile ?? 'none']: '{}',
  })
  const at = example.startsWith('{# page.md #}') ? 'page.md' : 'page.njk'
  const markdown = example.includes('.md')
  const data = new Function(`${dataCode}; return data`)()
  const files = [page(layout ? 'Hello' : example, { base: cwd, at })]
  const isGerman = example.includes('de.po')
  const i18n = example.includes('_(') ? { catalogs: cwd, locales: isGerman ? ['de'] : [] } : undefined
  const hasKeys = /^(Data and|Names in)/.test(section) && example.startsWith('---')
  const more = {
    dataDir: dataFile?.startsWith('data') ? join(cwd, 'data') : undefined,
    folderData: hasKeys,
    computed: hasKeys,
    ext: /^\{# page(\.txt|\.xml)/.exec(example)?.[1],
    warnings: { untranslated: 'warn' },
  }
  const result = await run(
    render({ path: cwd, data, i18n, layout, markdown, pages: markdown || hasKeys, ...more }),
    files,
  )
  if (result.error) throw result.error
}

describe('docs/reference/warnings.md', () => {
  const printed = catchWarnings()

  it('has a section for each rule, and for no other', () => {
    expect(sections.map((section) => section.split('\n')[0])).to.have.members(RULES.map(({ name }) => name))
  })

  for (const section of sections) {
    const [name] = section.split('\n')
    it(`is right about ${name}`, async () => {
      const chapter = doc
        .slice(0, doc.indexOf(`### ${name}\n`))
        .match(/(?<=^## ).*/gm)
        .at(-1)
      const [wrong, right] = blocksIn(section)
      expect(section.replace(/\s+/g, ' ')).to.contain(RULES.find((rule) => rule.name === name).about)
      await build(wrong, chapter)
      const told = printed()
      expect(told.match(/(?<=:\d+:\d+: )[\w-]+/g)).to.eql([name])
      await build(right, chapter)
      expect(printed()).to.equal(told)
    })
  }

  it('shows a warning as it is printed', async () => {
    await build(blocksIn(sections[0])[0])
    expect(printed().replace(/\S+page\.njk/g, 'pages/index.njk')).to.equal(sample)
  })
})
