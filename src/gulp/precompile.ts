import { dirname, relative, resolve, sep } from 'node:path'
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import { Environment, Template } from '../engine/environment.js'
import { FileSystemLoader, isInside } from '../engine/file-loaders.js'
import { templateNotFound } from '../engine/not-found.js'
import { searchPaths } from '../engine/search-paths.js'
import { Fault } from '../errors/fault.js'
import { codeOf } from '../precompile/code.js'
import { cjsModule, esmModule, globalScript } from '../precompile/modules.js'
import type { Resolver } from '../precompile/references.js'
import { ready } from '../runtime/async/promises.js'
import { OutputPaths, withExtension } from '../site/outputs/output-paths.js'
import type { Failure } from '../site/stages.js'
import { callOption, resultOf } from '../site/user-options.js'
import { encodeText } from '../text/encode.js'
import { validatePrecompileOptions } from './option-rules.js'
import type { RenderOptions } from './options.js'
import { PageStream } from './page-stream.js'

export interface PrecompileOptions extends Pick<RenderOptions, 'envOptions' | 'manageEnv'> {
  /** ES modules (the default), CommonJS modules, or scripts that register their template by name. */
  format?: 'esm' | 'cjs' | 'global'
  /** The name that a template is registered under. Default: its path under its search path, or its base. */
  name?: (file: Vinyl) => string | undefined
  /** The folders, or globs of folders, to search for templates. Default: the files' bases. */
  path?: string | readonly string[]
}

interface Source {
  file: Vinyl
  template: Template
  /** Its module's path under the output folder. */
  output: string
  name?: string
}

const slashed = (path: string): string => path.replaceAll(sep, '/')

/** Modules import each other by their places in the output, which are known only when all files have come. */
class Bundle {
  private readonly sources = new Map<string, Source>()
  private readonly outputs = new OutputPaths()
  /** The path of the template that has each registered name. */
  private readonly named = new Map<string, string>()

  constructor(
    private readonly options: PrecompileOptions,
    private readonly env: Environment,
    private readonly folders: string[],
  ) {}

  add(file: Vinyl, text: string): Source {
    if (!this.options.path && !this.folders.includes(file.base)) this.folders.push(file.base)
    const source = {
      file,
      template: new Template(text, this.env, file.path),
      output: withExtension(file.relative, '.js'),
    }
    this.outputs.claim(file.path, [source.output])
    this.sources.set(file.path, source)
    return source
  }

  /** A map's iterator also visits what is added meanwhile: the layouts and partials that the stream left out. */
  *modules(): Iterable<Vinyl | Failure> {
    for (const source of this.sources.values()) {
      try {
        yield this.precompile(source)
      } catch (thrown) {
        yield { page: source.file.path, thrown }
      }
    }
  }

  private folderOf(path: string): string | undefined {
    return this.folders.map((folder) => resolve(folder)).find((folder) => isInside(folder, path))
  }

  private sourceOf({ path, source }: Template, { file }: Source): Source {
    const known = this.sources.get(path!)
    if (known) return known
    const base = isInside(resolve(file.base), path!) ? file.base : this.folderOf(path!)
    if (base === undefined) throw new Fault(`"${path}" lies in no search path, so its module has no place`)
    const File = file.constructor as typeof Vinyl
    return this.add(new File({ cwd: file.cwd, base, path, contents: Buffer.from(source) }), source)
  }

  private nameOf(source: Source): string {
    if (source.name !== undefined) return source.name
    const { file } = source
    const given: unknown = ready(callOption('name', () => this.options.name?.(file)))
    if (given && typeof given !== 'string') throw new Fault(`name must give a string, not a ${typeof given}`)
    const name = slashed((given as string) || relative(this.folderOf(file.path) ?? file.base, file.path))
    const owner = this.named.get(name) ?? file.path
    if (owner !== file.path && this.options.format === 'global')
      throw new Fault(`two templates have the name "${name}": ${owner} and ${file.path}`)
    this.named.set(name, file.path)
    return (source.name = name)
  }

  private resolverFor({ base }: Vinyl): Resolver {
    return {
      find: (name, from) => ready(this.env.templates.resolve(name, from, base)),
      refuse: (names, from) => {
        throw templateNotFound(names, from.path, this.env.loaders, base)
      },
    }
  }

  private precompile(source: Source): Vinyl {
    const { file, template, output } = source
    const { format = 'esm' } = this.options
    const code = codeOf(template, this.resolverFor(file), true)
    const name = this.nameOf(source)
    const targets = [...code.references].map(
      ([written, target]) => [written, this.sourceOf(target, source)] as const,
    )
    const specifierOf = (target: Source): string =>
      slashed(relative(dirname(output), target.output))
        .replace(/^(?!\.\.\/)/, './')
        .replace(/[%#?]/g, (sign) => (format === 'esm' ? encodeURIComponent(sign) : sign))
    const names = Object.fromEntries(
      targets.map(([written, target]) => [written, this.nameOf(target)]).filter(([a, b]) => a !== b),
    )
    const text =
      format === 'global'
        ? globalScript(name, code.write(name, names))
        : (format === 'esm' ? esmModule : cjsModule)(
            code,
            name,
            new Map(targets.map(([written, target]) => [written, specifierOf(target)])),
          )
    // The source keeps its path, from which other templates still get its name.
    return Object.assign(file.clone({ contents: false, deep: false }), {
      path: resolve(file.base, output),
      contents: encodeText(text),
    })
  }
}

/** A gulp transform that turns each template, and each that those name, into a JavaScript file for the browser. */
export function precompile(options: PrecompileOptions = {}): Transform {
  validatePrecompileOptions(options)
  const loader = new FileSystemLoader(options.path ? searchPaths(options.path) : [])
  const env = new Environment(loader, options.envOptions)
  const managed = resultOf('manageEnv', options.manageEnv?.(env))
  const bundle = new Bundle(options, env, loader.searchPaths)
  return new PageStream({
    prepare: () => managed,
    each: (file, text) => (bundle.add(file, text), []),
    last: () => bundle.modules(),
  })
}
