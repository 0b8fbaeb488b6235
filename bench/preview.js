// From saving a post to its new text in Chromium, with each tool serving through its own command line.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout } from 'node:timers/promises'
import { executablePath, launchChromium } from '../scripts/chromium.js'
import { ELEVENTY, makeBlog, pageCountOf, postPath } from './blog-site.js'
import { eleventyCommand } from './blog.js'
import { GULP, settle } from './projects.js'
import { pagesIn } from './sites.js'
import { median } from './table.js'

const TIMES = 7
const POST = postPath(10)

const COMMANDS = {
  'gulp-njk': (cwd) => [
    GULP,
    '--silent',
    '--gulpfile',
    join(import.meta.dirname, 'probes/serve.js'),
    '--cwd',
    cwd,
  ],
  [ELEVENTY]: () => [eleventyCommand(), '--quiet', '--serve', '--incremental'],
}

/** One tool prints it to standard output, and the other to standard error. */
function addressOf(child) {
  let printed = ''
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      createInterface(stream).on('line', (line) => {
        printed += `${line}\n`
        const [address] = /http:\/\/localhost:\d+/.exec(line) ?? []
        if (address) resolve(address)
      })
    }
    child.once('close', () => reject(new Error(`the server has ended:\n${printed}`)))
  })
}

/** Runs in the page. One tool reloads it, and the other changes it in place. */
function reportEdits() {
  const { document, MutationObserver } = globalThis
  const report = () => console.log(document.body?.textContent.match(/Edit \d+\./g)?.at(-1), Date.now())
  new MutationObserver(report).observe(document, { subtree: true, childList: true, characterData: true })
}

async function timeEdits(tab, path) {
  const samples = []
  for (let i = 0; i < TIMES; i++) {
    const text = `Edit ${i}.`
    const seen = tab.waitForEvent('console', (message) => message.text().startsWith(text))
    const start = Date.now()
    appendFileSync(path, `\n${text}\n`)
    samples.push(Number((await seen).text().slice(text.length)) - start)
    await setTimeout(700)
  }
  return median(samples)
}

const served = (posts) => ({
  contenders: Object.keys(COMMANDS),
  pages: pageCountOf(posts),
  async sample(contender, scratch) {
    if (!executablePath) throw new Error('the row "preview" needs Chromium on the PATH or in $CHROMIUM')
    const cwd = makeBlog(join(scratch, 'served'), posts, contender)
    await settle()
    const browser = await launchChromium()
    const child = spawn(process.execPath, COMMANDS[contender](cwd), { cwd })
    try {
      const [address, tab] = await Promise.all([addressOf(child), browser.newPage()])
      await setTimeout(1500)
      await tab.addInitScript(reportEdits)
      await tab.goto(`${address}/posts/${basename(POST, '.md')}/`)
      await setTimeout(1000)
      const time = await timeEdits(tab, join(cwd, POST))
      return { time, output: { count: [...pagesIn(join(cwd, 'out'))].length } }
    } finally {
      if (child.kill('SIGKILL')) await once(child, 'exit')
      await browser.close()
      rmSync(cwd, { recursive: true })
    }
  },
})

const line = (posts, measure) => ({
  work: `blog, ${posts} posts, from saving a post to its new text in Chromium`,
  unit: 'ms',
  read: (round, contender) => round[measure][contender]?.time,
  comparisons: [
    { name: ELEVENTY, ratio: (of) => of('gulp-njk') / of(ELEVENTY), atMost: 1 },
    { name: '250 ms', ratio: (of) => of('gulp-njk') / 250, atMost: 1 },
  ],
})

export const PREVIEW = {
  measures: { few: served(20), many: served(1000) },
  lines: [line('20', 'few'), line('1,000', 'many')],
}
