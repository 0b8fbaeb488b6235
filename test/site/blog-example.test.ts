import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'
import { executablePath, launchChromium } from '../../scripts/chromium.js'
import { captures, root } from '../support/examples.js'
import { folderWith } from '../support/streams.js'

const BASE = '/blog/'
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.svg': 'image/svg+xml' }

describe('the example blog, in a subfolder', () => {
  const output = folderWith()
  const read = (name) => readFileSync(join(output, name), 'utf8')
  let names: string[]
  before(() => {
    const options = {
      cwd: join(root, 'examples/blog'),
      env: { ...process.env, BLOG_OUTPUT: output, BLOG_BASE: BASE },
    }
    execFileSync(process.execPath, [join(root, 'node_modules/gulp/bin/gulp.js')], options)
    names = readdirSync(output, { recursive: true, encoding: 'utf8' }).filter((name) => /\.\w+$/.test(name))
  })

  it('has a sitemap of every page', () => {
    const listed = captures(
      read('sitemap.xml') + read('de/sitemap.xml'),
      /<loc>https:\/\/blog\.example\/blog\/(.*?)</g,
    ).map((url) => join(url, 'index.html'))
    expect(listed)
      .to.have.members(names.filter((name) => name.endsWith('.html')))
      .and.to.have.length(26)
  })

  it("has a post's image in the feed of each language", () => {
    for (const feed of ['feed.xml', 'de/feed.xml'])
      expect(read(feed)).to.contain('src=&quot;/blog/posts/rye.svg&quot;')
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

  /** A static host that has the blog in its folder, and nothing else. */
  async function serve() {
    const server = createServer((request, response) => {
      const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname)
      const name = join(path.slice(BASE.length).replace(/(^|\/)$/, '$&index.html'))
      if (!path.startsWith(BASE) || !names.includes(name)) return void response.writeHead(404).end()
      served.add(name)
      response.writeHead(200, { 'content-type': TYPES[extname(name)] ?? 'text/plain' }).end(read(name))
    })
    const served = new Set()
    await once(server.listen(0, '127.0.0.1'), 'listening')
    return { server, served, top: `http://127.0.0.1:${server.address().port}${BASE}` }
  }

  it('has every file at the end of a link, and no dead link or image, in Chromium', async function () {
    if (!executablePath) return this.skip()
    this.timeout(120_000)
    const browser = await launchChromium()
    const { server, served, top } = await serve()
    try {
      const page = await browser.newPage({ viewport: { width: 360, height: 640 } })
      const [urls, showingLoaf] = [new Set([top]), []]
      for (const url of urls) {
        expect(url.startsWith(top), url).to.equal(true)
        expect((await page.goto(url)).status(), url).to.equal(200)
        if (!url.endsWith('/')) continue
        const found = await page.evaluate(() => ({
          language: document.documentElement.lang,
          width: document.documentElement.scrollWidth,
          links: [...document.querySelectorAll('a, link')].map(({ href }) => href.split('#')[0]),
          images: [...document.images].map(({ src, naturalWidth }) => ({ src, naturalWidth })),
        }))
        expect(found, url).to.include({ language: url.startsWith(`${top}de/`) ? 'de' : 'en', width: 360 })
        for (const { src, naturalWidth } of found.images)
          expect(naturalWidth, `${src} in ${url}`).to.be.above(0)
        if (found.images.some(({ src }) => src === `${top}posts/rye.svg`))
          showingLoaf.push(url.slice(top.length))
        for (const link of found.links) urls.add(link)
      }
      expect([...served]).to.have.members(names)
      const places = ['', 'posts/rye-wants-no-kneading/', 'tags/sourdough/']
      expect(showingLoaf).to.have.members(places.flatMap((place) => [place, `de/${place}`]))
      await page.goto(top)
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
      server.close()
    }
  })
})
