// A site that the real gulp command line builds and Browsersync serves. The test asks for each build, and awaits its end.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { createServer } from 'node:net'
import { dirname, join } from 'node:path'
import { gulpProject, required } from '../support/gulp-project.js'

export const LAYOUT = `<!doctype html>
<html lang="en">
<head><title>Site</title></head>
<body>
{% include "nav.njk" %}
<main>{% block main %}{% endblock %}</main>
</body>
</html>
`

export const page = (body) => `{% extends "base.njk" %}\n{% block main %}\n${body}\n{% endblock %}\n`

export const FILES = {
  'templates/base.njk': LAYOUT,
  'templates/nav.njk': '<nav>\n  <a href="/">Home</a>\n</nav>',
  'pages/index.njk': page('<h1>Home</h1>'),
  'pages/about.njk': page('<h1>About</h1>'),
}

export interface Setup {
  gulp?: string
  files?: object
  /** Code for the options of `render()`, for the streams of a build, and for Browsersync's options. */
  options?: string
  streams?: string
  server?: string
  preview?: string
  /** The first build comes before the call of `preview()`. */
  isLate?: boolean
}

/** Browsersync's own search for a port would give the same one to two suites that run at once. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

export async function served({
  gulp = 'gulp',
  files,
  options = 'changedOnly: true',
  streams = "cache.src('pages/**'), render(options), render.check(), gulp.dest('dist')",
  server = "server: 'dist'",
  preview = 'preview(cache)',
  isLate = false,
}: Setup = {}) {
  const code = `
    const preview = ${required('gulp-njk/browser-sync')}, { Transform } = require('node:stream')
    const cache = render.createCache()
    const options = { path: 'templates', data: { site: { name: 'Site' } }, cache, ${options} }
    const each = (change) => new Transform({ objectMode: true, transform(file, _, done) {
      try { done(null, change(file) ?? file) } catch (error) { done(error) }
    } })
    const pages = () => require('node:stream/promises').pipeline(${streams}).catch(() => {})
    const build = () => new Promise((done) => gulp.series(pages)(done))
    exports.default = async () => {
      if (${isLate}) await build()
      const plugins = [${preview}], server = ${required('browser-sync')}.create()
      if (${!isLate}) await build()
      const quiet = { listen: '127.0.0.1', online: false, open: false, ui: false, notify: false, ghostMode: false }
      process.on('message', () => build().then(() => process.send('built')))
      server.init({ ${server}, port: ${await freePort()}, plugins, ...quiet }, async (_, { server: http }) => {
        if (!http.listening) await require('node:events').once(http, 'listening')
        process.send(server.getOption('port'))
      })
    }`
  const { root } = gulpProject(gulp, code, { ...FILES, ...files })
  const command = join(dirname(createRequire(import.meta.url).resolve(gulp)), 'bin/gulp.js')
  const child = fork(command, { cwd: root, execArgv: [], silent: true })
  let printed = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk))
  const exit = once(child, 'exit')
  const answer = () =>
    Promise.race([once(child, 'message'), exit.then(() => Promise.reject(new Error(printed)))])
  const [port] = await answer()

  return {
    root,
    port,
    address: `http://127.0.0.1:${port}`,
    /** Writes some files, removes those whose text is null, and builds. */
    async save(changes) {
      for (const [name, text] of Object.entries<string>(changes)) {
        mkdirSync(dirname(join(root, name)), { recursive: true })
        if (text === null) rmSync(join(root, name))
        else writeFileSync(join(root, name), text)
      }
      child.send('build')
      await answer()
    },
    stop: () => (child.kill(), exit),
  }
}
