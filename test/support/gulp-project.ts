// A folder with a gulpfile, run by the real command line with the built package.
import { expect } from 'chai'
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { folderWith } from './streams.js'

const require = createRequire(import.meta.url)

/** The code for a package of this project, from any folder. */
export const required = (name) => `require(${JSON.stringify(require.resolve(name))})`

/** On a busy machine a watcher of gulp 5 now and then stalls, also with another plugin in place of this one. */
export const WATCH_RETRIES = 2

export const GULPS = { 4: 'gulp4', 5: 'gulp' }

/** Each defines `join(...streams)`. */
export const STYLES = {
  '.pipe()': 'const join = (...streams) => streams.reduce((from, to) => from.pipe(to))',
  'pipeline()': "const join = require('node:stream/promises').pipeline",
}

export const goodPages = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`pages/p${i}.njk`, `{{ ${i} }}`]))

export const timesIn = (output, text) => output.split(text).length - 1

/** The gulpfile's `code` has `gulp` and `render` at hand. */
export function gulpProject(gulp, code, files) {
  const home = dirname(require.resolve(gulp))
  const root = folderWith({
    ...files,
    // The command line looks for gulp beside the gulpfile.
    'node_modules/gulp/package.json': readFileSync(join(home, 'package.json')),
    'node_modules/gulp/index.js': `module.exports = ${required(gulp)}`,
    'gulpfile.js': `const gulp = ${required(gulp)}, render = ${required('gulp-njk')}\n${code}`,
  })
  const command = (task) => [join(home, 'bin/gulp.js'), task]
  const node = (args) =>
    new Promise((resolve) =>
      execFile(process.execPath, args, { cwd: root }, (error, out, err) =>
        resolve({ code: error?.code ?? 0, output: out + err }),
      ),
    )

  /** Starts a task that does not end. `steps` gets `until(isDone, nudge)`, whose `isDone` gets the output so far. */
  async function watch(task, steps) {
    const child = spawn(process.execPath, command(task), { cwd: root })
    let output = ''
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
    try {
      await steps(async (isDone, nudge = () => {}) => {
        for (let tries = 0; !isDone(output); tries++) {
          expect(child.exitCode, output).to.equal(null)
          expect(tries, output).to.be.below(150)
          nudge()
          await new Promise((resolve) => setTimeout(resolve, 100))
        }
      })
    } finally {
      if (child.kill()) await once(child, 'exit')
    }
  }

  return {
    root,
    watch,
    pages: () => (existsSync(join(root, 'out')) ? readdirSync(join(root, 'out')) : []),
    run: (task) => node(command(task)),
    /** Calls a task's function from a script, with no gulp task around it. */
    call: (task) => node(['-e', `require('./gulpfile.js').${task}()`]),
  }
}
