import { isAsyncFunction } from '../../../runtime/async/promises.js'
import type { Context } from '../../../runtime/templates/context.js'
import { Environment, Template, type TemplateFunction } from '../../environment.js'
import { FileSystemLoader } from '../../file-loaders.js'
import type { EnvironmentOptions } from '../../options.js'

// Declared as a method, so that users may annotate the parameters with narrower types.
interface Callbacks {
  call(context: Record<string, unknown>, args: unknown[]): unknown
}

/** Gets the page's variables and the arguments, of which a filter's input is the first. */
type BlueprintCallback = Callbacks['call']

/** Renders templates written for the Java engine Blueprint (.blu). */
export class Blueprint {
  /** The environment with all that is registered here. `render({ env })` uses it under gulp. */
  readonly env: Environment

  /** Takes the options of an `Environment`, such as `autoescape` and `limits`. */
  constructor(options?: Omit<EnvironmentOptions, 'dialect'>) {
    this.env = new Environment(new FileSystemLoader('.', options), { ...options, dialect: 'blueprint' })
  }

  /** A template to render many times. A syntax error is thrown now. */
  compile(source: string): Template {
    return new Template(source, this.env, null, true)
  }

  /** Compiles a template and renders it once. */
  render(source: string, context?: object | null): string {
    return this.compile(source).render(context)
  }

  /** Adds a function. It is a filter too, unless a filter is registered under its name. */
  registerFunction(name: string, callback: BlueprintCallback): this {
    this.env.addGlobal(name, this.adapt('function', name, callback))
    return this
  }

  /** Adds a filter. */
  registerFilter(name: string, callback: BlueprintCallback): this {
    this.env.addFilter(name, this.adapt('filter', name, callback))
    return this
  }

  private adapt(kind: string, name: string, callback: BlueprintCallback): TemplateFunction {
    if (typeof callback !== 'function')
      throw new TypeError(`the callback of the ${kind} "${name}" must be a function, not ${typeof callback}`)
    if (isAsyncFunction(callback)) this.env.opts.async = true
    return function (this: Context | undefined, ...args: unknown[]) {
      return callback(this?.ctx ?? {}, args)
    }
  }
}
