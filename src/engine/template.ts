import { isAbsolute } from 'node:path'
import type { Outline } from '../compiler/outline.js'
import type { DataSource, Host, Program } from '../runtime/program.js'
import { Render, type RenderSettings } from '../runtime/render.js'
import type { Variables } from '../runtime/templates/context.js'
import type { Precompiled } from '../runtime/templates/precompiled.js'
import { start, variablesOf } from '../runtime/templates/start.js'
import { buildProgram, type CompileHost } from './build-program.js'
import type { Code } from './codes.js'
import { answer, type RenderCallback } from './callbacks.js'
import { currentObserver, observing, type Lookup, type Observer } from './observer.js'
import type { EnvironmentOptions } from './options.js'

type Settings = RenderSettings & {
  observer?: Observer
  /** Gives what runs in place of the template's own program, such as that program inside a layout. */
  around?: (program: Program) => Program
}

const NO_SETTINGS: Settings = {}

/** A render that a filter or a tag starts counts towards the page that called it. */
function inheritedSettings({ path }: BaseTemplate): Settings {
  const observer = currentObserver()
  if (observer === undefined) return NO_SETTINGS
  // The filter may have got hold of the template before the page began.
  if (path !== undefined && isAbsolute(path)) observer.file?.(path)
  return { observer }
}

/** What a template needs of its environment. */
export interface TemplateHost extends Host, CompileHost {
  opts: EnvironmentOptions
  /** @internal */
  readonly templates: { refresh(): void }
}

/** All of `Template` but its default environment, which `environment.ts` adds. */
export class BaseTemplate {
  readonly source: string
  readonly env: TemplateHost
  readonly path: string | undefined
  /** @internal Its loader must be asked for it each time. */
  isVolatile = false
  /** @internal Where the template begins in `source`, after any front matter. */
  bodyStart = 0
  /** @internal It is a page of a build, and so runs about once. */
  isPage = false
  /** @internal Its relative names are tried against the search paths first, as if it had no path. */
  isPlaceless = false
  /** @internal The path that a plugin has renamed it to. Its relative names are tried from there first. */
  movedTo: string | undefined = undefined
  /** @internal The code that stands in for its source. */
  precompiled: Precompiled | undefined = undefined
  /** @internal Its absolute path, once that is known. */
  file: string | undefined = undefined
  /** @internal What checks need of its syntax, once it is compiled in a watched environment. */
  outline: Outline | undefined = undefined
  /** @internal Its code from earlier builds that had the same text and settings, by the options of compiling. */
  codes: Map<string, Code> | undefined = undefined
  /** @internal What an observer has worked out about it. In a WeakMap, that would keep a page alive until a full collection. */
  notes: object | undefined = undefined
  /** @internal What each name in it has come to. */
  links: { epoch: object; byName: Map<string, Lookup> } | undefined = undefined
  /** One for each combination of the options that shape compiled code. */
  private readonly programs: (Program | undefined)[] = []

  constructor(source: string, env: TemplateHost, path: string | undefined) {
    if (typeof source !== 'string') throw new TypeError(`a template must be a string, not ${typeof source}`)
    this.source = source
    this.env = env
    this.path = path
  }

  /** Compiles now, so that a syntax error is thrown now. */
  compile(): void {
    this.currentProgram()
  }

  /** Returns the text. With a callback, async filters, tags and loaders are waited for. */
  render(context?: object | null): string
  render(callback: RenderCallback): void
  render(context: object | null | undefined, callback: RenderCallback): void
  render(context?: object | RenderCallback | null, callback?: RenderCallback): string | void {
    if (typeof context === 'function') return this.render(null, context as RenderCallback)
    if (!callback) return this.run(variablesOf(context), null, inheritedSettings(this), false) as string
    answer(callback, () => this.renderWaiting(context))
  }

  /** @internal */
  renderWaiting(
    context: object | null | undefined,
    settings = inheritedSettings(this),
  ): string | Promise<string> {
    return this.run(variablesOf(context), null, settings, true)
  }

  /** @internal The result is a promise only if something had to be waited for. */
  renderFrom(source: DataSource, settings: Settings): string | Promise<string> {
    this.isPage = true
    return this.run({}, source, settings, true)
  }

  private run(
    variables: Variables,
    source: DataSource | null,
    settings: Settings,
    canWait: boolean,
  ): string | Promise<string> {
    this.env.templates.refresh()
    const own = this.currentProgram()
    const program = settings.around?.(own) ?? own
    const render = new Render(this.env, settings, this.precompiled?.async ?? !!this.env.opts.async)
    const work = (): string | Promise<string> => start(program, render, variables, source, canWait)
    return settings.observer ? observing(settings.observer, render.isAsync, work) : work()
  }

  /** @internal */
  programFor({ isAsync }: { isAsync: boolean }): Program {
    return this.program(isAsync)
  }

  private currentProgram(): Program {
    const { opts } = this.env
    if (this.precompiled) return this.program(this.precompiled.async)
    const wasAsync = !!opts.async
    const program = this.program(wasAsync)
    // The template may have turned out to hold an async custom tag.
    return opts.async && !wasAsync ? this.program(true) : program
  }

  private program(isAsync: boolean): Program {
    const { throwOnUndefined, strict } = this.env.opts
    const { isWatched, isMapped, markdown } = this.env
    const variant =
      (isAsync ? 1 : 0) +
      (strict ? 4 : throwOnUndefined ? 2 : 0) +
      (isWatched ? 6 : 0) +
      (markdown ? 12 : 0) +
      (isMapped ? 24 : 0)
    return (this.programs[variant] ??= buildProgram(this, isAsync))
  }
}
