import { expect } from 'chai'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { executablePath, launchChromium } from '../../scripts/chromium.js'
import { required } from '../support/gulp-project.js'
import { FILES, page, served, type Setup } from './served.js'

const MINIFY = `each((file) => {
  file.contents = Buffer.from(String(file.contents).replace(/>\\s+</g, '><').replace(/="(\\w+)"/g, '=$1'))
})`

const PIPES: Record<string, Setup> = {
  'cache.src and changedOnly': {},
  'gulp 4, gulp.src and no changedOnly': {
    gulp: 'gulp4',
    options: '',
    streams: "gulp.src('pages/**'), render(options), render.check(), gulp.dest('dist')",
  },
  'a minifier, gulp-rename and gulp-if': {
    streams: `gulp.src('pages/**'), render({ ...options, ext: '.tmp' }), ${MINIFY},
      ${required('gulp-rename')}({ extname: '.html' }), ${required('gulp-if')}(() => true, render.check()), gulp.dest('dist')`,
  },
}

describe('the preview in Chromium', function () {
  this.timeout(60_000)
  let browser, context, site

  before(async function () {
    if (!executablePath) return this.skip()
    browser = await launchChromium()
  })
  after(() => browser?.close())
  beforeEach(async () => (context = await browser.newContext()).setDefaultTimeout(15_000))
  afterEach(() => Promise.all([context?.close(), site?.stop()]))

  async function open(path) {
    const tab = await context.newPage()
    await tab.goto(site.address + path)
    await connected(tab)
    return tab
  }
  const connected = (tab) => tab.waitForFunction('window.___browserSync___?.socket?.connected')
  const sees = (tab, selector, hasText?) => tab.locator(selector, { hasText }).first().waitFor()
  const isClear = (tab) => tab.locator('gulp-njk-preview').waitFor({ state: 'detached' })

  async function originOf(tab, selector) {
    await connected(tab)
    await tab.click(selector, { modifiers: ['Alt'], force: true })
    const text = await tab.locator('.origin').innerText()
    await tab.keyboard.press('Escape')
    await tab.locator('.origin').waitFor({ state: 'detached' })
    return text
  }

  for (const [name, setup] of Object.entries(PIPES)) {
    it(`goes through an edit, an error, a warning, a repair, an Alt-click and a removal with ${name}`, async () => {
      const tall = (text) => page(`<h1>${text}</h1><div style="height: 5000px"></div>`)
      site = await served({ ...setup, files: { 'pages/index.njk': tall('Home') } })
      const [home, about] = [await open('/'), await open('/about.html')]
      await about.evaluate('window.isUntouched = true')
      await home.evaluate('scrollTo(0, 1200)')

      await site.save({ 'pages/index.njk': tall('Edited') })
      await sees(home, 'h1', 'Edited')
      await home.waitForFunction('scrollY === 1200')

      await site.save({ 'templates/nav.njk': '<nav>\n<img src=x onerror="alert(1)">{{ 1 | nope }}</nav>' })
      for (const tab of [home, await open('/'), await open('/never-built/')]) {
        await sees(tab, '.error .message', 'filter not found: nope')
        expect(await tab.locator('.error').innerText())
          .to.match(/templates\/nav\.njk:2:\d+/)
          .and.include('<img src=x onerror="alert(1)">{{ 1 | nope }}')
          .and.include('included from templates/base.njk:5')
        expect(await tab.locator('.error img').count()).to.equal(0)
      }

      const slips = page('<h1>{{ site.nmae }}Slips</h1>\n<a href="/abuot.html">About</a>')
      await site.save({ 'templates/nav.njk': FILES['templates/nav.njk'], 'pages/index.njk': slips })
      await sees(home, 'h1', 'Slips')
      await sees(home, '.panel summary', '2 warnings')
      expect(await home.locator('.panel').innerText())
        .to.match(/Did you mean "name"\?\s+pages\/index\.njk:3:/)
        .and.match(/Did you mean "\/about\.html"\?\s+pages\/index\.njk:4:/)
      expect(await home.locator('.error').count()).to.equal(0)
      await isClear(about)

      // The page stays the same, and its lines move.
      await site.save({ 'templates/nav.njk': `{#\n#}${FILES['templates/nav.njk']}` })
      await sees(home, '.panel summary', '2 warnings')
      expect(await originOf(about, 'nav a')).to.include('templates/nav.njk:3:3')

      await site.save({ 'pages/index.njk': page('<h1>Mended</h1>') })
      await sees(home, 'h1', 'Mended')
      expect(await originOf(home, 'h1')).to.include('pages/index.njk:3:1')
      await isClear(home)
      expect(readFileSync(join(site.root, 'dist/index.html'), 'utf8')).not.to.match(/njk|browser-sync/)

      await site.save({ 'pages/about.njk': null })
      await sees(about, '.removed', 'This page has been removed')
      expect(await about.evaluate('window.isUntouched')).to.equal(true)
      await site.save({ 'pages/about.njk': FILES['pages/about.njk'] })
      await isClear(about)
    })
  }

  it('serves a site under its base, also when its first build fails', async () => {
    const files = { 'pages/index.njk': page('{% if %}') }
    site = await served({ files, options: "changedOnly: true, pages: { base: '/my blog/' }" })
    const tab = await open('/')
    expect(tab.url()).to.equal(`${site.address}/my%20blog/`)
    await sees(tab, '.error', 'pages/index.njk:3:')
    await site.save({ 'pages/index.njk': page('<h1><a href="/about.html">Mended</a></h1>') })
    await tab.click('h1 a')
    await sees(tab, 'h1', 'About')
    expect(tab.url()).to.equal(`${site.address}/my%20blog/about.html`)
  })

  it('shows a warning that counts as an error, and the error of a later plugin', async () => {
    const picky =
      "each((file) => { if (file.contents.includes('Bad')) throw new Error('cannot minify this') })"
    site = await served({
      files: { 'pages/index.njk': page('<a href="/gone.html">Gone</a>') },
      streams: `cache.src('pages/**'), render(options), ${picky}, render.check({ warnings: 'error' }), gulp.dest('dist')`,
    })
    const tab = await open('/')
    await sees(tab, '.error', 'dead-link: no page has the address "/gone.html"')
    await tab.keyboard.press('Escape')
    await isClear(tab)
    await site.save({})
    await sees(tab, '.error', 'dead-link')
    await site.save({ 'pages/index.njk': page('Bad') })
    await sees(tab, '.error', 'cannot minify this')
    await site.save({ 'pages/index.njk': page('<h1>Good</h1>') })
    await sees(tab, 'h1', 'Good')
    await isClear(tab)
  })

  it('finds the line of an element that a script has moved, copied or made', async () => {
    const body = `{% macro item() %}<li>Same</li>{% endmacro %}
<ul>{{ item() }}
<li>Same</li></ul>
<template><button disabled>Copy</button></template>
<script>
  const list = document.querySelector('ul')
  list.append(list.firstElementChild)
  list.before(document.querySelector('template').content.cloneNode(true))
  list.lastElementChild.innerHTML = '<b>New</b>'
</script>`
    const post = '---\nlayout: post.njk\n---\nOne\n\n## Two\n'
    site = await served({
      files: {
        'pages/index.njk': page(body),
        'pages/post.md': post,
        'templates/post.njk': page('{{ content }}'),
      },
      options: 'markdown: true, layout: true',
    })
    const tab = await open('/')
    expect(await originOf(tab, 'li >> nth=0')).to.include('pages/index.njk:5:1')
    expect(await originOf(tab, 'li >> nth=1')).to.include('pages/index.njk:3:19')
    expect(await originOf(tab, 'button')).to.include('pages/index.njk:6:11')
    expect(await originOf(tab, 'b'))
      .to.include('has made the <b>')
      .and.include('pages/index.njk:3:19')
    for (const selector of ['b', 'nav a']) {
      const { x, y } = await tab.locator(selector).first().boundingBox()
      await tab.keyboard.down('Alt')
      await tab.mouse.click(x + 2, y + 2)
      await sees(tab, '.origin', selector === 'b' ? '<li>' : 'templates/nav.njk:2:3')
    }
    expect(await originOf(await open('/post.html'), 'h2')).to.include('pages/post.md:6:')
  })

  it("works by keyboard, apart from the site's styles", async () => {
    const body = '<style>* { color: lime !important; display: block }</style>{{ site.nmae }}'
    site = await served({
      files: { 'pages/index.njk': page(body) },
      preview: "preview([cache], { editor: 'idea://open?file={file}&line={line}' })",
    })
    const tab = await open('/')
    await sees(tab, '.panel .message')
    expect(await tab.locator('.message').evaluate((one) => getComputedStyle(one).color)).to.equal(
      'rgb(27, 31, 39)',
    )
    for (const key of ['Tab', 'Alt+Enter']) await tab.keyboard.press(key)
    expect(await tab.locator('.origin a:focus').getAttribute('href')).to.match(
      /^idea:\/\/open\?file=\/.+\/templates\/nav\.njk&line=2$/,
    )
    for (const key of ['Escape', 'Tab', 'Enter']) await tab.keyboard.press(key)
    await tab.waitForFunction("sessionStorage['gulp-njk:folded'] === 'true'")
    await tab.reload()
    await sees(tab, '.panel:not([open])')
  })

  it('reloads a page for a file that it loads', async () => {
    const files = {
      'pages/index.njk': page('<script src="/a.js"></script>'),
      'pages/a.js': 'window.a = 1',
    }
    site = await served({ files, options: 'pages: true' })
    const tab = await open('/')
    await site.save({ 'pages/a.js': 'window.a = 2' })
    await tab.waitForFunction('window.a === 2')
  })

  it('knows the build before the call of preview(), and its lines from the next on', async () => {
    const files = { 'pages/index.njk': page('<h1>{{ site.nmae }}Home</h1>') }
    site = await served({
      files,
      isLate: true,
      streams: "cache.src('pages/**'), render(options), gulp.dest('dist')",
    })
    const tab = await open('/')
    await sees(tab, '.panel', 'near-miss')
    expect(await originOf(tab, 'h1')).to.include('known after the next build')
    await site.save({})
    expect(await originOf(tab, 'h1')).to.include('pages/index.njk:3:1')
  })
})
