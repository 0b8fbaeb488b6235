import { expect } from 'chai'
import { loadPlugin } from '../support/plugin.js'
import { page, run } from '../support/streams.js'

/** The outcome of one page, and how often markdown-it has been asked about it. */
async function outcomeOf(source: string, { templates = true, limits = {} } = {}) {
  const { render } = await loadPlugin()
  let parses = 0
  const counter = (md) => md.block.ruler.before('table', 'count', () => (parses++, false))
  const transform = render({ markdown: { templates, plugins: [counter] }, envOptions: { limits } })
  return { ...(await run(transform, [page(source, { at: 'a.md' })])), parses }
}

describe('a Markdown page with too many tags', () => {
  const fenced = (count: number) => `~~~\n${'{{'.padEnd(3).repeat(count)}\n~~~`

  it('is refused at the first tag too many, before markdown-it reads it', async () => {
    const { error, parses } = await outcomeOf(`---\na: 1\n---\n${'`c` {{ a }} {# b #}\n'.repeat(60_000)}`)
    expect(error.message).to.include(
      'a.md:50004:5: this Markdown page has more tags than the limit of 100000',
    )
    expect(parses).to.equal(0)
  })

  it('is refused for its size in the same way', async () => {
    const { error, parses } = await outcomeOf('`c` {{ a }}\n'.repeat(100), { limits: { sourceSize: 1000 } })
    expect(error.message).to.include('the size of the template is past the limit of 1000')
    expect(parses).to.equal(0)
  })

  it('passes at the limit, with a higher one, and where tags are text', async () => {
    expect((await outcomeOf(fenced(100_000))).texts).to.have.length(1)
    for (const settings of [{ limits: { sourceSize: 17_000_000 } }, { templates: false }])
      expect((await outcomeOf(fenced(100_001), settings)).texts).to.have.length(1)
  })
})

describe('Markdown with too much markup', () => {
  const REFUSAL = 'a.md: this Markdown has more markup than the limit of 1000000 tokens'

  for (const [kind, source] of [
    ['blocks', `|a|b|\n|-|-|\n${'|||\n'.repeat(130_000)}`],
    ['inline markup, in many paragraphs', `${'*'.repeat(1000)}a\n\n`.repeat(1001)],
  ]) {
    it(`is refused for its ${kind}`, async () => {
      expect((await outcomeOf(source)).error.message).to.include(REFUSAL)
    })
  }

  it('is refused for its HTML before markdown-it reads it, and passes with a higher limit', async () => {
    const source = `<div>${'<br>'.repeat(1_000_000)}`
    const { error, parses } = await outcomeOf(source)
    expect(error.message).to.include(REFUSAL)
    expect(parses).to.equal(0)
    expect((await outcomeOf(source, { limits: { sourceSize: 17_000_000 } })).texts).to.have.length(1)
  })

  it('counts each page for itself', async () => {
    const { render } = await loadPlugin()
    const pages = ['a', 'b', 'c'].map((name) => page(`${'*'.repeat(400_000)}${name}`, { at: `${name}.md` }))
    expect((await run(render({ markdown: true, store: false }), pages)).texts).to.have.length(3)
  })
})
