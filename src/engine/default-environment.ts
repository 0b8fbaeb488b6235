import { Environment, Template } from './environment.js'
import type { ExpressApp } from './express.js'
import { FileSystemLoader } from './file-loaders.js'
import type { EnvironmentOptions } from './options.js'

type ConfigureOptions = EnvironmentOptions & { express?: ExpressApp }

let current: Environment | undefined

/** Makes an environment for some folders, and makes it the one that `render` and `renderString` use. */
export function configure(options?: ConfigureOptions): Environment
export function configure(path: string | string[] | null | undefined, options?: ConfigureOptions): Environment
export function configure(
  first?: string | string[] | ConfigureOptions | null,
  second?: ConfigureOptions,
): Environment {
  const hasPath = !first || typeof first === 'string' || Array.isArray(first)
  const options = (hasPath ? second : first) ?? {}
  current = new Environment(new FileSystemLoader(hasPath ? first : '.', options), options)
  return options.express ? current.express(options.express) : current
}

/** Forgets the environment of the last `configure`. */
export function reset(): void {
  current = undefined
}

function onCurrent<Name extends 'render' | 'renderString'>(name: Name): Environment[Name] {
  return ((...args: unknown[]) => {
    const env = current ?? configure()
    return Reflect.apply(env[name], env, args) as unknown
  }) as Environment[Name]
}

/** Renders a template by name, with the environment of the last `configure`. */
export const render = onCurrent('render')

/** Renders a template given as text, with the environment of the last `configure`. */
export const renderString = onCurrent('renderString')

/** Makes a template that can be rendered many times. */
export function compile(source: string, env?: Environment, path?: string, eagerCompile?: boolean): Template {
  return new Template(source, env, path, eagerCompile)
}
