import { expect } from 'chai'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { root } from '../support/examples.js'
import { folderWith } from '../support/streams.js'

describe("the example site's dev task", () => {
  it('serves with live reload, rebuilds what changed, and survives an error', async () => {
    const cwd = folderWith({ 'package.json': '{ "type": "module" }' })
    cpSync(join(root, 'examples/site'), cwd, { recursive: true, filter: (path) => !path.endsWith('dist') })
    mkdirSync(join(cwd, 'node_modules'))
    symlinkSync(root, join(cwd, 'node_modules/gulp-njk'))
    for (const name of ['gulp', 'browser-sync'])
      symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name))
    const child = spawn(process.execPath, [join(root, 'node_modules/gulp/bin/gulp.js'), '--silent', 'dev'], {
      cwd,
      env: { ...process.env, PORT: '38417' },
    })
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
    const nextLine = async () => (await lines.next()).value
    let errors = ''
    child.stderr.on('data', (chunk) => (errors += chunk))
    const edit = (name, from, to) =>
      writeFileSync(join(cwd, name), readFileSync(join(cwd, name), 'utf8').replace(from, to))
    try {
      expect(await nextLine(), errors).to.match(/^9 rendered, 0 reused, \d+ ms$/)
      const [address] = /http:\/\/localhost:\d+/.exec(await nextLine())
      const fetched = async (path) =>
        (await fetch(address + path, { headers: { accept: 'text/html' } })).text()
      const get = async (path) => (await fetched(path)).replace(/ data-njk="[^"]*"/g, '')
      expect(await get('/')).to.contain('browser-sync-client')

      edit('pages/guides/paper.njk', '<h1>', '<h1>Edited ')
      expect(await nextLine()).to.match(/^1 rendered, 8 reused, /)
      expect(await get('/guides/paper.html')).to.contain('<h1>Edited ')

      edit('templates/product.njk', '<h1>', '<h1>{{ nope() }}')
      expect(await nextLine()).to.match(/^0 rendered, 3 reused, 6 failed, /)
      edit('templates/product.njk', '{{ nope() }}', 'Mended ')
      expect(await nextLine()).to.match(/^6 rendered, 3 reused, /)
      expect(await get('/prints/arcade.html')).to.contain('<h1>Mended ')
      expect(errors).to.match(/templates\/product\.njk:\d+:\d+: cannot call "nope"/)
    } finally {
      if (child.kill()) await once(child, 'exit')
    }
  })
})
