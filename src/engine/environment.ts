import { EventEmitter } from 'node:events'
import { createGlobals, filters, tests } from '../builtins/index.js'
import { Fault } from '../errors/fault.js'
import { TemplateError } from '../errors/template-error.js'
import type { Callable } from '../runtime/calls/caller.js'
import { lookUp } from '../runtime/calls/registered.js'
import { trust } from '../runtime/calls/trust.js'
import type { Context } from '../runtime/templates/context.js'
import { reasonOf } from '../runtime/failure.js'
import { setMember } from '../runtime/values/members.js'
import type { Loaded } from '../runtime/program.js'
import { abandon, after, isAsyncFunction, pending, ready } from '../runtime/async/promises.js'
import type { Render } from '../runtime/render.js'
import { isSafe } from '../runtime/values/safe-string.js'
import type { Store } from '../store/store.js'
import type { Extension } from '../syntax/parser.js'
import { answer, type RenderCallback } from './callbacks.js'
import type { Dialect } from './dialects/contract.js'
import { installDialect } from './dialects/install.js'
import { installInExpress, type ExpressApp } from './express.js'
import { FileSystemLoader } from './file-loaders.js'
import type { TemplateLoader } from './loader.js'
import { templateNotFound } from './not-found.js'
import { currentObserver, type Lookup, type Observer } from './observer.js'
import type { Rewriter, Shield } from './build-program.js'
import type { EnvironmentOptions } from './options.js'
import { BaseTemplate } from './template.js'
import { TemplateStore, type Found } from './template-store.js'

/** A filter, test or global function. */
// Templates pass values of any type, and users annotate their own parameters.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type TemplateFunction = (this: Context, ...args: any[]) => unknown

/** A registered function, which JavaScript may call without a context. */
export type RegisteredFunction = OmitThisParameter<TemplateFunction>

type TemplateCallback = (error: Error | null, template?: Template) => void

for (const builtIn of [...Object.values(filters), ...Object.values(tests)]) trust(builtIn)

function hasAsyncMethod(extension: object): boolean {
  for (let from = extension; from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(from))) {
      if (isAsyncFunction(value) || (typeof value === 'function' && /CallExtensionAsync/.test(value)))
        return true
    }
  }
  return false
}

function checkFunction(kind: string, name: string, fn: unknown): void {
  if (typeof fn !== 'function')
    throw new TypeError(`the ${kind} "${name}" must be a function, not ${typeof fn}`)
}

/** Outside a template, a fault has no place to be given. */
function reportingFaults<Result>(work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    throw error instanceof Fault ? new TemplateError(reasonOf(error)) : error
  }
}

/** A template. It is compiled when it is first rendered, or at once with `eagerCompile`. */
export class Template extends BaseTemplate {
  declare readonly env: Environment

  constructor(source: string, env?: Environment | null, path?: string | null, eagerCompile?: boolean) {
    super(source, env ?? new Environment(), path ?? undefined)
    if (eagerCompile) this.compile()
  }
}

/** Holds the loaders, options, filters, tests, globals and extensions that templates are rendered with. */
export class Environment extends EventEmitter {
  opts: EnvironmentOptions
  /** The same as `opts`, under the name that `@types/nunjucks` gives it. */
  options: { autoescape: boolean }
  loaders: TemplateLoader[]
  filters: Record<string, RegisteredFunction> = { ...filters }
  tests: Record<string, RegisteredFunction> = { ...tests }
  globals: Record<string, unknown> = createGlobals()
  /** The names of the filters that take a callback. */
  asyncFilters: string[] = []
  extensions: Record<string, Extension> = {}
  extensionsList: Extension[] = []
  /** @internal */
  readonly templates: TemplateStore<Template> = new TemplateStore(
    this,
    (source, path) => new Template(source, this, path),
  )
  /** @internal Its templates report unusual values to the observer of a render. */
  isWatched = false
  /** @internal Its templates record who has written each part of their output. */
  isMapped = false
  /** @internal It has Markdown, so its templates can mark their output. */
  markdown: Shield | undefined = undefined
  /** @internal Keeps the code of its templates for later processes. */
  declare store?: Store | undefined
  /** @internal Sees each tree before it is compiled. */
  rewriter: Rewriter | undefined = undefined
  /** @internal */
  readonly dialect: Dialect | undefined

