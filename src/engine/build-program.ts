import { evaluate, generate, type Factory, type Generated } from '../compiler/compile.js'
import type { CompileOptions } from '../compiler/options.js'
import type { Outline } from '../compiler/outline.js'
import { Fault, isStackOverflow } from '../errors/fault.js'
import { TemplateError } from '../errors/template-error.js'
import { locate } from '../runtime/failure.js'
import * as helpers from '../runtime/helpers.js'
import type { Program, Loaded } from '../runtime/program.js'
import { watchersFor } from '../runtime/watchers.js'
import { programOf, type Precompiled } from '../runtime/templates/precompiled.js'
import type { Root, Node } from '../syntax/nodes.js'
import { OUT_OF_STACK, parseFrom, type Extension } from '../syntax/parser.js'
import type { Dialect } from './dialects/contract.js'
import type { EnvironmentOptions } from './options.js'
import { TextCache } from './text-cache.js'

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
}

/** What compiling needs of a template. */
export interface Compilable extends Loaded {
  env: CompileHost
  source: string
  bodyStart: number
  isPage: boolean
  precompiled: Precompiled | undefined
  outline: Outline | undefined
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

/** A compiled text. It belongs to no environment, and serves any template with that text and the same settings. */
interface Code extends Pick<Generated, 'constants' | 'sites' | 'spots' | 'outline' | 'usesAsyncTag'> {
  factory: Factory
  /** Many pages have had the same code. It is then cheap to make again, and a site has too many of its kind to keep. */
  isCommon: boolean
}

/** By the template's text, so that a watch task compiles only what has changed. The bound is in characters. */
const codes = new TextCache<Code>(2_500_000)
/** By the generated code. Pages that differ only in text, strings and numbers get the same. */
const factories = new TextCache<{ factory: Factory; uses: number }>(500_000)
const MANY_PAGES = 50

function compile(template: Compilable, text: string, options: CompileOptions): Code {
  const { code, constants, sites, spots, outline, usesAsyncTag } = generate(
    parseTemplate(template, text),
    options,
  )
  const known = options.isPage ? factories.get(code) : undefined
  const factory = known?.factory ?? evaluate(code)
  if (known) known.uses++
  else if (options.isPage) factories.keep(code, { factory, uses: 1 })
  return {
    factory,
    constants,
    sites,
    spots,
    outline,
    usesAsyncTag,
    isCommon: known !== undefined && known.uses > MANY_PAGES,
  }
}

/** Undefined where the user's code takes part in compiling, as a custom tag does that may read anything while it is parsed. */
function settingsOf(
  { env, bodyStart }: Compilable,
  text: string,
  options: CompileOptions,
): string | undefined {
  const mayHold = (tag: string): boolean => text.includes(tag) || !/^\w+$/.test(tag)
  if (env.dialect || env.extensionsList.some(({ tags }) => tags?.some(mayHold))) return undefined
  const { trimBlocks, lstripBlocks, tags, limits } = env.opts
  return JSON.stringify([
    options,
    bodyStart,
    trimBlocks,
    lstripBlocks,
    tags,
    limits,
    env.rewriter?.settings(),
  ])
}

function build(template: Compilable, isAsync: boolean): Program {
  const text = preprocess(template)
  const options = compileOptions(template, isAsync)
  const settings = settingsOf(template, text, options)
  let code = settings === undefined ? undefined : codes.get(text, settings)
  if (code === undefined) {
    code = compile(template, text, options)
    if (settings !== undefined && !code.isCommon) codes.keep(text, code, settings)
  }
  const { factory, constants, sites, spots, usesAsyncTag, outline } = code
  if (usesAsyncTag) template.env.opts.async = true
  template.outline = outline
  const program = factory(template, constants, (index) => sites[index], ...watchersFor(template, spots))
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
