import { expect } from 'chai'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { captures } from '../support/examples.js'
import { blocksOf, GULP, Project, type Block } from './manual.js'

/** The guide's gulpfile does not say when its watchers and its server are ready, so this does. */
const ANNOUNCE = `
  const gulp = require('gulp'), { Server } = require('node:http')
  const { watch } = gulp, { listen } = Server.prototype
  gulp.watch = (globs, ...rest) => watch(globs, ...rest).on('ready', () => console.log('watching ' + globs))
  Server.prototype.listen = function (...args) {
    return listen.apply(this, args).on('listening', () => console.log('listening'))
  }`

/** Runs `gulp dev`, and edits a page, breaks it and mends it while the site is served. */
async function develop(project: Project): Promise<void> {
  const env = { ...process.env, FORCE_COLOR: '0' }
  project.write({ 'announce.cjs': ANNOUNCE })
  const child = spawn(process.execPath, ['--require', './announce.cjs', GULP, 'dev'], {
    cwd: project.folder,
    env,
  })
  let [printed, onChange] = ['', () => {}]
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => ((printed += chunk), onChange()))
  child.on('exit', () => onChange())

  /** Saves the page, if there is one, and waits for the text. */
  async function until(text: string, page?: string): Promise<void> {
    const start = page ? printed.length : 0
    if (page) project.write({ 'pages/index.njk': page })
    while (!printed.includes(text, start)) {
      expect(child.exitCode, printed).to.equal(null)
      await new Promise<void>((resolve) => (onChange = resolve))
    }
  }

  const original = project.read('pages/index.njk')
  try {
    for (const text of ["Finished 'dev'", "Finished 'pages'", 'watching pages', 'listening'])
      await until(text)
    const [address] = /http:\/\/localhost:\d+/.exec(printed)
    const get = async (path) => (await fetch(address + path, { headers: { accept: 'text/html' } })).text()
    expect(await get('/bread/'))
      .to.include('Our bread')
      .and.include('browser-sync-client')
    expect(await get('/site.css')).to.equal(project.read('assets/site.css'))
    await until('filter not found: nope', `${original}{{ 1 | nope }}`)
    await until("Finished 'pages'", `${original}Mended`)
    expect(await get('/')).to.include('Mended')
    await until('removed dist/index.html', '---\ndraft: true\n---\n')
    expect(existsSync(join(project.folder, 'dist/index.html'))).to.equal(false)
  } finally {
    if (child.kill()) await once(child, 'exit')
    project.write({ 'pages/index.njk': original })
  }
}

const WITH_MISTAKES = ['When you make a mistake', 'Check the finished site']

async function follow(project: Project, blocks: Block[]): Promise<void> {
  for (const block of blocks) {
    await (block.code === 'npx gulp dev\n' ? develop(project) : project.follow(block))
    if (!WITH_MISTAKES.includes(block.section))
      expect(project.printed, project.printed).not.to.include('warning')
  }
}

describe('the guide', function () {
  this.timeout(180_000)

  it('leads from an empty folder to a site, and on to a blog whose links all work', async () => {
    const project = new Project()
    await follow(project, blocksOf('docs/guide/first-site.md'))

    rmSync(join(project.folder, 'pages/visit.njk'))
    project.printed = ''
    project.write({ 'pages/posts/draft.md': '---\ntitle: Unfinished\ntags: [rye]\ndraft: true\n---\n' })
    await follow(project, blocksOf('docs/guide/blog.md'))
    await develop(project)
    await project.build()

    const dist = join(project.folder, 'dist')
    const outputs = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((name) =>
      /\.(html|xml)$/.test(name),
    )
    expect(outputs).to.have.length(12)
    for (const name of outputs) {
      const text = project.read(`dist/${name}`)
      expect(text, name)
        .to.match(/^<(!doctype|\?xml)/)
        .and.not.include('Unfinished')
      for (const link of captures(text, /href="(\/.*?)"/g))
        expect(existsSync(join(dist, link.replace(/\/$/, '/index.html'))), `${link} on ${name}`).to.equal(
          true,
        )
    }
  })
})

describe('the README', () => {
  const blocks = blocksOf('README.md')
  const under = (heading: string) => blocks.filter(({ section }) => section === heading)

  it('has an example that gives its result, and a mistake that gives its warning', async () => {
    const project = new Project()
    // The second block installs from a clone, which test/package/ does.
    const [install, , gulpfile, page, result] = under('gulp-njk')
    const [mistake, warning] = under('It warns of broken pages')
    for (const block of [install, gulpfile, page, mistake]) await project.follow(block)
    await project.build()
    for (const block of [result, warning]) await project.follow(block)
  })

  it('has a switch that keeps the bytes', async () => {
    const [{ code }] = under('Switch in one line')
    const task = `exports.default = () =>
      gulp.src('*.njk').pipe(nunjucksRender({ data: { name: 'A & B' } })).pipe(gulp.dest('dist'))`
    for (const line of code.trim().split('\n')) {
      const project = new Project()
      project.install('gulp', 'gulp-njk', 'gulp-nunjucks-render')
      project.write({
        'a.njk': '{{ name }}',
        'gulpfile.js': `const gulp = require('gulp')\n${line.slice(1)}\n${task}`,
      })
      await project.build()
      expect(project.read('dist/a.html'), line).to.equal('A &amp; B')
    }
  })
})