  /** Without loaders, templates are found in the folder `views`. */
  constructor(loaders?: TemplateLoader | TemplateLoader[] | null, options?: EnvironmentOptions | null) {
    super()
    this.dialect = installDialect(options?.dialect, this)
    this.opts = this.options = {
      throwOnUndefined: false,
      trimBlocks: false,
      lstripBlocks: false,
      ...options,
      autoescape: options?.autoescape ?? this.dialect?.autoescape ?? true,
    }
    this.loaders = loaders ? [loaders].flat() : [new FileSystemLoader('views')]
    for (const builtIn of Object.values(this.globals)) trust(builtIn as Callable)
    this.templates.clear()
  }

  /** `takesCallback` marks a filter whose last argument is `(error, result) => void`. */
  addFilter(name: string, filter: TemplateFunction, takesCallback?: boolean): this {
    checkFunction('filter', name, filter)
    this.asyncFilters = this.asyncFilters.filter((other) => other !== name)
    if (takesCallback) this.asyncFilters.push(name)
    this.dialect?.filterAdded(name)
    return this.register(this.filters, name, filter, takesCallback)
  }

  getFilter(name: string): RegisteredFunction {
    return reportingFaults(() => lookUp('filter', this.filters, name) as RegisteredFunction)
  }

  addTest(name: string, test: TemplateFunction): this {
    checkFunction('test', name, test)
    return this.register(this.tests, name, test)
  }

  getTest(name: string): RegisteredFunction {
    return reportingFaults(() => lookUp('test', this.tests, name) as RegisteredFunction)
  }

  addGlobal(name: string, value: TemplateFunction): this
  addGlobal(name: string, value: unknown): this
  addGlobal(name: string, value: unknown): this {
    this.dialect?.globalAdded(name, value)
    return this.register(this.globals, name, value)
  }

  getGlobal(name: string): unknown {
    return Object.hasOwn(this.globals, name)
      ? this.globals[name]
      : reportingFaults(() => lookUp('global', this.globals, name))
  }

  addExtension<Custom extends Extension>(name: string, extension: Custom): this {
    if (Object(extension) !== extension) throw new TypeError(`the extension "${name}" must be an object`)
    // `new nodes.CallExtension(this, …)` reads the name from there.
    Object.assign(extension, { __name: name })
    this.removeExtension(name)
    this.extensionsList.push(extension)
    return this.register(this.extensions, name, extension, hasAsyncMethod(extension))
  }

  getExtension(name: string): Extension | undefined
  /** As `@types/nunjucks` has it, so that code with those types takes this environment. */
  getExtension(name: string): Extension & Required<Pick<Extension, 'tags' | 'parse'>>
  getExtension(name: string): Extension | undefined {
    return this.hasExtension(name) ? this.extensions[name] : undefined
  }

  hasExtension(name: string): boolean {
    return Object.hasOwn(this.extensions, name)
  }

  removeExtension(name: string): void {
    const extension = this.getExtension(name)
    this.extensionsList = this.extensionsList.filter((other) => other !== extension)
    delete this.extensions[name]
  }

  private register(table: object, name: string, value: unknown, isAsync?: boolean): this {
    if (isAsync || isAsyncFunction(value)) this.opts.async = true
    setMember(table, name, value)
    return this
  }

  /** Forgets every loaded template. */
  invalidateCache(): void {
    this.templates.clear()
  }

  /** Finds a template. An async loader needs the callback. */
  getTemplate(name: string | Template, eagerCompile?: boolean, parentName?: string): Template
  getTemplate(name: string | Template, callback: TemplateCallback): void
  getTemplate(name: string | Template, eagerCompile: boolean, callback: TemplateCallback): void
  /** As `@types/nunjucks` has it. */
  getTemplate(
    name: string,
    eagerCompile?: boolean,
    callback?: (error: Error | null, template: never) => void,
  ): void
  getTemplate(name: string | Template, ...rest: unknown[]): Template | void {
    const callback = rest.find((arg) => typeof arg === 'function') as TemplateCallback | undefined
    const [eagerCompile, parentName, mayBeMissing] = rest.filter((arg) => arg !== callback)
    const get = (): Template | PromiseLike<Template> =>
      after(this.findTemplate(name, parentName as string | undefined, !!mayBeMissing), (template) => {
        if (eagerCompile) template.compile()
        return template
      })
    if (callback) return answer(callback, get)
    const template = get()
    if (!pending(template)) return template
    abandon(template)
    throw new TemplateError(`"${name}" comes from an async loader, so it must be asked for with a callback`)
  }

