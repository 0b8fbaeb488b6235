// A blog, built by gulp-njk and by Eleventy through their own command lines.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ELEVENTY, makeBlog, pageCountOf } from './blog-site.js'
import { digestOf } from './digest.js'
import { later } from './measures.js'
import { GULP } from './projects.js'
import { pagesIn } from './sites.js'

const ELEVENTY_VERSION = '3.1.8'

/** It is a large package that nothing else needs, so it is installed on first use. */
export function eleventyCommand() {
  const folder = join(import.meta.dirname, '.downloads', `eleventy-${ELEVENTY_VERSION}`)
  const command = join(folder, 'node_modules/@11ty/eleventy/cmd.cjs')
  if (existsSync(command)) return command
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n')
  const options = { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'], shell: process.platform === 'win32' }
  execFileSync('npm', ['install', '--ignore-scripts', `@11ty/eleventy@${ELEVENTY_VERSION}`], options)
  return command
}

const COMMANDS = {
  'gulp-njk': () => [GULP, '--silent'],
  [ELEVENTY]: () => [eleventyCommand(), '--quiet'],
}

/** Eleventy gives headings no ids. The pages are otherwise the same bytes. */
function* withoutIds(pages) {
  for (const [name, html] of pages) yield [name, html.toString().replace(/(<h\d) id="[^"]*"/g, '$1')]
}

const wholeProcess = (posts) => ({
  contenders: Object.keys(COMMANDS),
  pages: pageCountOf(posts),
  sample(contender, scratch) {
    const cwd = makeBlog(join(scratch, `blog-${posts}-${contender}`), posts, contender)
    const command = COMMANDS[contender]()
    const start = performance.now()
    execFileSync(process.execPath, command, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })
    const time = performance.now() - start
    const output = digestOf(withoutIds(pagesIn(join(cwd, 'out'))))
    rmSync(join(cwd, 'out'), { recursive: true })
    return { time, output }
  },
})

const timeOf = (measure) => (round, contender) => round[measure][contender]?.time

const againstEleventy = (measure, posts, run, target) => ({
  work: `blog, ${posts} posts, whole process, ${run} run`,
  unit: 'ms',
  read: timeOf(measure),
  comparisons: [
    { name: ELEVENTY, ratio: (figureOf) => figureOf('gulp-njk') / figureOf(ELEVENTY), ...target },
  ],
})

export const BLOG = {
  measures: {
    small: wholeProcess(100),
    smallLater: later(wholeProcess(100)),
    medium: wholeProcess(1000),
    mediumLater: later(wholeProcess(1000)),
    large: wholeProcess(10_000),
    largeLater: later(wholeProcess(10_000)),
  },
  lines: [
    againstEleventy('small', '100', 'first'),
    againstEleventy('smallLater', '100', 'later'),
    againstEleventy('medium', '1,000', 'first', { atMost: 1 }),
    againstEleventy('mediumLater', '1,000', 'later', { atMost: 0.6 }),
    againstEleventy('large', '10,000', 'first'),
    againstEleventy('largeLater', '10,000', 'later'),
    {
      work: '10,000 posts against 1,000',
      unit: 'x',
      read: (round, contender) => timeOf('large')(round, contender) / timeOf('medium')(round, contender),
      comparisons: [{ name: 'time of 1,000', ratio: (figureOf) => figureOf('gulp-njk'), atMost: 11 }],
    },
  ],
}
