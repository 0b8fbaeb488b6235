import { generate } from '../compiler/compile.js'
import type { CompileOptions } from '../compiler/options.js'
import type { Outline } from '../compiler/outline.js'
import { Fault, isStackOverflow } from '../errors/fault.js'
import { TemplateError } from '../errors/template-error.js'
import { isTrusted } from '../runtime/calls/trust.js'
import { locate } from '../runtime/failure.js'
import * as helpers from '../runtime/helpers.js'
import type { Program, Loaded } from '../runtime/program.js'
import { watchersFor } from '../runtime/watchers.js'
import { programOf, type Precompiled } from '../runtime/templates/precompiled.js'
import type { Root, Node } from '../syntax/nodes.js'
import { OUT_OF_STACK, parseFrom, type Extension } from '../syntax/parser.js'
import type { Store } from '../store/store.js'
import { codeFor, type Code } from './codes.js'
import type { Dialect } from './dialects/contract.js'
import type { EnvironmentOptions } from './options.js'

/** Keeps the engine from reading the parts of a Markdown file that only look like tags. */
export interface Shield {
  /** A text of the same length, so that every place stays true. */
  hide(template: Loaded, body: string): string
  reveal(root: Node): void
}

/** Changes each syntax tree before it is compiled. */
export interface Rewriter {
  rewrite(root: Node): void
  /** All that the result depends on besides the tree. */
  settings(): unknown
}

/** What compiling needs of an environment. */
export interface CompileHost {
  opts: EnvironmentOptions
  extensionsList: Extension[]
  asyncFilters: string[]
  /** @internal */
  readonly dialect: Dialect | undefined
  /** @internal */
  rewriter: Rewriter | undefined
  /** @internal */
  isWatched: boolean
  /** @internal */
  isMapped: boolean
  /** @internal */
  markdown: Shield | undefined
  /** @internal */
  store?: Store | undefined
}

/** What compiling needs of a template. */
export interface Compilable extends Loaded {
  env: CompileHost
  source: string
  bodyStart: number
  isPage: boolean
  precompiled: Precompiled | undefined
  outline: Outline | undefined
  codes: Map<string, Code> | undefined
}

function preprocess(template: Compilable): string {
  const { env, source, bodyStart } = template
  if (env.extensionsList.length === 0) return source
  const typed = source.slice(bodyStart)
  const body = env.extensionsList.reduce(
    (text, extension) => extension.preprocess?.(text) ?? text,
    env.markdown?.hide(template, typed) ?? typed,
  )
  return source.slice(0, bodyStart) + body
}

export function compileOptions({ env, isPage }: Compilable, isAsync: boolean): CompileOptions {
  return {
    async: isAsync,
    throwOnUndefined: !!env.opts.throwOnUndefined,
    strict: !!env.opts.strict,
    isPage,
    isWatched: env.isWatched,
    isMapped: env.isMapped,
    isMarked: !!env.markdown,
    callbackFilters: env.asyncFilters,
    firstIndex: env.dialect?.firstIndex ?? 1,
  }
}

export function parseTemplate(template: Compilable, text = preprocess(template)): Root {
  const { env, bodyStart } = template
  const root = parseFrom(text, bodyStart, env.extensionsList, env.opts)
  env.markdown?.reveal(root)
  env.dialect?.rewrite(root)
  env.rewriter?.rewrite(root)
  return root
}

/** Undefined where the user's code takes part in compiling, as a custom tag does that may read anything while it is parsed. */
function settingsOf(
  { env, bodyStart }: Compilable,
  text: string,
  options: CompileOptions,
): string | undefined {
  const mayHold = (tag: string): boolean => text.includes(tag) || !/^\w+$/.test(tag)
  const custom = env.extensionsList.filter(({ tags }) => tags?.some(mayHold))
  if (env.dialect || !custom.every(({ parse }) => isTrusted(parse))) return undefined
  const { trimBlocks, lstripBlocks, tags, limits } = env.opts
  return JSON.stringify([
    options,
    bodyStart,
    trimBlocks,
    lstripBlocks,
    tags,
    limits,
    custom.map((extension) => extension.tags),
    env.rewriter?.settings(),
  ])
}

function codeOf(template: Compilable, options: CompileOptions): Code {
  const text = preprocess(template)
  const settings = settingsOf(template, text, options)
  return codeFor({ text, settings, isPage: template.isPage, store: template.env.store }, () =>
    generate(parseTemplate(template, text), options),
  )
}

function build(template: Compilable, isAsync: boolean): Program {
  const { codes, env } = template
  const options = compileOptions(template, isAsync)
  const key = codes ? JSON.stringify([Object.values(options), env.rewriter?.settings()]) : ''
  const code = codes?.get(key) ?? codeOf(template, options)
  codes?.set(key, code)
  const { factory, constants, siteAt, spots, usesAsyncTag, outline } = code
  if (usesAsyncTag) template.env.opts.async = true
  template.outline = outline
  const program = factory(template, constants, siteAt, ...watchersFor(template, spots))
  return Object.assign(program, { template })
}

/** Compiles a template. Any failure is a located `TemplateError`. */
export function buildProgram(template: Compilable, isAsync: boolean): Program {
  if (template.precompiled) return programOf(template.precompiled, helpers, template, isAsync)
  return locatingFaults(template, () => build(template, isAsync))
}

export function locatingFaults<Result>(template: Compilable, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (error instanceof TemplateError && error.lineNumber && !error.isPlaced) throw error.placeIn(template)
    throw locate(isStackOverflow(error) ? new Fault(OUT_OF_STACK) : error, template, { line: 1, column: 1 })
  }
}
