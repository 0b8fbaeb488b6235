// The names of Nunjucks' own entry, so that `gulp-njk/engine` can stand in for it.
import { parse, Parser } from '../syntax/parser.js'

export { installJinjaCompat } from '../runtime/values/jinja-compat.js'
export { PrecompiledLoader } from '../runtime/templates/precompiled.js'
export { lexer } from '../syntax/lexer.js'
export { nodes } from '../syntax/nodes.js'
export { compile, configure, render, renderString, reset } from './default-environment.js'
export { Environment } from './environment.js'
export { FileSystemLoader, NodeResolveLoader } from './file-loaders.js'
export { lib } from './nunjucks-lib.js'
export { runtime } from './nunjucks-runtime.js'
export { Loader } from './loader.js'
export { Template } from './environment.js'

/** `parser.parse(source, extensions, options)` gives a template's syntax tree. */
export const parser = { parse, Parser }
