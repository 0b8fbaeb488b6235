import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { runInThisContext } from 'node:vm'
import { Store } from './store.js'

/** `scripts/build.js` fills it in. */
declare const BUILD_DIGEST: string | undefined
const build = typeof BUILD_DIGEST === 'string' ? BUILD_DIGEST : undefined

const stores = new Map<string, Store>()

function usualFolder(from: string): string | undefined {
  if (existsSync(join(from, 'node_modules'))) return join(from, 'node_modules', '.cache', 'gulp-njk')
  return dirname(from) === from ? undefined : usualFolder(dirname(from))
}

/** The store that the option names. Sources that are run without a build cannot say which they are, and have none by default. */
export function storeFor(option: boolean | string | null | undefined): Store | undefined {
  // In a sandbox such as Jest's, what comes from the store would be no instance of the sandbox's classes.
  if (option === false || runInThisContext('Object') !== Object) return undefined
  const folder = typeof option === 'string' ? resolve(option) : build && usualFolder(process.cwd())
  if (!folder) return undefined
  if (!stores.has(folder)) stores.set(folder, new Store(folder, build ?? 'sources'))
  return stores.get(folder)
}