  /** @internal */
  findTemplate(name: unknown, parent?: string, mayBeMissing = false): Template | PromiseLike<Template> {
    this.templates.refresh()
    const given = reportingFaults(() => this.adopt(name))
    if (given) return given
    const { loads } = this.templates
    const observer = currentObserver()
    return after(
      reportingFaults(() => this.templates.find(String(name), parent)),
      (template) => {
        const from = parent === undefined ? undefined : new Template('', this, parent)
        this.announce(
          { env: this, name: String(name), from, template },
          observer,
          loads === this.templates.loads,
        )
        if (template || mayBeMissing) return template ?? new Template('', this)
        throw new TemplateError(templateNotFound([String(name)], parent, this.loaders, undefined).message)
      },
    )
  }

  /** Renders the template of a name. With a callback, async filters, tags and loaders are waited for. */
  render(name: string | Template, context?: object | null): string
  render(name: string | Template, callback: RenderCallback): void
  render(name: string | Template, context: object | null | undefined, callback: RenderCallback): void
  render(name: string | Template, context?: object | null, callback?: RenderCallback): string | void {
    if (typeof context === 'function') return this.render(name, null, context as RenderCallback)
    if (!callback) return this.getTemplate(name).render(context)
    answer(callback, () => after(this.findTemplate(name), (template) => template.renderWaiting(context)))
  }

  /** Renders a template given as text. Its `path` names it in errors, and anchors relative names. */
  renderString(source: string, context?: object | null, options?: { path?: string }): string
  renderString(source: string, callback: RenderCallback): void
  renderString(source: string, context: object | null | undefined, callback: RenderCallback): void
  renderString(
    source: string,
    context: object | null | undefined,
    options: { path?: string },
    callback: RenderCallback,
  ): void
  renderString(source: string, ...rest: unknown[]): string | void {
    const callback = rest.find((arg) => typeof arg === 'function') as RenderCallback | undefined
    const [context, options] = rest.filter((arg) => typeof arg !== 'function') as [
      object?,
      { path?: string }?,
    ]
    const template = new Template(source, this, options?.path)
    return callback ? template.render(context, callback) : template.render(context)
  }

  /** Makes this environment render the views of an Express app. */
  express(app: ExpressApp): this {
    installInExpress(this, app)
    return this
  }

  /** @internal */
  load(name: unknown, from: Loaded, render: Render): Found<Template> {
    const template = typeof name === 'string' ? undefined : this.adopt(name)
    if (template) return template
    const { loads } = this.templates
    const { base, observer } = render.settings as { base?: string; observer?: Observer }
    const lookup = this.templates.link(String(name), from as Template, base)
    if (pending(lookup)) return this.announceLater(lookup, observer)
    return this.announce(lookup, observer, loads === this.templates.loads)
  }

  private announce(
    lookup: Lookup<Template>,
    observer: Observer | undefined,
    cached: boolean,
  ): Template | null {
    const { name, from, template } = lookup
    observer?.lookup(lookup)
    if (template !== null && this.listenerCount('dependency') > 0) {
      this.emit('dependency', { name, path: template.path, parent: from?.path ?? null, cached })
    }
    return template
  }

  private announceLater(
    lookup: PromiseLike<Lookup<Template>>,
    observer: Observer | undefined,
  ): Found<Template> {
    return lookup.then((found) => this.announce(found, observer, false))
  }

  /** @internal */
  notFound(names: unknown[], from: Loaded, render: Render): Fault {
    return templateNotFound(names.map(String), from.path, this.loaders, render.settings.base)
  }

  /** A template object given in place of a name, also one of the `nunjucks` package. Undefined for a name. */
  private adopt(name: unknown): Template | undefined {
    if (typeof name === 'string' || isSafe(name)) return undefined
    if (name instanceof Template) return name
    const { tmplStr, path, render } = Object(ready(name)) as {
      tmplStr?: unknown
      path?: string
      render?: unknown
    }
    if (typeof tmplStr === 'string' && typeof render === 'function') return new Template(tmplStr, this, path)
    throw new Fault(`a template's name must be a string, not ${name === null ? name : typeof name}`)
  }
}
