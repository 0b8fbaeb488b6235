import { expect } from 'chai'
import gulp5 from 'gulp'
import changed from 'gulp-changed'
import gulpIf from 'gulp-if'
import rename from 'gulp-rename'
import gulp4 from 'gulp4'
import fs, { existsSync, readFileSync, renameSync, symlinkSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { Transform } from 'node:stream'
import Vinyl from 'vinyl'
import { front } from '../support/blog.js'
import { gulpProject, required } from '../support/gulp-project.js'
import { loadPlugin } from '../support/plugin.js'
import { contentsOf, publisher } from '../support/publishing.js'
import { folderWith } from '../support/streams.js'

const DRAFT = front('draft: true')
const IMAGE = '\0PNG'
const at = (permalink, body = 'text') => front(`permalink: ${permalink}`, body)
const plugin = (change) =>
  new Transform({ objectMode: true, transform: (file, _, done) => done(null, change(file)) })
const slow = () =>
  new Transform({ objectMode: true, transform: (file, _, done) => setTimeout(done, 5, null, file) })
const shouting = () =>
  plugin((file) => Object.assign(file, file.isBuffer() && { contents: Buffer.from(`${file.contents}!`) }))
const remade = () => plugin(({ base, path, contents }) => new Vinyl({ base, path, contents }))
const inPages = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`pages/${name}`, text]))

