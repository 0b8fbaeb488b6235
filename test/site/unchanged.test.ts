import { expect } from 'chai'
import gulp from 'gulp'
import crypto from 'node:crypto'
import { join } from 'node:path'
import { finished } from 'node:stream/promises'
import { promiseHooks } from 'node:v8'
import { blogWith, front } from '../support/blog.js'
import { loadPlugin } from '../support/plugin.js'
import { catalogOf } from '../support/rebuilds.js'
import { catchWarnings } from '../support/warnings.js'

/** Whatever hashes a text, goes through an object or makes a file of a page calls one of these. */
const SPIED = {
  hashes: [[crypto, 'createHash']],
  walks: [
    [Object, 'keys'],
    [Object, 'values'],
    [Object, 'entries'],
    [Reflect, 'ownKeys'],
  ],
  encodings: [[Buffer, 'from']],
}

async function countsOf(work) {
  const counts = { promises: 0, hashes: 0, walks: 0, encodings: 0 }
  const undo = [promiseHooks.onInit(() => counts.promises++)]
  for (const [kind, functions] of Object.entries(SPIED)) {
    for (const [holder, name] of functions) {
      const real = holder[name]
      // Vinyl goes through the options of each new file.
      holder[name] = (...args) => ((counts[kind] += args[0]?.contents ? 0 : 1), real.apply(holder, args))
      undo.push(() => (holder[name] = real))
    }
  }
  try {
    await work()
  } finally {
    for (const step of undo) step()
  }
  return counts
}

const post = (n, body = '') =>
  front(`title: Post ${n}\ntags: [post]\nauthor: { name: A${n} }`, `# {{ title }}\n\n[Home](/)\n${body}`)

/** A blog with `size` posts, records and messages. */
function filesFor(size) {
  const numbers = Array.from({ length: size }, (_, n) => n)
  return {
    '/post.njk':
      '<p>{{ _("m1") }} {{ shop.items[1].name }} {{ author.name }} {{ (pages | tagged("post") | adjacent).next.url }}</p>{{ content }}',
    '/data/shop.json': JSON.stringify({ items: numbers.map((n) => ({ name: `n${n}` })) }),
    '/po/de.po': catalogOf(Object.fromEntries(numbers.map((n) => [`m${n}`, `t${n}`]))),
    'index.njk': '<p>Home</p>',
    'p/_data.json': '{ "layout": "post.njk", "permalink": "/{{ file.stem }}/" }',
    ...Object.fromEntries(numbers.map((n) => [`p/${n}.md`, post(n)])),
  }
}

async function workOf(size, hasCheck) {
  const { render, check, createCache } = await loadPlugin()
  const blog = blogWith(filesFor(size))
  const cache = createCache()
  const options = {
    ...{ path: blog.at('/'), dataDir: blog.at('/data'), i18n: { catalogs: blog.at('/po') } },
    ...{ markdown: true, folderData: true, pages: true, cache, changedOnly: true },
  }
  function build() {
    const pages = cache.src('**/*.{md,njk}', { cwd: blog.at('') }).pipe(render(options))
    return finished((hasCheck ? pages.pipe(check()) : pages).pipe(gulp.dest(join(blog.root, 'out'))).resume())
  }
  const first = await countsOf(build)
  blog.write({ 'p/1.md': post(1, 'More') })
  return { first, again: await countsOf(build) }
}

describe('what has not changed', () => {
  catchWarnings()

  for (const hasCheck of [false, true]) {
    it(`makes no promise, hashes nothing and walks no data${hasCheck ? ', with check() too' : ''}`, async () => {
      await workOf(3, hasCheck)
      const [few, many] = [await workOf(10, hasCheck), await workOf(110, hasCheck)]
      for (const kind of Object.keys(few.again)) {
        expect(many.first[kind], `${kind} of a first build`).to.be.above(0)
        // How often a stream waits varies by a few.
        expect(many.again[kind] - few.again[kind], `${kind} of a rebuild`).to.be.below(20)
      }
    })
  }
})
