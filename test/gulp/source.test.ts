import { expect } from 'chai'
import fc from 'fast-check'
import gulp from 'gulp'
import gulp4 from 'gulp4'
import { createHook } from 'node:async_hooks'
import fs, { renameSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join, relative, sep } from 'node:path'
import { mock } from 'node:test'
import Vinyl from 'vinyl'
import { createCache } from '../../src/gulp/cache.js'
import { fuzzSettings } from '../support/engines.js'
import { gulpProject, GULPS, required, STYLES } from '../support/gulp-project.js'
import { contentsOf } from '../support/publishing.js'
import { filesOf } from '../support/sources.js'
import { folderWith, writeFiles } from '../support/streams.js'

/** All that a plugin can see of a file, but for the time of its last reading. */
const viewOf = (file) => ({
  keys: Object.keys(file).sort(),
  cwd: file.cwd,
  base: file.base,
  history: file.history,
  contents: file.contents?.toString('hex'),
  stat: ['mode', 'size', 'ino', 'mtime', 'ctimeMs'].map((key) => file.stat[key]),
  isDirectory: file.isDirectory(),
})

const namesOf = async (stream) => (await filesOf(stream)).map((file) => file.relative.replaceAll(sep, '/'))
const textsOf = async (stream) => (await filesOf(stream)).map((file) => String(file.contents))
const errorOf = (stream) => filesOf(stream).catch((error) => error.message)

async function expectAsGulp(globs, options, cache = createCache()) {
  const expected = await filesOf(gulp.src(globs, { ...options, encoding: false }))
  expect((await filesOf(cache.src(globs, options))).map(viewOf)).to.eql(expected.map(viewOf))
  return expected.length
}

/** Puts a function in the place of one of `node:fs`, until the test ends. */
function replace(name, implementation?) {
  const spy = mock.method(fs, name, implementation)
  syncBuiltinESMExports()
  return spy.mock
}

/** Files then count as saved long ago. */
function anHourLater() {
  const now = Date.now() + 3_600_000
  mock.method(Date, 'now', () => now)
}

const NAMES = `top.njk .env pages/index.njk pages/Zebra.njk pages/_part.njk pages/.hidden.njk pages/[slug].njk
  pages/café.md pages/blog/a.md pages/blog/b.md pages/blog/2026/c.md pages/blog/2026/.notes/n.md pages/[id]/view.njk
  pages/drafts/d.md pages/drafts/.keep pages/.well-known/id.njk pages/old.md/inner.njk pages-old/x.njk shared/s.njk
  shared/deep/t.md node_modules/x/index.njk node_modules/x/.env`.split(/\s+/)

function site(folder = '') {
  const cwd = join(folderWith(), folder)
  writeFiles(cwd, {
    ...Object.fromEntries(NAMES.map((name) => [name, name])),
    'pages/empty.njk': '',
    'pages/marked.njk': '\ufeffmarked',
    'pages/photo.png': Buffer.from([0x89, 0x50, 0, 0xff, 0xfe]),
  })
  fs.mkdirSync(join(cwd, 'pages/bare'))
  symlinkSync(join(cwd, 'shared'), join(cwd, 'pages/away'), 'junction')
  symlinkSync(join(cwd, 'pages'), join(cwd, 'pages/blog/up'), 'junction')
  symlinkSync(join(cwd, 'top.njk'), join(cwd, 'pages/linked.njk'))
  return cwd
}

const GLOBS =
  `** * */ */* **/*.njk **/.env .* pages/** ./pages/** pages/**/* pages/**/ pages/* pages/*/ pages/*/*.md
  pages/**/*.{md,njk} pages/**/[^_]*.njk pages/**/!(_)*.njk pages/@(blog|drafts)/** pages/(blog|away)/*
  {pages,shared}/**/*.njk {pages/blog,shared/deep}/*.md pages/blog/** pages/blog/*/* pages/**/2026/** pages/[id]/*
  pages/[slug].njk pages/away/** pages/.well-known/* pages/**/.*/* pages/**.md pages//blog/*.md pages\\blog\\*.md
  pages/drafts/** shared/** node_modules/** **/drafts/** **/_* missing/**`.split(/\s+/)
const SINGLES = [
  'top.njk',
  '.env',
  'pages',
  'pages/drafts',
  'pages/drafts/',
  'pages/linked.njk',
  'pages/away',
]