for (const [version, gulp] of Object.entries({ 4: gulp4, 5: gulp5 })) {
  const siteWith = (files, options = { pages: true }) => publisher(folderWith(inPages(files)), options, gulp)

  /** After each set of edits, the folder must be that of a clean build. */
  async function expectClean(site, edits, settings = {}) {
    await site.rebuild(settings)
    let rebuilt
    for (const files of edits) {
      site.edit(inPages(files))
      rebuilt = await site.rebuild(settings)
      expect(rebuilt.error).to.equal(undefined)
      expect(rebuilt.folder, JSON.stringify(files)).to.eql((await site.clean(settings)).folder)
    }
    return rebuilt
  }

  describe(`with changedOnly and gulp ${version}, the output loses`, () => {
    it('a page that is deleted, made a draft or moved, and one line says so', async () => {
      const site = await siteWith({ 'a.njk': at('/x/y/a/'), 'b.njk': 'b', 'c.njk': 'c', 'd.njk': 'd' })
      const { removal, emitted } = await expectClean(site, [
        { 'a.njk': null, 'b.njk': DRAFT, 'c.njk': at('/e/') },
      ])
      expect(removal).to.equal(
        'gulp-njk: removed out/b.html, out/c.html, out/x/y/a/index.html, which the build no longer makes',
      )
      expect(emitted).to.have.length(1)
      expect((await site.rebuild()).removal).to.equal('')
    })

    it('its last page, and stays itself', async () => {
      const site = await siteWith({ 'a.njk': at('/x/') })
      await expectClean(site, [{ 'a.njk': null }])
      expect(existsSync(site.at('out'))).to.equal(true)
    })

    it('a file that becomes a folder, and a folder that becomes a file', async () => {
      const site = await siteWith({ 'a.njk': at('/docs') })
      const steps = ['/docs/', '/docs', '/docs/x/y/', '/docs', '/docs/x'].map((url) => ({ 'a.njk': at(url) }))
      await expectClean(site, [
        ...steps,
        { 'a.njk': at('/docs') },
        { 'a.njk': at('/docs/'), 'docs/p.png': IMAGE },
      ])
      await expectClean(site, [
        { docs: null, 'z.njk': at('/docs'), 'a.njk': null },
        { 'z.njk': at('/docs/'), 'docs/p.png': IMAGE },
      ])
    })

    it('a file in the way of a page that comes before its source', async () => {
      const expand = (file, { path }) => [{ path }]
      const site = await siteWith(
        { 'a.njk': front('path: a'), 'b.njk': front('path: docs') },
        { frontMatter: true, expand },
      )
      await expectClean(site, [{ 'a.njk': front('path: docs/'), 'b.njk': front('path: b') }])
    })

    it('no path that another page takes over', async () => {
      const site = await siteWith({ 'a.njk': at('/x/'), 'b.njk': at('/y/') })
      await expectClean(site, [
        { 'a.njk': at('/y/'), 'b.njk': at('/x/') },
        { 'a.njk': null, 'c.njk': at('/y/') },
      ])
      expect((await site.rebuild({ glob: 'b.njk' })).names).to.equal('x/ x/index.html y/ y/index.html')
    })

    it('the pages that a source no longer makes', async () => {
      const list = (items) => front(`items: [${items}]\npaginate: { over: items, size: 1 }`)
      await expectClean(await siteWith({ 'index.njk': list('1, 2, 3') }), [{ 'index.njk': list('1') }])
    })

    it('a file and a folder that have passed through', async () => {
      const site = await siteWith({ 'a/index.njk': 'a', 'a/p.png': IMAGE, 'a/b/q.png': IMAGE })
      await expectClean(site, [{ 'a/b/q.png': null }, { 'a/b': null }, { 'a/p.png': null }, { a: null }])
    })

    it("the images of a draft's folder, but not those of a page that fails", async () => {
      const site = await siteWith({ 'a/index.njk': 'a', 'a/p.png': IMAGE }, { pages: true, keepGoing: true })
      expect(await expectClean(site, [{ 'a/index.njk': DRAFT }])).to.include({ names: '' })
      await expectClean(site, [{ 'a/index.njk': 'a' }])
      for (const broken of ['{{ 1 | nope }}', front('a: [')]) {
        site.edit({ 'pages/a/index.njk': broken })
        expect((await site.rebuild()).names).to.equal('a/ a/index.html a/p.png')
      }
    })

    for (const platform of ['linux', 'darwin']) {
      it(`the old spelling of a name, on ${platform}`, async () => {
        const site = await siteWith({ 'About.njk': 'a' })
        const real = Object.getOwnPropertyDescriptor(process, 'platform')
        Object.defineProperty(process, 'platform', { value: platform })
        try {
          await site.rebuild()
          renameSync(site.at('pages/About.njk'), site.at('pages/about.njk'))
          expect((await site.rebuild()).names).to.equal('about.html')
        } finally {
          Object.defineProperty(process, 'platform', real)
        }
      })
    }

    const pipes = {
      'a plugin that changes the bytes': (dest, out) => [shouting(), dest(out)],
      'a slow plugin': (dest, out) => [slow(), dest(out)],
      'gulp-rename': (dest, out) => [rename((path) => void (path.dirname = `en/${path.dirname}`)), dest(out)],
      'gulp-if': (dest, out) => [gulpIf(() => true, shouting()), gulpIf(() => true, dest(out)), dest(out)],
      'a plugin that makes new files': (dest, out) => [remade(), dest(out)],
      'two gulp.dest': (dest, out) => [dest(`${out}/one`), shouting(), dest(`${out}/two`)],
    }
    for (const [name, pipe] of Object.entries(pipes)) {
      it(`what is withdrawn, after ${name}`, async () => {
        const site = await siteWith({
          'a.njk': at('/docs'),
          'b.njk': at('/x/b/'),
          'c.njk': 'c',
          'p.png': IMAGE,
        })
        const edits = [
          { 'a.njk': at('/docs/') },
          { 'b.njk': null, 'd.njk': at('/x/d/') },
          { 'a.njk': at('/docs'), 'p.png': null },
          { 'c.njk': DRAFT },
        ]
        await expectClean(site, edits, { after: (out) => pipe(site.dest, out) })
      })
    }

    it('the name that a later plugin gave to the earlier text of a page', async () => {
      const site = await siteWith({ 'a.njk': 'one', 'b.njk': 'b' })
      const hashing = () => plugin((file) => Object.assign(file, { stem: `${file.stem}-${file.contents}` }))
      const edits = [{ 'a.njk': 'two' }, { 'a.njk': 'three' }, { 'b.njk': DRAFT }]
      await expectClean(site, edits, { after: (out) => [hashing(), site.dest(out)] })
    })

    it('a page that a failed build has written', async () => {
      const site = await siteWith({ 'a.njk': 'a', 'b.njk': '{{ 1 | nope }}' })
      expect((await site.rebuild({ keepGoing: true })).names).to.equal('a.html')
      site.edit({ 'pages/a.njk': DRAFT })
      expect(await site.rebuild({ keepGoing: true })).to.include({ names: '' })
    })

    it('a file that could not be removed at first, which is an error', async () => {
      const site = await siteWith({ 'a.njk': 'a' })
      await site.rebuild()
      site.edit({ 'pages/a.njk': DRAFT })
      const { unlinkSync } = fs
      fs.unlinkSync = () => expect.fail('it is busy')
      syncBuiltinESMExports()
      const { error } = await site
        .rebuild()
        .finally(() => ((fs.unlinkSync = unlinkSync), syncBuiltinESMExports()))
      expect(error).to.match(/cannot remove .*a\.html, .*it is busy/)
      expect((await site.rebuild()).names).to.equal('')
    })
  })

  describe(`with changedOnly and gulp ${version}, the output keeps`, () => {
    it("a file that someone has changed, and others' files and folders", async () => {
      const site = await siteWith({ 'a.njk': 'a', 'b.njk': at('/b/') })
      await site.rebuild()
      site.edit({ 'out/a.html': 'A', 'out/b/mine.txt': '', 'pages/a.njk': null, 'pages/b.njk': null })
      fs.mkdirSync(site.at('out/empty'))
      const { names, removal } = await site.rebuild()
      expect(names).to.equal('a.html b/ b/mine.txt empty/')
      expect(removal).to.match(/^gulp-njk: removed out\/b\/index.html, .*; kept out\/a.html, .* has changed$/)
    })

    for (const keepGoing of [true, false]) {
      for (const broken of ['{{ 1 | nope }}', front('a: ['), at('[1]')]) {
        it(`a page that fails as ${JSON.stringify(broken)}, keepGoing: ${keepGoing}`, async () => {
          const site = await siteWith({ 'a.njk': at('/x/'), 'b.njk': 'b' }, { pages: true, keepGoing })
          const { folder } = await site.rebuild()
          site.edit({ 'pages/a.njk': broken })
          expect(await site.rebuild())
            .to.deep.include({ folder })
            .and.have.property('error')
            .that.includes('a.njk')
          site.edit({ 'pages/a.njk': null })
          expect((await site.rebuild()).names).to.equal('b.html')
        })
      }
    }

    it('the files of a source that has not come', async () => {
      const site = await siteWith({ 'a.njk': 'a', 'b.njk': at('/docs'), 'p.png': IMAGE })
      await site.rebuild()
      expect((await site.rebuild({ glob: 'a.njk' })).names).to.equal('a.html docs p.png')
      site.edit({ 'pages/a.njk': at('/docs/') })
      expect((await site.rebuild({ glob: 'a.njk' })).folder).to.include({ docs: 'text' })
    })

    it('a file that was there, and that gulp.dest has not overwritten', async () => {
      const site = await siteWith({ 'a.njk': 'a' })
      site.edit({ 'out/a.html': 'a' })
      const after = () => [gulp.dest(site.at('out'), { overwrite: false })]
      await site.rebuild({ after })
      site.edit({ 'pages/a.njk': null })
      expect((await site.rebuild({ after })).names).to.equal('a.html')
    })

    for (const folder of ['pages', 'link']) {
      it(`a source that was written over itself, through ${folder}/`, async () => {
        const site = await siteWith({ 'a.html': 'a' })
        symlinkSync(site.at('pages'), site.at('link'), 'junction')
        const after = () => [site.dest(folder)]
        await site.rebuild({ after })
        await site.rebuild({ after, expand: () => [] })
        expect(readFileSync(site.at('pages/a.html'), 'utf8')).to.equal('a')
      })
    }

    it('a page that gulp-changed drops', async () => {
      const site = await siteWith({ 'a.njk': 'a', 'p.png': IMAGE })
      const after = (out) => [changed(site.at(out)), site.dest(out)]
      await site.rebuild({ after })
      renameSync(site.at('pages/a.njk'), site.at('pages/a.html'))
      for (const glob of ['**', 'p.png'])
        expect((await site.rebuild({ after, glob })).names).to.equal('a.html p.png')
    })

    it('a file of the same name that joins the stream later', async () => {
      const site = await siteWith({ 'index.njk': 'a' })
      site.edit({ 'assets/index.css': 'p {}' })
      const after = (out) => [
        slow(),
        new Transform({
          objectMode: true,
          transform: (file, _, done) => done(null, file),
          flush: (done) =>
            done(
              null,
              new Vinyl({
                base: site.at('assets'),
                path: site.at('assets/index.css'),
                contents: Buffer.from('p {}'),
              }),
            ),
        }),
        site.dest(out),
      ]
      await site.rebuild({ after })
      site.edit({ 'pages/index.njk': null })
      expect((await site.rebuild()).names).to.equal('index.css')
    })

    const loops = {
      'a folder of gulp.dest': (site, language) => ({ after: () => [site.dest(`out/${language}`)] }),
      'a later rename': (site, language) => ({
        after: () => [rename({ dirname: language }), site.dest('out')],
      }),
      'an earlier rename': (site, language) => ({ before: () => [rename({ dirname: language })] }),
    }
    for (const [name, settingsOf] of Object.entries(loops)) {
      it(`the pages of each language in a loop, with ${name} for each`, async () => {
        const site = await siteWith({ 'a.njk': '{{ language }}', 'b.njk': '' })
        const loop = async () => {
          for (const language of ['en', 'de']) {
            const expand = ({ stem, relative }) =>
              stem === 'b' ? [{ path: relative.replace('b.njk', `${language}.html`) }] : undefined
            await site.rebuild({ pages: false, data: { language }, expand, ...settingsOf(site, language) })
          }
          return Object.keys(contentsOf(site.at('out'))).join(' ')
        }
        const all = 'de/ de/a.html de/de.html en/ en/a.html en/en.html'
        expect([await loop(), await loop()]).to.eql([all, all])
        site.edit({ 'pages/a.njk': null })
        expect(await loop()).to.equal('de/ de/de.html en/ en/en.html')
      })
    }
  })

  describe(`check() after changedOnly, with gulp ${version}`, () => {
    async function* passing(files) {
      yield* files
    }
    const pipes = {
      'right after it': [(check) => [check()], 0],
      'after other plugins': [
        (check) => [shouting(), remade(), rename({ extname: '.htm' }), slow(), check()],
        0,
      ],
      'twice in one pipe': [(check) => [check(), rename({ suffix: '-x' }), check()], 0],
      'inside gulp-if': [(check) => [gulpIf(() => true, check())], 1],
      'after a generator': [(check) => [passing, check()], 1],
    }
    for (const [name, [pipe, emittedAtRest]] of Object.entries(pipes)) {
      it(`gives the verdict of a clean build ${name}`, async () => {
        const { check } = await loadPlugin()
        const site = await siteWith({
          'a.njk': '<a href="/b.html#top2"></a><a href="/c.html"></a>',
          'b.njk': '<p id="top2"><a href="/a.html"></a>{% include "./part.txt" %}',
          'd.njk': '<div>',
          'part.txt': '<a href="/nowhere/"></a>',
          'other.txt': '',
        })
        const settings = { glob: '*.njk', after: (out) => [...pipe(check), site.dest(out)] }
        const edits = [
          {},
          {},
          { 'c.njk': '<a href="/a.html"></a>' },
          { 'part.txt': '{% include "./other.txt" %}', 'other.txt': '{# Moved. #}<a href="/nowhere/"></a>' },
          { 'b.njk': '' },
          { 'a.njk': DRAFT },
          {},
        ]
        let rebuilt
        for (const files of edits) {
          site.edit(inPages(files))
          rebuilt = await site.rebuild(settings)
          const { warnings } = await site.clean(settings)
          expect(rebuilt.warnings, JSON.stringify(files)).to.equal(warnings).and.include('unclosed-tag')
        }
        expect(rebuilt.emitted).to.have.length(emittedAtRest)
      })
    }

    it('gets the pages that were built without it, and fails for as long as one has a fault', async () => {
      const { check } = await loadPlugin()
      const site = await siteWith({ 'a.njk': '<a href="/b.html"></a>', 'b.njk': '' })
      const after = (out) => [check({ root: site.at(out), warnings: 'error' }), site.dest(out)]
      await site.rebuild()
      expect(await site.rebuild({ after })).to.deep.include({
        error: undefined,
        emitted: ['a.html', 'b.html'],
      })
      site.edit({ 'pages/b.njk': null })
      for (let run = 0; run < 2; run++) expect((await site.rebuild({ after })).error).to.include('dead-link')
    })
  })

  describe(`the command line of gulp ${version}`, () => {
    for (const wrap of ['', 'wrapped']) {
      it(`withdraws a page and finds the link to it, with ${wrap || 'plain'} plugins`, async () => {
        const code = `const fs = require('node:fs'), cache = render.createCache()
          const wrapped = (plugin) => ${required('gulp-if')}(() => true, plugin)
          const pages = () => gulp.src('pages/**')
            .pipe(${wrap}(render({ cache, changedOnly: true, pages: true }))).pipe(${wrap}(render.check())).pipe(gulp.dest('out'))
          exports.twice = gulp.series(pages, async () => fs.rmSync('pages/b.njk'), pages)`
        const files = { 'pages/a.njk': '<a href="/b/"></a>', 'pages/b.njk': at('/b/') }
        const project = gulpProject(version === '4' ? 'gulp4' : 'gulp', code, files)
        const { code: exit, output } = await project.run('twice')
        expect([exit, project.pages()], output).to.eql([0, ['a.html']])
        expect(output).to.match(/removed out.b.index\.html[^]*a\.njk:1:10: dead-link/)
      })
    }
  })
}
