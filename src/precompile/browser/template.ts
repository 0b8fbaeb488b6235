import type { RenderCallback } from '../../engine/callbacks.js'
import { Fault } from '../../errors/fault.js'
import type { Host, Program } from '../../runtime/program.js'
import { Render, type Finder } from '../../runtime/render.js'
import { Context } from '../../runtime/templates/context.js'
import {
  checkFormat,
  PrecompiledLoader,
  programOf,
  type Precompiled,
} from '../../runtime/templates/precompiled.js'
import { variablesOf } from '../../runtime/templates/start.js'
import { helpers } from './helpers.js'

/** Holds the environment of every template that has none of its own. */
export const shared = {} as { env: object }

const globalLoader = new PrecompiledLoader()
/** Every module that has been imported, for names that are known only while rendering. */
const modules = new Map<string, Template>()
const byCode = new WeakMap<object, Template>()

export function find(env: object, name: string): Template | undefined {
  const { loaders = [] } = env as { loaders?: PrecompiledLoader[] }
  for (const loader of [...loaders, globalLoader]) {
    const code = loader.getSource(name)?.src.obj
    if (!code) continue
    if (!byCode.has(code)) byCode.set(code, new Template(code as Precompiled, name))
    return byCode.get(code)
  }
  return modules.get(name)
}

export function notFound(names: unknown[]): Fault {
  return new Fault(`template not found: ${names.join(', ')}. Precompile it, and load it before rendering`)
}

/** Returns a result, or hands it or its failure to a callback. */
export function answer<Result>(
  run: () => Result | Promise<Result>,
  callback?: (error: Error | null, result?: Result) => void,
): Result | void {
  if (!callback) return run() as Result
  new Promise<Result>((resolve) => resolve(run())).then((result) => callback(null, result), callback)
}

const finder: Finder = {
  load(name, from, render) {
    if (name instanceof Template) return name
    if (name === undefined || name === null) throw notFound([String(name)])
    const { links, code, path } = from as Template
    const wanted = String(name)
    const registered = code.names?.[wanted]
    const resolved = globalLoader.isRelative(wanted) ? globalLoader.resolve(path, wanted) : wanted
    return (
      links?.().get(wanted) ??
      find(render.host, typeof registered === 'string' ? registered : resolved) ??
      find(render.host, globalLoader.resolve('', resolved)) ??
      null
    )
  },
  notFound,
}

/** A precompiled template. */
export class Template {
  /** The name that it is registered under, and that its errors give. */
  readonly path: string
  /** Its own environment, in place of the runtime's. */
  env?: object
  /** @internal */
  readonly code: Precompiled
  /** @internal The modules of the templates that it names. They may import it in turn, so this is a function. */
  links?: () => Map<string, Template>
  private program?: Program

  /** @internal */
  constructor(code: Precompiled, path: string) {
    checkFormat(code, path)
    this.code = code
    this.path = path
  }

  /** Returns the text, or hands it to a callback, which async code needs. */
  render(callback: RenderCallback): void
  render(context?: object | null): string
  render(context: object | null | undefined, callback: RenderCallback): void
  render(context?: object | null, callback?: RenderCallback): string | void {
    if (typeof context === 'function') return this.render(null, context as RenderCallback)
    return answer(() => {
      const render = new Render((this.env ?? shared.env) as Host, { finder }, this.code.async)
      const program = this.programFor(render)
      const result = program.root(new Context(render, program, variablesOf(context), null), null)
      return typeof result === 'string' ? result : helpers.runSteps(render, result, !!callback)
    }, callback)
  }

  /** @internal */
  programFor({ isAsync }: { isAsync: boolean }): Program {
    // With the other setting, `programOf` throws.
    return (
      (isAsync === this.code.async && this.program) ||
      (this.program = programOf(this.code, helpers, this, isAsync))
    )
  }
}

/** Makes the template of a precompiled module. Only generated code calls this. */
export function define(code: object, links?: () => Map<string, Template>): Template {
  const template = new Template(code as Precompiled, (code as Precompiled).name)
  template.links = links
  modules.set(template.path, template)
  return template
}
