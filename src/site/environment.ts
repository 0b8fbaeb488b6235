import { Environment } from '../engine/environment.js'
import { FileSystemLoader, NodeResolveLoader } from '../engine/file-loaders.js'
import { adoptEnvironment } from '../engine/foreign-environment.js'
import { searchPaths } from '../engine/search-paths.js'
import { storeFor } from '../store/folder.js'
import type { SiteOptions } from './options.js'

type Options = SiteOptions<never>

/** An environment that outlives a stream must not serve the next one stale templates. */
export function reuseEnvironment(given: NonNullable<Options['env']>): Environment {
  const env = adoptEnvironment(given)
  env.invalidateCache()
  return env
}

function newEnvironment({ path, loaders, envOptions, nodeModules }: Options): Environment {
  const own = loaders ?? new FileSystemLoader(searchPaths(path ?? '.'), envOptions)
  return new Environment([own, nodeModules ? new NodeResolveLoader(envOptions) : []].flat(), envOptions)
}

export function addAll(env: Environment, { filters, globals, extensions }: Options): Environment {
  for (const [name, filter] of Object.entries(filters ?? {})) env.addFilter(name, filter)
  for (const [name, value] of Object.entries(globals ?? {})) env.addGlobal(name, value)
  for (const [name, extension] of Object.entries(extensions ?? {})) env.addExtension(name, extension)
  return env
}

export function environmentFor(options: Options): Environment {
  const env = options.env ? reuseEnvironment(options.env) : newEnvironment(options)
  env.store = storeFor(options.store)
  return addAll(env, options)
}
