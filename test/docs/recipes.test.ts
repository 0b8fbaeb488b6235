import { expect } from 'chai'
import { readdirSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { front } from '../support/blog.js'
import { captures, root } from '../support/examples.js'
import { blocksOf, fileOf, GULP, isResult, Project } from './manual.js'

interface Trial {
  /** What the recipe takes for granted. */
  files?: Record<string, string>
  /** The packages that its text names and its gulpfile does not import. */
  packages?: string[]
  /** Checks what the text promises beyond the results that it prints. */
  check?(project: Project): unknown
}

const TRIALS: Record<string, Trial> = {
  'Pretty URLs': {
    files: Object.fromEntries(
      ['index', '404', 'about', 'help/pay'].map((name) => [
        `pages/${name}.njk`,
        '{{ file.url }} {{ file.root }}',
      ]),
    ),
    check(project) {
      const pages = ['index', '404', 'about/index', 'help/pay/index']
      expect(pages.map((name) => project.read(`dist/${name}.html`))).to.deep.equal([
        '/ ./',
        '/404.html ./',
        '/about/ ../',
        '/help/pay/ ../../',
      ])
    },
  },
  'The order of plugins': {
    files: {
      'pages/bad.njk': '{{ 1 | nope }}',
      'pages/pay.njk': '{{ source }} {{ file.url }} {{ year }}',
      'pages/same.njk': 'Same',
    },
    async check(project) {
      expect(project.printed).to.include('filter not found: nope')
      expect(project.read('dist/help-pay.html')).to.equal('pay.njk /help-pay.html 2026')
      const writtenAt = () => statSync(join(project.folder, 'dist/help-same.html')).ctimeMs
      const before = writtenAt()
      project.write({ 'gulpfile.mjs': project.read('gulpfile.mjs').replace('2026', '2027') })
      await project.build([GULP, 'update'])
      expect(project.read('dist/help-pay.html')).to.include('2027')
      expect(writtenAt()).to.equal(before)
    },
  },
  'Hashed assets': {
    files: { 'assets/site.css': 'p {}' },
    async check(project) {
      const [name] = captures(project.read('dist/index.html'), /href="\/(site-\w+\.css)"/g)
      expect(project.read(`dist/${name}`)).to.equal('p {}')
      project.write({ 'pages/index.njk': '{{ "sit.css" | asset }}' })
      expect(await project.node([GULP])).to.equal(1)
      expect(project.printed).to.match(/index\.njk:1:\d+: .*there is no asset "sit.css"/)
    },
  },
  'E-mails with MJML': {
    check: (project) => expect(project.read('dist/welcome.html')).to.match(/^<!doctype html>/),
  },
  'A mail with a plain-text part, in two languages': {
    check: (project) =>
      expect(JSON.parse(project.read('dist/welcome.json'))).to.eql({
        subject: "Welcome, O'Neil & Sons",
        locale: 'en',
      }),
  },
  'A site in a subfolder': {},
  'Tag pages in slices': {
    files: Object.fromEntries(
      Array.from({ length: 11 }, (_, n) => [
        `pages/posts/${n + 1}.md`,
        front(`title: Loaf ${n + 1}\ndate: 2026-03-${n + 1}\ntags: rye`),
      ]),
    ),
    check: (project) =>
      expect(project.read('dist/tags/rye/index.html')).to.include('<a href="/tags/rye/page/2/">Older'),
  },
  'An archive by year': {
    files: {
      'pages/about.md': 'No date',
      'pages/posts/oat.md': front('title: Oat\ndate: 2025-12-31T23:30-05:00'),
      'pages/posts/rye.md': front('title: Rye\ndate: 2025-03-01'),
      'pages/posts/spelt.md': front('title: Spelt\ndate: 1 January 2026'),
    },
    check: (project) =>
      expect(readdirSync(join(project.folder, 'dist/archive'))).to.have.members(['2025', '2026']),
  },
  'Posts with a future date': {
    files: {
      'pages/index.njk': '{{ pages | join(" ", "url") }}',
      'pages/old.md': front('date: 2020-03-01'),
      'pages/held.md': front('date: 2020-03-01\ndraft: true'),
      'pages/soon.md': front('date: 2999-03-01T09:00+01:00'),
    },
    check(project) {
      expect(readdirSync(join(project.folder, 'dist'))).to.have.members(['index.html', 'old.html'])
      expect(project.read('dist/index.html')).to.equal('/ /old.html')
    },
  },
  'Highlighted code': {
    files: { 'pages/other.md': '```nope\n<b> {{ x }}\n```\n' },
    check(project) {
      expect(project.read('dist/index.html')).to.match(
        /<pre class="language-sh">.*<span class="token builtin[^>]*>echo/,
      )
      expect(project.read('dist/other.html')).to.include(
        '<pre class="language-plain"><code class="language-plain">&lt;b> {{ x }}\n</code></pre>',
      )
    },
  },
  'A documentation site with a sidebar': {
    check: (project) =>
      expect(project.read('dist/setup.html'))
        .to.include('<a href="/">Welcome</a>')
        .and.include('href="#install"')
        .and.include('{{ name }}'),
  },
  'GOV.UK Frontend': {
    packages: ['govuk-frontend'],
    check(project) {
      expect(project.read('dist/index.html'))
        .to.include('<title>Apply for a licence</title>')
        .and.match(/<a href="\/apply\/"[^>]*govuk-button[^>]*>\s*Start now/)
    },
  },
  'Keeping the store in CI': {
    files: { 'pages/index.njk': '{{ 1 + 1 }}' },
    check: (project) => expect(readdirSync(join(project.folder, '.cache/gulp-njk'))).to.have.length(1),
  },
  'Failing CI on warnings': {
    files: { 'pages/a.njk': '{{ file.dirnmae }}', 'pages/b.njk': '{{ file }}' },
    async check(project) {
      expect(project.printed).to.include('2 warnings')
      expect(await project.node([GULP], { CI: 'true' })).to.equal(1)
      expect(project.printed).to.include('a.njk').and.include('b.njk')
    },
  },
  'A gulpfile in TypeScript': {
    files: { 'package.json': '{ "type": "module" }', 'pages/about.njk': '{{ slug }}' },
    packages: ['tsx', '@types/gulp'],
    async check(project) {
      expect(project.read('dist/about.html')).to.equal('about')
      const tsc = join(root, 'node_modules/typescript/bin/tsc')
      await project.build([
        tsc,
        '--noEmit',
        '--strict',
        '--skipLibCheck',
        '--module',
        'nodenext',
        'gulpfile.ts',
      ])
    },
  },
}

/** MJML brings 200 packages, so a stand-in takes its place unless `npm install --no-save mjml` has been run. */
function installMjml(project: Project): void {
  try {
    project.link('mjml', dirname(createRequire(import.meta.url).resolve('mjml/package.json')))
  } catch {
    const standIn = "module.exports = async (markup) => ({ html: '<!doctype html>' + markup })"
    project.write({ 'node_modules/mjml/index.js': standIn })
  }
}

describe('the recipes', () => {
  const [imports, ...blocks] = blocksOf('docs/guide/recipes.md')

  it('each have a trial', () => {
    expect([...new Set(blocks.map(({ section }) => section))]).to.have.members(Object.keys(TRIALS))
  })

  for (const [heading, { files = {}, packages = [], check }] of Object.entries(TRIALS)) {
    it(heading, async () => {
      const own = blocks
        .filter(({ section }) => section === heading)
        .map((block) =>
          fileOf(block) === 'gulpfile.mjs' ? { ...block, code: imports.code + block.code } : block,
        )
      const project = new Project()
      project.write(files)
      project.install(...packages)
      for (const name of own.flatMap(({ code }) => captures(code, /^import .* from '([\w-]+)'$/gm))) {
        if (name === 'mjml') installMjml(project)
        else project.install(name)
      }

      for (const block of own.filter((block) => !isResult(block))) await project.follow(block)
      if (!own.some(({ language }) => language === 'sh')) await project.build()
      if (heading !== 'Failing CI on warnings') expect(project.printed).not.to.include('warning')
      for (const block of own.filter(isResult)) await project.follow(block)
      await check?.(project)
    })
  }
})
