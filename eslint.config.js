import js from '@eslint/js'
import globals from 'globals'
import { builtinModules } from 'node:module'
import ts from 'typescript-eslint'
import noRings from './scripts/no-rings.js'

// A folder of src/ may import only the folders after it.
const LAYERS = [
  'preview',
  'gulp',
  'site',
  'check',
  'data',
  'dependencies',
  'gettext',
  'precompile',
  'warnings',
  'engine',
  'store',
  'compiler',
  'syntax',
  'builtins',
  'runtime',
  'errors',
  'html',
  'text',
]
const ENTRIES = [
  'index',
  'compat',
  'engine',
  'blueprint',
  'dependencies',
  'runtime',
  'browserify',
  'browser-sync',
  'gettext(-\\w+)?',
]
const BROWSER_SAFE = ['builtins', 'runtime', 'errors']
// The only files that may import each other: expressions hold statements and scripts hold HTML, and the other way round.
const RECURSIVE = [
  '^src/compiler/(arguments|calls|expressions|loops|macros|operators|statements|tags|templates)\\.ts$',
  '^src/syntax/(parser\\.ts|expressions\\.ts|operands\\.ts|tags/)',
  '^src/gettext/languages/(html|javascript)\\.ts$',
]

function layerRules(layer, index) {
  const above = LAYERS.slice(0, index)
  const patterns = [{ regex: `^(\\.\\./)+(${ENTRIES.join('|')})\\.js$`, message: 'Entries are for users.' }]
  if (above.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports point down the layers.' })
  }
  if (layer !== 'gulp' && layer !== 'precompile') {
    patterns.push({
      regex: '^(vinyl|node:stream.*)$',
      message: 'Only gulp/ and the browserify transform know streams.',
    })
  }
  const rules = { 'no-restricted-imports': ['error', { patterns }] }
  if (BROWSER_SAFE.includes(layer)) {
    patterns.push({ regex: `^(node:.*|${builtinModules.join('|')})$`, message: 'This runs in browsers.' })
    rules['no-restricted-globals'] = ['error', 'process', 'Buffer', 'require', 'global']
  }
  return { files: [`src/${layer}/**`], rules }
}

export default ts.config(
  { ignores: ['**/dist/', 'bench/.downloads/'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-rings': noRings } } },
    rules: {
      'local/no-rings': ['error', ...RECURSIVE],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  LAYERS.map(layerRules),
)
