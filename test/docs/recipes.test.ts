import { expect } from 'chai'
import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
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
  'Highlighted code': {},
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
