// `precompile` and `precompileString`, with Nunjucks' options.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, posix, resolve } from 'node:path'
import { decodeFile } from '../engine/decode-file.js'
import { Environment, Template } from '../engine/environment.js'
import { adoptEnvironment, type ForeignEnvironment } from '../engine/foreign-environment.js'
import { messageOf } from '../errors/fault.js'
import { pending } from '../runtime/async/promises.js'
import { codeOf, literal } from './code.js'
import { globalScript } from './modules.js'

interface Piece {
  name: string
  /** The body of a function that returns the compiled template. */
  template: string
}

export interface PrecompileStringOptions {
  /** The name that the template is registered under. */
  name?: string
  /** The environment whose options, async filters and extensions it is compiled for. */
  env?: Environment | ForeignEnvironment
  /** Makes the script's value a function of the context and a callback. */
  asFunction?: boolean
  /** Writes the script around the templates, in place of the default. */
  wrapper?(templates: Piece[], options: PrecompileStringOptions): string
}

export interface PrecompileFilesOptions extends PrecompileStringOptions {
  /** The input is a template's text. */
  isString?: boolean
  /** In a folder: the patterns of the files to take, and of the folders (ending in `/`) to leave out. */
  include?: (string | RegExp)[]
  exclude?: (string | RegExp)[]
  /** Print a template's error and go on without it. */
  force?: boolean
}

function pieceOf(source: string, path: string, name: string, options: PrecompileStringOptions): Piece {
  const env = options.env ? adoptEnvironment(options.env) : new Environment([])
  const find = (wanted: string, from: Template): Template | null => {
    const found = env.templates.find(wanted, from.path)
    return pending(found) ? null : found
  }
  const slashed = name.replaceAll('\\', '/')
  return {
    name: slashed,
    template: `return ${codeOf(new Template(source, env, path), { find }, false).write(slashed)}`,
  }
}

function wrap(pieces: Piece[], options: PrecompileStringOptions): string {
  if (options.wrapper) return options.wrapper(pieces, options)
  const call = (name: string): string =>
    `\nreturn function(context,done){return nunjucks.render(${literal(name)},context,done)}`
  return pieces
    .map(({ name, template }) =>
      globalScript(name, `(function(){${template}})()`, options.asFunction ? call(name) : ''),
    )
    .join('')
}

/** `path` names the text in errors. */
export function precompileSource(
  source: string,
  path: string,
  options: PrecompileStringOptions & { name: string },
): string {
  return wrap([pieceOf(source, path, options.name, options)], options)
}

/** A script that registers a template, given as text, under `options.name`. */
export function precompileString(source: string, options?: PrecompileStringOptions): string {
  const name = options?.name
  if (!name) throw new TypeError('precompiling a string needs the option "name"')
  return precompileSource(source, name, { ...options, name })
}

function namesUnder(root: string, folder: string, { include, exclude }: PrecompileFilesOptions): string[] {
  const matches = (name: string, patterns?: (string | RegExp)[]): boolean =>
    [patterns ?? []].flat().some((pattern) => name.match(pattern))
  return readdirSync(join(root, folder))
    .sort()
    .flatMap((entry) => {
      const name = posix.join(folder, entry)
      if (!statSync(join(root, name)).isDirectory()) return matches(name, include) ? [name] : []
      return matches(`${name}/`, exclude) ? [] : namesUnder(root, name, { include, exclude })
    })
}

/** A script that registers the template in a file, or those in a folder that `options.include` matches. */
export function precompile(input: string, given?: PrecompileFilesOptions | null): string {
  const options = given ?? {}
  if (options.isString) return precompileString(input, options)
  const read = (path: string, name: string): Piece =>
    pieceOf(decodeFile(readFileSync(path), path), path, name, options)
  if (!statSync(input).isDirectory()) return wrap([read(resolve(input), options.name ?? input)], options)
  const pieces = namesUnder(input, '', options).flatMap((name) => {
    try {
      return [read(resolve(input, name), name)]
    } catch (error) {
      if (!options.force) throw error
      console.error(messageOf(error))
      return []
    }
  })
  return wrap(pieces, options)
}
