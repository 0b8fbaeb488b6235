// Builds dist/. The entries are bundled because Node loads a few files far faster than a hundred.
import { build } from 'esbuild'
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildBrowser } from './build-browser.js'
import { modifiedAt, moveIn, removeOlder } from './files.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

// Files are dated by the build's start, so that a source edited meanwhile counts as newer.
const startedAt = Date.now()
const previousAt = modifiedAt('dist/index.js')
const sources = readdirSync('src').filter((name) => name.endsWith('.ts'))
const stage = mkdtempSync(join(tmpdir(), 'gulp-njk-build-'))

const LOADED_ON_FIRST_USE = [
  'check/site-check',
  'data/context/folder-data',
  'gulp/extraction',
  'site/addresses/addresses',
  'site/list/filters',
  'site/list/list',
  'site/locales/locales',
  'site/markdown/markdown',
  'site/render/layout',
]
const ENTRY = new RegExp(`/src/([\\w-]+|${LOADED_ON_FIRST_USE.join('|')})\\.ts$`.replaceAll('/', '[\\\\/]'))

// esbuild makes a chunk for each set of entries that share code. If all of them reach all of the plugin, that is one.
const oneSharedChunk = {
  name: 'one-shared-chunk',
  setup({ onLoad }) {
    onLoad({ filter: ENTRY }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(resolve('src/index.ts'))}`,
      loader: 'ts',
    }))
  },
}

/** One other character doubles the memory of a whole file's source. esbuild leaves those in patterns and comments. */
function escapeBeyondAscii(path) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<!\\)[\x80-\uffff]/g, escape))
}

/** The store tells builds apart by this. Two of them may have the same version. */
function digestOfSources() {
  const hash = createHash('sha256')
  const paths = readdirSync('src', { recursive: true }).map((name) => join('src', name))
  for (const path of ['package.json', ...paths.filter((name) => name.endsWith('.ts')).sort()])
    hash.update(readFileSync(path))
  return hash.digest('hex')
}

try {
  await build({
    entryPoints: sources.filter((name) => name !== 'runtime.ts').map((name) => `src/${name}`),
    outdir: stage,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    // Node knows these, and esbuild would have each such pattern made anew whenever it is used.
    supported: { 'regexp-unicode-property-escapes': true },
    packages: 'external',
    define: { BUILD_DIGEST: JSON.stringify(digestOfSources()) },
    plugins: [oneSharedChunk],
    logLevel: 'warning',
  })

  for (const name of readdirSync(stage)) escapeBeyondAscii(join(stage, name))

  await buildBrowser(stage)

  await build({
    entryPoints: { 'preview-client': 'src/preview/client/main.ts' },
    outdir: stage,
    bundle: true,
    target: 'es2022',
    loader: { '.css': 'text' },
    logLevel: 'warning',
  })

  chmodSync(join(stage, 'njk-xgettext.js'), 0o755)

  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const flags = ['--emitDeclarationOnly', '--noCheck', '--outDir', join(stage, 'types')]
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })

  const entries = sources.map((name) => name.replace(/\.ts$/, '.js'))
  moveIn(stage, 'dist', { last: entries, date: new Date(startedAt) })
} finally {
  rmSync(stage, { recursive: true, force: true })
}

// A running program may still ask for the previous build's chunks. Only a package goes without them.
const isPacking = ['pack', 'publish'].includes(process.env.npm_command)
removeOlder('dist', isPacking ? modifiedAt('dist/index.js') : previousAt)
