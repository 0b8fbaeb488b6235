import { createGlobals, filters, tests } from '../../builtins/index.js'
import type { Callable } from '../../runtime/calls/caller.js'
import { lookUp } from '../../runtime/calls/registered.js'
import { trust } from '../../runtime/calls/trust.js'
import type { RenderCallback } from '../../engine/callbacks.js'
import type { TemplateFunction } from '../../engine/environment.js'
import { PrecompiledLoader } from '../../runtime/templates/precompiled.js'
import type { RuntimeOptions } from '../../runtime/program.js'
import { answer, find, notFound, type Template } from './template.js'

export type Options = Pick<RuntimeOptions, 'autoescape' | 'limits'>

type TemplateCallback = (error: Error | null, template?: Template) => void

for (const builtIn of Object.values(filters).concat(Object.values(tests))) trust(builtIn)

/** The options, filters, tests, globals and extensions of precompiled templates. */
export class Environment {
  opts: RuntimeOptions
  loaders: PrecompiledLoader[]
  filters: Record<string, TemplateFunction> = { ...filters }
  tests: Record<string, TemplateFunction> = { ...tests }
  globals: Record<string, unknown> = createGlobals()
  asyncFilters: string[] = []
  extensions: Record<string, object> = {}

  constructor(loaders?: PrecompiledLoader | PrecompiledLoader[] | null, options?: Options) {
    this.opts = { ...options, autoescape: options?.autoescape ?? true }
    this.loaders = [loaders ?? []].flat()
    for (const builtIn of Object.values(this.globals)) trust(builtIn as Callable)
  }

  addFilter(name: string, filter: TemplateFunction, takesCallback?: boolean): this {
    this.filters[name] = filter
    if (takesCallback) this.asyncFilters.push(name)
    return this
  }

  getFilter(name: string): Callable {
    return lookUp('filter', this.filters, name) as Callable
  }

  addTest(name: string, test: TemplateFunction): this {
    this.tests[name] = test
    return this
  }

  getTest(name: string): Callable {
    return lookUp('test', this.tests, name) as Callable
  }

  addGlobal(name: string, value: unknown): this {
    this.globals[name] = value
    return this
  }

  getGlobal(name: string): unknown {
    // Browserify parses any file that holds the other word for it, and knows no newer syntax.
    return lookUp('variable', this.globals, name)
  }

  addExtension(name: string, extension: object): this {
    this.extensions[name] = extension
    return this
  }

  getExtension(name: string): object | undefined {
    return this.extensions[name]
  }

  hasExtension(name: string): boolean {
    return Object.hasOwn(this.extensions, name)
  }

  removeExtension(name: string): void {
    delete this.extensions[name]
  }

  /** The template that is registered under a name. It renders with this environment. */
  getTemplate(name: string, eagerCompile?: boolean): Template
  getTemplate(name: string, ...rest: [TemplateCallback] | [eagerCompile: boolean, TemplateCallback]): void
  getTemplate(name: string, ...rest: unknown[]): Template | void {
    return answer(
      () => {
        const template = find(this, name)
        if (!template) throw notFound([name])
        return Object.assign(Object.create(template) as Template, { env: this })
      },
      rest.find((one) => typeof one === 'function') as TemplateCallback | undefined,
    )
  }

  render(name: string, callback: RenderCallback): void
  render(name: string, context?: object | null): string
  render(name: string, context: object | null | undefined, callback: RenderCallback): void
  render(name: string, context?: object | null, callback?: RenderCallback): string | void {
    if (typeof context === 'function') return this.render(name, null, context as RenderCallback)
    if (!callback) return this.getTemplate(name).render(context)
    this.getTemplate(name, (error, template) =>
      error ? callback(error) : template!.render(context, callback),
    )
  }
}
