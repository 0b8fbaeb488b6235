// From saving one post of the blog to the end of the rebuild, with each tool watching through its own command line.
import { execFileSync, spawn } from 'node:child_process'
import { on, once } from 'node:events'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout } from 'node:timers/promises'
import { EDITS, ELEVENTY, makeBlog, pageCountOf, postPath } from './blog-site.js'
import { eleventyCommand } from './blog.js'
import { HUGO, HUGO_VERSION } from './hugo.js'
import { GULP, settle } from './projects.js'
import { pagesIn } from './sites.js'
import { median } from './table.js'

const POSTS = 1000
const TIMES = 5

/** The command of a clean build, and what makes it watch. */
const COMMANDS = {
  'gulp-njk': () => [[process.execPath, GULP, '--silent'], ['watch']],
  [ELEVENTY]: () => [
    [process.execPath, eleventyCommand(), '--quiet'],
    ['--watch', '--incremental'],
  ],
  ...(HUGO_VERSION && { [HUGO]: () => [['hugo'], ['--watch']] }),
}

/** Each tool ends a build with a line that says how long it took. */
const REPORT = /(?:Built|Total|Wrote .*) in ([\d.]+) (ms|seconds)/

async function timeEdits([program, ...args], cwd) {
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] })
  const lines = on(createInterface(child.stdout), 'line', {
    close: ['close'],
    signal: AbortSignal.timeout(60_000),
  })
  async function until(pattern) {
    for (let next; !(next = await lines.next()).done;)
      if (pattern.test(next.value)) return pattern.exec(next.value)
    throw new Error(`${program} ${args.join(' ')} has ended`)
  }
  const times = {}
  try {
    // Older versions of Hugo report no time for the first build.
    await until(program === 'hugo' ? /Watching for changes/ : REPORT)
    await setTimeout(2500)
    for (const [index, [kind, edit]] of Object.entries(EDITS).entries()) {
      const [samples, reports] = [[], []]
      for (let i = 0; i < TIMES; i++) {
        const path = join(cwd, postPath(400 + index * 100 + i * 10))
        const text = edit(readFileSync(path, 'utf8'))
        const start = performance.now()
        // Every edit lengthens its file. To empty it first would be a change of its own, and could start a second build.
        writeFileSync(path, text, { flag: 'r+' })
        const [, time, unit] = await until(REPORT)
        samples.push(performance.now() - start)
        reports.push(time * (unit === 'ms' ? 1 : 1000))
        // Hugo looks at its events twice a second. The pauses differ, so that the saves fall evenly between two looks.
        await setTimeout(300 + i * 100)
      }
      Object.assign(times, { [kind]: median(samples), [`${kind}Report`]: median(reports) })
    }
  } finally {
    if (child.kill('SIGKILL')) await once(child, 'exit')
  }
  return times
}

/** Hugo also writes a redirect from page/1/ to the index. */
const pagesOf = (cwd) => [...pagesIn(join(cwd, 'out'))].filter(([name]) => !/^page.1.index/.test(name))

async function sample(contender, scratch) {
  const cwd = makeBlog(join(scratch, 'watched'), POSTS, contender)
  const [[program, ...args], toWatch] = COMMANDS[contender]()
  await settle()
  const times = await timeEdits([program, ...args, ...toWatch], cwd)
  const left = new Map(pagesOf(cwd))
  execFileSync(program, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })
  const stale = pagesOf(cwd).filter(([name, html]) => !left.get(name)?.equals(html)).length
  if (stale > 0 && contender === 'gulp-njk') throw new Error(`the rebuilds have left ${stale} pages stale`)
  rmSync(cwd, { recursive: true })
  return { ...times, stale, output: { count: left.size } }
}

const figure = (field) => (round, contender) => round.edits[contender]?.[field]

const line = (work, field, bounds) => ({
  work,
  unit: 'ms',
  read: figure(field),
  comparisons: Object.entries(bounds)
    .filter(([name]) => name in COMMANDS)
    .map(([name, atMost]) => ({ name, ratio: (of) => of('gulp-njk') / of(name), atMost })),
})

export const WATCH = {
  measures: { edits: { contenders: Object.keys(COMMANDS), pages: pageCountOf(POSTS), sample } },
  lines: [
    ...Object.keys(EDITS).flatMap((kind) => [
      line(`blog, 1,000 posts, from saving a ${kind} to the end of the rebuild`, kind, {
        [ELEVENTY]: 0.5,
        [HUGO]: 1,
      }),
      line("the same rebuild, by the tool's own report", `${kind}Report`, { [HUGO]: 1 }),
    ]),
    { work: 'left stale after those edits', unit: 'pages', read: figure('stale'), comparisons: [] },
  ],
}
