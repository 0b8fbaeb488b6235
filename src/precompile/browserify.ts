import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { PassThrough, Transform } from 'node:stream'
import { decodeFile } from '../engine/decode-file.js'
import { Environment, Template } from '../engine/environment.js'
import { isFile } from '../engine/file-loaders.js'
import { adoptEnvironment } from '../engine/foreign-environment.js'
import { isRelativeName } from '../engine/loader.js'
import { Fault } from '../errors/fault.js'
import { isTemplate, readOptions, type BrowserifyOptions } from './browserify-options.js'
import { codeOf } from './code.js'
import { cjsModule, looksLikeCjsModule } from './modules.js'
import { watchFor, type Watch } from './watchify.js'

/** Browserify's own options, which it hands to each transform. */
interface Flags {
  basedir?: string
  entries?: unknown
}

/** Browserify does not read a package's `exports`, and takes its files as they lie. */
function placesOf(name: string, from: string): string[] {
  if (isAbsolute(name)) return []
  const folders = isRelativeName(name) ? [dirname(from)] : (createRequire(from).resolve.paths(name) ?? [])
  return folders.map((folder) => resolve(folder, name))
}

/** `basedir`, or else the folder of the package that holds the first entry. */
function projectFolder({ basedir, entries }: Flags = {}): string {
  if (basedir) return basedir
  const entry = [entries].flat().find((one) => typeof one === 'string')
  const start = resolve(entry ? dirname(entry) : '')
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder))
    if (isFile(join(folder, 'package.json'))) return folder
  return start
}

/** The same on every machine: from the package's name on, or from the project's folder. */
function nameOf(path: string, basedir: string): string {
  return relative(basedir, path)
    .replaceAll(sep, '/')
    .split(/(?:^|\/)node_modules\//)
    .at(-1)!
}

function moduleOf(
  bytes: Buffer,
  path: string,
  basedir: string,
  options: BrowserifyOptions,
  watch: Watch,
): string {
  const env = options.env ? adoptEnvironment(options.env) : new Environment([], options.envOptions)
  options.manageEnv?.(env)
  const code = codeOf(
    new Template(decodeFile(bytes, path), env, path),
    {
      find(name) {
        const places = placesOf(name, path)
        const found = places.find(isFile)
        if (found === undefined) {
          watch.missing(places)
          return null
        }
        watch.found(found)
        return new Template(decodeFile(readFileSync(found), found), env, found)
      },
      check(name, target) {
        // Another package may name the transform itself, with the default extensions.
        const accepting = isRelativeName(name) ? [options] : [options, {}]
        if (!accepting.some((one) => isTemplate(target.path!, one)))
          throw new Fault(`"${name}" lacks a template's extension. Add it to the option "extension"`)
      },
      refuse(names) {
        throw new Fault(
          `template not found: ${names.join(', ')}. Names resolve as in require(), such as "./x.njk"`,
        )
      },
    },
    true,
  )
  return cjsModule(
    code,
    options.nameFunction?.(path) ?? nameOf(path, options.rootDir ?? basedir),
    new Map([...code.references.keys()].map((name) => [name, name])),
    { asFunction: true },
  )
}

/** The transform runs twice on a file if both its package and the command name it. */
function isCompiled(bytes: Buffer, path: string): boolean {
  return looksLikeCjsModule(String(bytes)) && !(isFile(path) && bytes.equals(readFileSync(path)))
}

/** A browserify transform: `require('./widget.njk')` gives a function of the context, which also has `render(context)`. */
export function browserify(file: string, given: BrowserifyOptions = {}): Transform {
  const { _flags, ...rest } = given as { _flags?: Flags }
  const options = readOptions(rest)
  if (!isTemplate(file, options)) return new PassThrough()
  const chunks: Buffer[] = []
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      chunks.push(chunk)
      done()
    },
    flush(done) {
      const bytes = Buffer.concat(chunks)
      if (isCompiled(bytes, file)) return done(null, bytes)
      let code: string
      try {
        code = moduleOf(bytes, resolve(file), projectFolder(_flags), options, watchFor(this, resolve(file)))
      } catch (error) {
        return done(error as Error)
      }
      done(null, code)
    },
  })
}