describe('cache.src', () => {
  afterEach(() => (mock.restoreAll(), syncBuiltinESMExports()))

  describe('beside gulp.src', function () {
    this.timeout(0)
    let cwd
    before(() => (cwd = site()))

    for (const glob of [...GLOBS, ...SINGLES]) {
      it(`gives the same files in the same order for ${glob}`, async () => {
        await expectAsGulp(glob, { cwd })
        const count = await expectAsGulp(join(cwd, glob), { dot: true })
        expect(count > 0).to.equal(glob !== 'missing/**')
      })
    }

    it('gives the same for any list of globs and negations, with any options', async () => {
      anHourLater()
      const cache = createCache()
      const negation = fc.constantFrom(...GLOBS, ...SINGLES).map((glob) => `!${glob}`)
      const globs = fc
        .tuple(
          fc.array(negation, { maxLength: 1 }),
          fc.array(fc.constantFrom(...GLOBS), { minLength: 1, maxLength: 3 }),
          fc.array(negation, { maxLength: 2 }),
        )
        .map((lists) => lists.flat())
      const options = fc.record(
        {
          cwd: fc.constantFrom(cwd, `${cwd}/`, relative('.', cwd)),
          base: fc.constantFrom('.', 'pages/', cwd),
          dot: fc.boolean(),
        },
        { requiredKeys: ['cwd'] },
      )
      let total = 0
      const property = fc.asyncProperty(globs, options, async (globs, options) => {
        total += await expectAsGulp(globs, options, cache)
      })
      await fc.assert(property, fuzzSettings(200))
      expect(total).to.be.above(500)
    })

    it('gives the same for a glob that leaves cwd, and for a file beside globs', async () => {
      expect(await expectAsGulp('../shared/**', { cwd: join(cwd, 'pages') })).to.equal(3)
      expect(await expectAsGulp(['shared/**', 'top.njk', 'pages/blog/a.md'], { cwd })).to.equal(5)
    })

    it('differs from gulp 4 in the order of files, and in a negation that comes first', async () => {
      const globs = ['!shared/s.njk', 'shared/**/*.*', 'top.njk']
      expect(await namesOf(gulp4.src(globs, { cwd }))).to.eql(['s.njk', 'deep/t.md', 'top.njk'])
      expect(await namesOf(createCache().src(globs, { cwd }))).to.eql(['top.njk', 'deep/t.md'])
    })
  })

  describe('finding files', () => {
    for (const folder of ['site [2026]', 'site (copy)', 'a{b,c}', 'c++ (a|b)!']) {
      it(`takes a working folder called "${folder}" for a name`, async () => {
        const cwd = site(folder)
        for (const at of [(glob) => glob, (glob) => join(cwd, glob)]) {
          const globs = [at('shared/**/*.*'), `!${at('shared/deep/**')}`, at('top.njk')]
          expect(await namesOf(createCache().src(globs, { cwd }))).to.eql(['s.njk', 'top.njk'])
        }
      })
    }

    it('takes plain parentheses and escaped brackets for parts of a name', async () => {
      const cwd = folderWith({ 'old (2)/a.md': '', '[id]/b.md': '', 'i/c.md': '' })
      const globs = ['old (2)/*', '\\[id\\]/*']
      expect(await namesOf(createCache().src(globs, { cwd }))).to.eql(['a.md', 'b.md'])
    })

    it('gives a file once that is named and also matched', async () => {
      const cwd = folderWith({ 'a.md': '' })
      expect(await namesOf(createCache().src(['*.md', 'a.md'], { cwd }))).to.eql(['a.md'])
    })

    it('lists no folder that can hold no match', async () => {
      const cwd = site()
      const listed = replace('readdirSync')
      const foldersOf = async (globs) => {
        listed.resetCalls()
        await filesOf(createCache().src(globs, { cwd }))
        return listed.calls.map((call) => relative(cwd, call.arguments[0]))
      }
      expect(await foldersOf('*.njk')).to.eql([''])
      writeFiles(cwd, { '.git/HEAD': '' })
      const globs = ['**/*.njk', '!node_modules/**', '!pages*/**', '!**/deep/**']
      expect(await foldersOf(globs)).to.eql(['', 'shared'])
    })

    it('ends at links that lead to each other', async () => {
      const cwd = folderWith({ 'pages/p.md': '', 'a/a.md': '', 'b/b.md': '' })
      for (const [link, target] of Object.entries({ 'pages/a': 'a', 'a/b': 'b', 'b/a': 'a' }))
        symlinkSync(join(cwd, target), join(cwd, link), 'junction')
      const names = await namesOf(createCache().src('pages/**/*.md', { cwd }))
      expect(names).to.eql(['p.md', 'a/a.md', 'a/b/b.md'])
    })

    it('fails for a broken link only if it is selected', async () => {
      const cwd = folderWith({ 'a.md': '' })
      symlinkSync('nowhere', join(cwd, '.#a.md'))
      expect(await namesOf(createCache().src('**', { cwd }))).to.eql(['a.md'])
      expect(await errorOf(createCache().src('**', { cwd, dot: true }))).to.include(
        `${join(cwd, '.#a.md')} is a link to a file that does not exist`,
      )
    })

    it('fails for a single file that is missing', async () => {
      const cwd = folderWith({ 'a.md': '' })
      expect(await errorOf(gulp.src(['*.md', 'b.njk'], { cwd }))).to.include('File not found')
      expect(await errorOf(createCache().src(['*.md', 'b.njk'], { cwd }))).to.include(
        `${join(cwd, 'b.njk')}, and there is no such file`,
      )
    })

    it('leaves out what vanishes after the listing', async () => {
      const cwd = folderWith({ 'a.md': 'a', 'b.md': 'b', 'c.md': 'c', 'd/e.md': 'e', 'f/g.md': 'g' })
      const { readFileSync } = fs
      replace('readFileSync', (path, ...rest) => {
        if (path === join(cwd, 'b.md')) {
          for (const name of ['b.md', 'c.md', 'd']) rmSync(join(cwd, name), { recursive: true })
          writeFileSync(join(cwd, 'd'), '')
        }
        return readFileSync(path, ...rest)
      })
      expect(await textsOf(createCache().src('**/*.md', { cwd }))).to.eql(['a', 'g'])
    })

    it('refuses bad arguments at once', () => {
      const { src } = createCache()
      for (const globs of [undefined, '', [], ['a', 1], /a/])
        expect(() => src(globs)).to.throw('takes a glob')
      expect(() => src('!a')).to.throw('needs a glob that is no negation')
      expect(() => src('a', 'pages')).to.throw('takes an object of options')
      expect(() => src('a', { since: 1 })).to.throw(/"since".*takes "cwd", "base" and "dot"/)
      expect(() => src('a', { dot: 'yes' })).to.throw('"dot"')
      expect(() => src('a', { encoding: 'latin1' })).to.throw('"encoding"')
      expect(() => src('a', { encoding: false, base: undefined })).not.to.throw()
    })
  })

  describe('from one build to the next', () => {
    /** `build` gives the texts of all files, and the names of those that were read. */
    function project(files) {
      const [cwd, cache, reads] = [folderWith(files), createCache(), replace('readFileSync')]
      async function build(glob = '*') {
        reads.resetCalls()
        const texts = await textsOf(cache.src(glob, { cwd }))
        const paths = reads.calls.map((call) => String(call.arguments[0]))
        return {
          texts,
          read: paths.filter((path) => path.startsWith(cwd)).map((path) => relative(cwd, path)),
        }
      }
      return { cwd, cache, build, at: (name) => join(cwd, name) }
    }

    it('reads only the files that are new or changed', async () => {
      anHourLater()
      const { cwd, build, at } = project({ a: '1', b: '2', c: '3' })
      expect((await build()).read).to.eql(['a', 'b', 'c'])
      expect(await build()).to.eql({ texts: ['1', '2', '3'], read: [] })
      writeFiles(cwd, { b: '22', d: '4' })
      rmSync(at('c'))
      expect(await build()).to.eql({ texts: ['1', '22', '4'], read: ['b', 'd'] })
    })

    it('sees two saves within one tick of the clock, however late the next build comes', async () => {
      const { build, at } = project({ a: '1' })
      const stat = statSync(at('a'))
      mock.method(Date, 'now', () => stat.ctimeMs + 1999)
      replace('statSync', () => stat)
      await build()
      writeFileSync(at('a'), '2')
      Date.now.mock.mockImplementation(() => stat.ctimeMs + 60_000)
      expect(await build()).to.eql({ texts: ['2'], read: ['a'] })
      expect((await build()).read).to.eql([])
    })

    it('sees a change that keeps the size and the time of modification', async () => {
      anHourLater()
      const { build, at } = project({ a: '1', b: '2', c: '3' })
      for (const name of ['a', 'b', 'c']) utimesSync(at(name), 1000, 1000)
      await build()
      renameSync(at('c'), at('b'))
      const { ctimeMs } = statSync(at('a'))
      writeFileSync(at('a'), '4')
      do utimesSync(at('a'), 1000, 1000)
      while (statSync(at('a')).ctimeMs === ctimeMs)
      expect((await build()).texts).to.eql(['4', '3'])
    })

    it("sees a change in a link's target, and a link that leads elsewhere", async () => {
      anHourLater()
      const { build, at } = project({ a: '1', b: '2' })
      symlinkSync(at('a'), at('link'))
      await build('link')
      writeFileSync(at('a'), '11')
      expect((await build('link')).texts).to.eql(['11'])
      rmSync(at('link'))
      symlinkSync(at('b'), at('link'))
      expect((await build('link')).texts).to.eql(['2'])
    })

    it('is not spoilt by a plugin that changes a file in place', async () => {
      anHourLater()
      const { cwd, cache } = project({ a: '1' })
      for (let i = 0; i < 3; i++) {
        const [file] = await filesOf(cache.src('*', { cwd }))
        file.contents.fill('x')
        Object.assign(file.stat, { size: 9, mode: 0 }).mtime.setTime(0)
        Object.assign(file, { extname: '.html', data: {} })
        await expectAsGulp('*', { cwd }, cache)
      }
    })

    it('keeps no file of more than a megabyte', async () => {
      anHourLater()
      const { build } = project({ large: Buffer.alloc(2 ** 20 + 1), small: Buffer.alloc(2 ** 20) })
      await build()
      expect((await build()).read).to.eql(['large'])
    })

    it('keeps the files of other globs, and forgets those that are gone', async () => {
      anHourLater()
      const { build, at } = project({ 'one/a.md': '1', 'b.njk': '2' })
      await build('**/*.md')
      await build('*.njk')
      expect((await build('**/*.md')).read).to.eql([])
      // A file keeps its times when its folder is moved.
      renameSync(at('one'), at('.away'))
      await build('**/*.md')
      renameSync(at('.away'), at('one'))
      expect((await build('**/*.md')).read).to.eql([join('one', 'a.md')])
    })

    it('makes no promise and no callback for a file', async () => {
      const cwd = folderWith(Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`${i}.md`, ''])))
      let made = 0
      const hook = createHook({ init: () => void made++ }).enable()
      const files = await filesOf(createCache().src('*', { cwd })).finally(() => hook.disable())
      expect(files.filter(Vinyl.isVinyl)).to.have.length(300)
      expect(made).to.be.below(30)
    })
  })

  for (const [version, name] of Object.entries(GULPS)) {
    for (const [style, joining] of Object.entries(STYLES)) {
      it(`feeds other plugins and outlives its errors in a watch task of gulp ${version}, with ${style}`, async function () {
        this.timeout(30_000)
        const { root, watch, run } = gulpProject(
          name,
          `${joining}
          const cache = render.createCache()
          exports.pages = () => join(
            cache.src(['pages/**', 'extra.njk']),
            ${required('gulp-data')}((file) => ({ name: file.stem })),
            ${required('gulp-rename')}({ prefix: 'x-' }),
            render({ cache, changedOnly: true, frontMatter: true }),
            gulp.dest('out'))
          exports.watch = () => void gulp.watch(['pages', '*.njk'], { delay: 20 }, exports.pages).on('ready', () => console.log('Ready'))`,
          { 'pages/a.njk': '\ufeff---\nn: 1\n---\n{{ name }}{{ n }}', 'pages/b.njk': 'b' },
        )
        const { code, output } = await run('pages')
        expect([code, /extra\.njk, and there is no such file/.test(output)]).to.eql([1, true])
        await watch('watch', async (until) => {
          await until('Ready')
          writeFiles(root, { 'pages/b.njk': 'B' })
          await until('there is no such file')
          writeFiles(root, { 'extra.njk': '{{ name }}' })
          await until("Finished '")
          const pages = { 'x-a.html': 'a1', 'x-extra.html': 'extra' }
          expect(contentsOf(join(root, 'out'))).to.eql({ ...pages, 'x-b.html': 'B' })
          rmSync(join(root, 'pages/b.njk'))
          await until("Finished '")
          expect(contentsOf(join(root, 'out'))).to.eql(pages)
        })
      })
    }
  }
})
