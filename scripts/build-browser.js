// Builds the browser runtime and its extras, each as an ES module, a CommonJS module and a script.
import { build } from 'esbuild'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { minify } from 'terser'

// A browser has no source to quote, and suggestions are not worth their bytes there.
const LEFT_OUT = {
  excerpt: 'export const excerptOf = () => undefined',
  'errors[/\\\\]format': `export const formatReport = (error) =>
    [error, ...error.chain].map((at) => [at.fileName, at.lineNumber, at.column].join(':') + (at.reason ? ': ' + at.reason : '')).join('\\n  from ')`,
  target: 'export const IS_FULL = false',
  misspelling: 'export const variableMisspelling = () => undefined, memberMisspelling = () => undefined',
}

/** The core helpers as an object literal. A bundled namespace would spend a getter on each. */
function helperTable() {
  const source = readFileSync('src/runtime/core-helpers.ts', 'utf8')
  const names = source.match(/(?<=export \{)[^}]+/g).flatMap((list) => list.match(/\w+/g))
  return `import { ${names} } from '../../runtime/core-helpers.js'; export const helpers = { ${names} }`
}

const lean = {
  name: 'lean',
  setup({ onLoad }) {
    for (const [name, contents] of Object.entries(LEFT_OUT)) {
      onLoad({ filter: new RegExp(`[/\\\\]${name}\\.ts$`) }, () => ({ contents }))
    }
    onLoad({ filter: /browser[/\\]helpers\.ts$/ }, () => ({ contents: helperTable() }))
  },
}

// Properties that neither users, nor precompiled code, nor the full engine ever name.
const PRIVATE =
  `absorb ambient beforeMethod beforeWrite expose fetch finder fork flatLength guard isAsync isFault isPlaced
  known layouts links misspelling observer own parent placeIn programFor ranged restate settings show shown
  subject usage used view word writesByUser`.split(/\s+/)

const CORE = "import { runtime } from './precompile/browser/runtime.js';"
const EXTRAS = "import { addExtras } from './precompile/browser/extras.js';"
const FILES = {
  'runtime.js': "export * from './runtime.js'; export { default, 'module.exports' } from './runtime.js'",
  'runtime.cjs': `${CORE} host.exports = runtime`,
  // `require` goes through this file, so that a bundler that also loads ES modules has one runtime and one `env`.
  'runtime-required.cjs': "host.exports = require('#runtime').nunjucks",
  'runtime.min.js': `${CORE} globalThis.nunjucks = runtime`,
  'runtime-extras.js': `${EXTRAS} import runtime from './runtime.js'; addExtras(runtime)`,
  'runtime-extras.cjs': `${EXTRAS} addExtras(require('./runtime.cjs'))`,
  'runtime-extras.min.js': `${EXTRAS} addExtras(globalThis.nunjucks)`,
}

export async function buildBrowser(outdir) {
  // The extras reach into the runtime's objects, so all the files shorten a name alike.
  let mangleCache = {}
  for (const [name, contents] of Object.entries(FILES)) {
    const format = name.endsWith('.min.js') ? 'iife' : name.endsWith('.cjs') ? 'cjs' : 'esm'
    const { outputFiles, mangleCache: names } = await build({
      stdin: { contents, resolveDir: 'src' },
      bundle: true,
      write: false,
      minify: true,
      format,
      // Browserify parses a module that requires another, and knows no newer syntax.
      target: name === 'runtime-extras.cjs' ? 'es2020' : 'es2022',
      define: { host: 'module' },
      external: name.includes('extras') ? ['./runtime.js', './runtime.cjs'] : ['#runtime'],
      mangleProps: new RegExp(`^(${PRIVATE.join('|')})$`),
      mangleCache,
      plugins: [lean],
      logLevel: 'warning',
    })
    mangleCache = names
    const options = {
      ecma: 2020,
      toplevel: true,
      module: format === 'esm',
      compress: { passes: 3, hoist_funs: true, pure_getters: true, keep_fargs: false, unsafe_methods: true },
    }
    writeFileSync(join(outdir, name), (await minify(outputFiles[0].text, options)).code)
  }
}
