import { TemplateError } from './errors/template-error.js'
import { createCache } from './gulp/cache.js'
import { check } from './gulp/check.js'
import { extract } from './gulp/extract.js'
import { precompile } from './gulp/precompile.js'
import { render } from './gulp/render.js'

export type { CheckOptions } from './check/options.js'
export type { FileMetadata } from './data/context/file-metadata.js'
export type { EnvironmentOptions } from './engine/options.js'
export type { Cache } from './gulp/cache.js'
export type { ExtractOptions } from './gulp/options.js'
export type { PrecompileOptions } from './gulp/precompile.js'
export type { RenderOptions } from './gulp/options.js'
export type { ExpandedPage, I18nOptions } from './site/options.js'
export type { Warning } from './warnings/rule.js'

const plugin = Object.assign(render, {
  default: render,
  render,
  check,
  precompile,
  extract,
  createCache,
  TemplateError,
})

export {
  plugin as 'module.exports',
  plugin as default,
  check,
  createCache,
  extract,
  precompile,
  render,
  TemplateError,
}
