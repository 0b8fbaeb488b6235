import { expect } from 'chai'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const TRAP = '##[error]x \u001b[2J\u009b1m\r::error::y'
// eslint-disable-next-line no-control-regex
const COMMAND = /##\[|[\u001b\u009b\r]|^\s*::/m

describe("the user's text in a log", () => {
  const printed = catchWarnings()

  it('is no command in an error: not in its reason, its excerpt or its path', async () => {
    const { render } = await loadPlugin()
    const boom = () => {
      throw new Error(TRAP)
    }
    const { error } = await run(render({ data: { boom } }), [
      page(`${TRAP} {{ boom() }}`, { at: '##[error].njk' }),
    ])
    for (const text of [error.message, String(error), error.stack])
      expect(text).to.include('##\\[error]x \\x1b[2J').and.not.match(COMMAND)
  })

  it('is no command in a warning', async () => {
    const { render } = await loadPlugin()
    const source = `---\ntags: ${JSON.stringify(`a, ${TRAP}`)}\n---\n${TRAP} {{ True }}`
    await run(render({ path: folderWith(), pages: true }), [page(source, { at: '##[error].njk' })])
    expect(printed()).to.include('comma-in-tag').and.include('python-literal').and.not.match(COMMAND)
  })

  it('is no command in the output of debug, or in the line about drafts', async () => {
    const { render } = await loadPlugin()
    const [{ log }, lines] = [console, []]
    console.log = (line) => lines.push(line)
    const sources = [page('{% debug v %}'), page('---\ndraft: true\n---\n', { at: '##[error].njk' })]
    await run(render({ frontMatter: true, data: { v: TRAP } }), sources).finally(() => (console.log = log))
    expect(lines).to.have.length(2)
    for (const line of lines) expect(line).to.include('##\\[error]').and.not.match(COMMAND)
  })
})
