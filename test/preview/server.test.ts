import { expect } from 'chai'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, get } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { createCache } from '../../src/gulp/cache.js'
import { preview } from '../../src/preview/plugin.js'
import { isFromThisMachine } from '../../src/preview/same-machine.js'
import { captures, root as project } from '../support/examples.js'
import { required } from '../support/gulp-project.js'
import { page, served } from './served.js'

describe("the preview's server", function () {
  this.timeout(60_000)
  let site
  afterEach(() => site?.stop())

  async function ask(path, headers = {}) {
    const options = { host: '127.0.0.1', port: site.port, path, headers: { accept: 'text/html', ...headers } }
    const [response] = await once(get(options), 'response')
    return { status: response.statusCode, body: await text(response) }
  }
  const stateOf = async (path, headers?) =>
    JSON.parse((await ask(`/browser-sync/gulp-njk/state?of=${path}`, headers)).body)

  it('keeps sources and paths from a tunnel, a proxy and another site', async () => {
    site = await served({ files: { 'pages/index.njk': page('{{ site.nmae }}') } })
    const [, mark] = /<nav data-njk="(.*?)"/.exec((await ask('/')).body)
    const element = `/browser-sync/gulp-njk/element?of=${mark}`
    expect((await ask(element)).body).to.include('nav.njk')
    expect((await stateOf('/')).warnings).to.have.length(1)
    const strangers = [
      { host: 'tunnel.example' },
      { 'x-forwarded-for': '192.0.2.1' },
      { 'sec-fetch-site': 'cross-site' },
    ]
    for (const headers of strangers) {
      expect((await ask(element, headers)).status).to.equal(403)
      expect((await stateOf('/', headers)).warnings).to.eql([])
    }
    await site.save({ 'pages/index.njk': page('{{ 1 | secret }}') })
    expect(JSON.stringify(await stateOf('/'))).to.include('secret')
    for (const headers of strangers) {
      const state = await stateOf('/', headers)
      expect(state.errors).to.have.length(1)
      expect(JSON.stringify(state)).not.to.match(/secret|njk/)
    }
  })

  it('knows only the files of the build', async () => {
    site = await served()
    for (const path of ['/../gulpfile.js', '/%252e%252e/pages/index.njk', '/%00', '%', ''])
      expect(await stateOf(path), path).to.include({ version: 'none', isRemoved: false })
    expect((await ask('/nothing.html')).body).to.include('Cannot GET')
  })

  const BASES = {
    'a subfolder': ["'dist/blog'", "server: 'dist'"],
    'a route': ["'dist'", "server: { baseDir: [], routes: { '/blog/': 'dist' } }"],
  }
  for (const [name, [folder, server]] of Object.entries(BASES)) {
    it(`leaves a base alone that is served as ${name}`, async () => {
      const streams = `gulp.src('pages/**'), render(options), gulp.dest(${folder})`
      site = await served({ options: "pages: { base: '/blog/' }", streams, server })
      expect((await ask('/blog/about.html')).body).to.match(/<h1 data-njk="[^"]+">About/)
    })
  }

  it('follows a page that a plugin puts into a new file', async () => {
    const anew = `each(({ base, path, contents }) => new (${required('vinyl')})({ base, path, contents }))`
    site = await served({ streams: `gulp.src('pages/**'), render(options), ${anew}, gulp.dest('dist')` })
    expect((await ask('/about.html')).body).to.match(/<h1 data-njk="[^"]+">About/)
  })

  it('names the right line or none, where a plugin has changed tags or added some', async () => {
    const change = `each((file) => {
      file.contents = Buffer.from(String(file.contents).replace(' class=""', '').replace('<main>', '<main><i></i>'))
    })`
    site = await served({
      files: { 'pages/index.njk': page('<p class="">One\n<p>Two <i>x</i>') },
      streams: `gulp.src('pages/**'), render(options), ${change}, gulp.dest('dist')`,
    })
    const marks = captures((await ask('/')).body, /<[pi] data-njk="(.*?)"/g)
    const answers = await Promise.all(marks.map((mark) => ask(`/browser-sync/gulp-njk/element?of=${mark}`)))
    const places = answers.map(({ body }) => JSON.parse(body).place?.label)
    expect(places).to.eql([undefined, 'pages/index.njk:3:1', 'pages/index.njk:4:1', undefined])
  })

  it('works behind the proxy of Browsersync', async () => {
    let root
    const backend = createServer((request, response) =>
      response.setHeader('content-type', 'text/html').end(readFileSync(join(root, 'dist/about.html'))),
    )
    await once(backend.listen(0, '127.0.0.1'), 'listening')
    try {
      const files = { 'pages/about.njk': page('<h1>{{ site.nmae }}About</h1>') }
      ;({ root } = site = await served({ files, server: `proxy: '127.0.0.1:${backend.address().port}'` }))
      expect((await ask('/about.html')).body).to.match(/<h1 data-njk="[^"]+">About/)
      expect((await stateOf('/about.html')).warnings).to.have.length(1)
    } finally {
      backend.close()
    }
  })

  it('keeps the error of one task when another with the same cache succeeds', async () => {
    const streams =
      "gulp.src(['pages/index.njk', 'pages/about.njk'][(global.n = (global.n ?? -1) + 1) % 2]), render(options), gulp.dest('dist')"
    site = await served({ streams, files: { 'pages/index.njk': '{{ 1 | nope }}' } })
    await site.save({})
    expect((await stateOf('/about.html')).errors).to.have.length(1)
    await site.save({ 'pages/index.njk': 'Mended' })
    expect((await stateOf('/about.html')).errors).to.eql([])
  })

  it('shows a fault of many pages once, after that of the open page', async () => {
    const files = { 'pages/z.njk': page('') }
    site = await served({ files, options: 'keepGoing: true' })
    await site.save({ 'templates/nav.njk': '{{ 1 | shared }}', 'pages/z.njk': '{{ 1 | own }}' })
    const { errors } = await stateOf('/z.html')
    expect(errors.map(({ message }) => /own|shared/.exec(message)[0])).to.eql(['own', 'shared'])
  })

  it('shows an error that comes before the first page', async () => {
    site = await served({ files: { 'data/site.json': '{ "a": }' }, options: "dataDir: 'data'" })
    expect((await stateOf('/')).errors[0].place.label).to.match(/^data.site\.json:1:/)
  })
})

