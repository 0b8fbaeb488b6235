import js from '@eslint/js'
import globals from 'globals'
import { builtinModules } from 'node:module'
import ts from 'typescript-eslint'

// A folder of src/ may import only the folders after it.
const LAYERS = [
  'gulp',
  'data',
  'dependencies',
  'gettext',
  'precompile',
  'engine',
  'compiler',
  'syntax',
  'builtins',
  'runtime',
  'errors',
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
  'gettext(-\\w+)?',
]
const BROWSER_SAFE = ['builtins', 'runtime', 'errors']

function layerRules(layer, index) {
  const above = LAYERS.slice(0, index)
  const patterns = [{ regex: `^(\\.\\./)+(${ENTRIES.join('|')})\\.js$`, message: 'Entries are for users.' }]
  if (above.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports point down the layers.' })
  }
  const rules = { 'no-restricted-imports': ['error', { patterns }] }
  if (BROWSER_SAFE.includes(layer)) {
    patterns.push({ regex: `^(node:.*|${builtinModules.join('|')})$`, message: 'This runs in browsers.' })
    rules['no-restricted-globals'] = ['error', 'process', 'Buffer', 'require', 'global']
  }
  return { files: [`src/${layer}/**`], rules }
}

export default ts.config(
  { ignores: ['**/dist/'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  LAYERS.map(layerRules),
)
