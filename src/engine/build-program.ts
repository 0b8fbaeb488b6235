import { evaluate, generate } from '../compiler/compile.js'
import type { CompileOptions } from '../compiler/options.js'
import { Fault, isStackOverflow } from '../errors/fault.js'
import { TemplateError } from '../errors/template-error.js'
import { locate } from '../runtime/failure.js'
import * as helpers from '../runtime/helpers.js'
import { DEFAULT_LIMITS } from '../runtime/limits.js'
import type { Program, Loaded } from '../runtime/program.js'
import { programOf, type Precompiled } from '../runtime/templates/precompiled.js'
import type { Root, Node } from '../syntax/nodes.js'
import { OUT_OF_STACK, parseFrom, type Extension } from '../syntax/parser.js'
import type { Shape } from '../syntax/shape.js'
import type { Compilation, Compilations } from './compilations.js'
import type { Dialect } from './dialects/contract.js'
import type { EnvironmentOptions } from './options.js'

/** What compiling needs of an environment. */
export interface CompileHost {
  opts: EnvironmentOptions
  extensionsList: Extension[]
  asyncFilters: string[]
  /** @internal */
  readonly dialect: Dialect | undefined
  /** @internal */
  rewriteTree: ((root: Node) => void) | undefined
  /** @internal */
  readonly templates: { compilations: Compilations }
}

/** What compiling needs of a template. */
export interface Compilable extends Loaded {
  env: CompileHost
  source: string
  bodyStart: number
  isPage: boolean
  precompiled: Precompiled | undefined
}

function preprocess({ env, source, bodyStart }: Compilable): string {
  if (env.extensionsList.length === 0) return source
  const body = env.extensionsList.reduce(
    (text, extension) => extension.preprocess?.(text) ?? text,
    source.slice(bodyStart),
  )
  return source.slice(0, bodyStart) + body
}

export function compileOptions({ env, isPage }: Compilable, isAsync: boolean): CompileOptions {
  return {
    async: isAsync,
    throwOnUndefined: !!env.opts.throwOnUndefined,
    strict: !!env.opts.strict,
    isPage,
    rewrite: env.rewriteTree,
    callbackFilters: env.asyncFilters,
    firstIndex: env.dialect?.firstIndex ?? 1,
  }
}

function sharedShape({ env, isPage, bodyStart }: Compilable, text: string): Shape | undefined {
  const { opts, dialect, extensionsList } = env
  if (
    !isPage ||
    dialect ||
    text.includes('\0') ||
    text.length > (opts.limits?.sourceSize ?? DEFAULT_LIMITS.sourceSize)
  )
    return undefined
  try {
    return env.templates.compilations.shapeReader.read(text, bodyStart, opts, [
      'raw',
      'verbatim',
      ...extensionsList.flatMap(({ tags }) => tags ?? []),
    ])
  } catch {
    // The parser may well meet another fault first.
    return undefined
  }
}

export function parseTemplate(template: Compilable, text = preprocess(template)): Root {
  const { env, bodyStart } = template
  const root = parseFrom(text, bodyStart, env.extensionsList, env.opts)
  env.dialect?.rewrite(root)
  return root
}

function compile(template: Compilable, text: string, variant: number, options: CompileOptions): Compilation {
  const generated = generate(parseTemplate(template, text), options)
  if (generated.usesAsyncTag) template.env.opts.async = true
  return {
    text,
    variant,
    factory: evaluate(generated),
    constants: generated.constants,
    sites: generated.sites,
  }
}

function build(template: Compilable, isAsync: boolean, variant: number): Program {
  const { env } = template
  const text = preprocess(template)
  const options = compileOptions(template, isAsync)
  const shape = sharedShape(template, text)
  const shared =
    shape && env.templates.compilations.shapes.programFor(template, shape, variant, env.opts, options)
  if (shared) return shared
  // A custom tag may read anything while it is parsed.
  const kept =
    template.isPage || env.extensionsList.length > 0 ? undefined : env.templates.compilations.byPath
  let compilation = kept?.get(template.path!)
  if (compilation?.text !== text || compilation.variant !== variant) {
    compilation = compile(template, text, variant, options)
    if (template.path !== undefined) kept?.set(template.path, compilation)
  }
  const { factory, constants, sites } = compilation
  return factory(template, constants, (index) => sites[index])
}

/** Compiles a template. Any failure is a located `TemplateError`. */
export function buildProgram(template: Compilable, isAsync: boolean, variant: number): Program {
  if (template.precompiled) return programOf(template.precompiled, helpers, template, isAsync)
  return locatingFaults(template, () => build(template, isAsync, variant))
}

export function locatingFaults<Result>(template: Compilable, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (error instanceof TemplateError && error.lineNumber && !error.isPlaced) throw error.placeIn(template)
    throw locate(isStackOverflow(error) ? new Fault(OUT_OF_STACK) : error, template, { line: 1, column: 1 })
  }
}