describe('preview()', () => {
  it('names a wrong argument', () => {
    expect(() => preview(undefined)).to.throw('takes the result of createCache()')
    expect(() => preview([])).to.throw('takes the result of createCache()')
    expect(() => preview(createCache(), { editr: '' })).to.throw('Did you mean "editor"?')
    expect(() => preview(createCache(), { editor: 'code' })).to.throw('an address with {file} in it')
  })

  it('is in no file that the main entry can load', () => {
    const holdersFrom = (entry) => {
      const names = new Set([entry])
      const read = (name) => readFileSync(join(project, 'dist', name), 'utf8')
      for (const name of names)
        for (const next of captures(read(name), /(?:from |import[ (])"\.\/(.+?)"/g)) names.add(next)
      expect(names.size).to.be.above(1)
      return [...names].filter((name) => /FollowedBuild|gulp-njk:changed/.test(read(name)))
    }
    expect(holdersFrom('browser-sync.js')).to.eql(['browser-sync.js'])
    expect(holdersFrom('index.js')).to.eql([])
  })

  it('tells this machine from another', () => {
    const from = (remoteAddress, localAddress, host) =>
      isFromThisMachine({ socket: { remoteAddress, localAddress }, headers: { host } })
    expect(from('::1', '::1', '[::1]:3000')).to.equal(true)
    expect(from('::ffff:127.0.0.1', '::ffff:127.0.0.1', 'localhost:3000')).to.equal(true)
    expect(from('::ffff:192.0.2.1', '::ffff:192.0.2.1', '192.0.2.1:3000')).to.equal(true)
    expect(from('192.0.2.9', '192.0.2.1', '192.0.2.1:3000')).to.equal(false)
    expect(from('192.0.2.9', '192.0.2.1', 'localhost:3000')).to.equal(false)
    expect(from('127.0.0.1', '127.0.0.1', 'localhost.example:3000')).to.equal(false)
    expect(from(undefined, undefined, 'localhost')).to.equal(false)
  })
})
