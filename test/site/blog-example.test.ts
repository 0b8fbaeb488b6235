import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { captures, root } from '../support/examples.js'
import { folderWith } from '../support/streams.js'

const executablePath = [
  process.env.CHROMIUM,
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/usr/bin/google-chrome',
].find((path) => path && existsSync(path))

describe('the example blog', () => {
  const output = folderWith()
  const read = (name) => readFileSync(join(output, name), 'utf8')
  let names: string[]
  before(() => {
    const options = { cwd: join(root, 'examples/blog'), env: { ...process.env, BLOG_OUTPUT: output } }
    execFileSync(process.execPath, [join(root, 'node_modules/gulp/bin/gulp.js')], options)
    names = readdirSync(output, { recursive: true, encoding: 'utf8' }).filter((name) => /\.\w+$/.test(name))
  })

  it('has every file, and no other, at the end of a link', () => {
    const reached = new Set([join(output, 'index.html')])
    for (const path of reached) {
      if (!path.endsWith('.html')) continue
      for (const link of captures(readFileSync(path, 'utf8'), /(?:href|src)="(.*?)"/g))
        reached.add(fileURLToPath(new URL(link, pathToFileURL(path))))
    }
    expect([...reached]).to.have.members(names.map((name) => join(output, name)))
  })

  it('has a sitemap of every page', () => {
    const listed = captures(read('sitemap.xml'), /<loc>https:\/\/blog\.example\/(.*?)</g).map((url) =>
      join(url, 'index.html'),
    )
    expect(listed)
      .to.have.members(names.filter((name) => name.endsWith('.html')))
      .and.to.have.length(13)
  })

  it('has a search index of its posts, in plain text', () => {
    const index = JSON.parse(read('search.json'))
    expect(index.map(({ title }) => title))
      .to.have.length(5)
      .and.include('Steam, and why the crust needs it')
    expect(index.map(({ text }) => text).join())
      .to.include('=>')
      .and.not.match(/&\w+;|<\w/)
  })

  it('marks the current page, and links a post to its neighbours', () => {
    expect(captures(read('about/index.html'), /aria-current="page">(.*?)</g)).to.eql(['About'])
    expect(captures(read('posts/think-in-percentages/index.html'), /<\/small>(.*?)</g)).to.eql([
      'A starter in seven days',
      'Steam, and why the crust needs it',
    ])
  })

  it('can be walked in Chromium, which also reads its feed as Atom', async function () {
    if (!executablePath) return this.skip()
    this.timeout(120_000)
    const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] })
    try {
      const page = await browser.newPage({ viewport: { width: 360, height: 640 } })
      const failed = []
      page.on('requestfailed', (request) => failed.push(request.url()))
      const urls = new Set([pathToFileURL(join(output, 'index.html')).href])
      for (const url of urls) {
        await page.goto(url)
        expect(await page.evaluate('document.documentElement.scrollWidth'), url).to.equal(360)
        for (const href of await page.$$eval('a[href$=".html"]', (links) => links.map((link) => link.href)))
          urls.add(href)
      }
      expect([urls.size, failed]).to.eql([13, []])
      const parts = await page.evaluate((xml) => {
        const feed = new DOMParser().parseFromString(xml, 'application/xml')
        const holders = [...feed.querySelectorAll('feed, entry, parsererror')]
        return holders.map((holder) => [...holder.children].map((child) => child.localName).join(' '))
      }, read('feed.xml'))
      expect(parts).to.eql([
        `title subtitle id link link updated author${' entry'.repeat(5)}`,
        ...Array(5).fill('title id link updated content'),
      ])
    } finally {
      await browser.close()
    }
  })
})
