import nunjucks from './engine.js'
import { nunjucksCompile, nunjucksPrecompile, nunjucksRender, setDefaults } from './gulp/compat.js'

export type { NunjucksCompileOptions, NunjucksRenderOptions } from './gulp/compat.js'

const plugin = Object.assign(nunjucksRender, {
  default: nunjucksRender,
  setDefaults,
  nunjucks,
  nunjucksCompile,
  nunjucksPrecompile,
  // The names in gulp-nunjucks 4 and 5.
  compile: nunjucksCompile,
  precompile: nunjucksPrecompile,
})

export {
  plugin as 'module.exports',
  plugin as default,
  nunjucksCompile,
  nunjucksPrecompile,
  nunjucksCompile as compile,
  nunjucksPrecompile as precompile,
}
