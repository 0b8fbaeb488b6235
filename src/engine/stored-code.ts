// A compiled text in the form that the store can copy, which knows lists, maps and plain objects but no classes.
import type { Generated } from '../compiler/compile.js'
import { Scope } from '../compiler/scope.js'
import type { Site } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'

export interface Compiled extends Omit<Generated, 'sites' | 'helpers'> {
  /** Only an error needs them. */
  sites: () => Site[]
  /** V8's code cache. */
  cachedData?: Buffer | undefined
}

interface Stored extends Omit<Compiled, 'sites'> {
  /** As JSON, with the names of each scope apart. */
  sites: string
  /** The objects of each of the `PROTOTYPES`. */
  instances: object[][]
}

type StoredSites = [sites: (Omit<Site, 'scope'> & { scope: number })[], names: string[][]]

const PROTOTYPES = [Scope, ...Object.values(N.nodes), N.SpreadPair, N.Spread, N.Coalesce, N.Here].map(
  ({ prototype }) => prototype as object,
)

function instancesIn(root: object): object[][] {
  const instances = new Map(PROTOTYPES.map((prototype) => [prototype, [] as object[]]))
  const all = new Set([root])
  const add = (value: unknown): unknown => typeof value === 'object' && value !== null && all.add(value)
  all.forEach((value) => {
    if (Array.isArray(value) || value instanceof Set) return value.forEach(add)
    if (value instanceof Map) return value.forEach((member, key) => void (add(key), add(member)))
    const prototype = Object.getPrototypeOf(value) as object
    // A class that is not listed throws here, and so keeps its template out of the store.
    if (prototype !== Object.prototype && prototype !== RegExp.prototype)
      instances.get(prototype)!.push(value)
    Object.values(value).forEach(add)
  })
  return [...instances.values()]
}

function sitesAsJson(sites: Site[]): string {
  const scopes = [...new Set(sites.map(({ scope }) => scope))]
  const numbers = new Map(scopes.map((scope, index) => [scope, index]))
  const stored: StoredSites = [
    sites.map((site) => ({ ...site, scope: numbers.get(site.scope)! })),
    scopes.map((scope) => scope?.names() ?? []),
  ]
  return JSON.stringify(stored)
}

function sitesFrom(json: string): () => Site[] {
  let known: Site[] | undefined
  return () => {
    if (known) return known
    const [sites, names] = JSON.parse(json) as StoredSites
    return (known = sites.map((site) => ({ ...site, scope: { names: () => names[site.scope] } })))
  }
}

export function toStored(compiled: Compiled): Stored {
  const { code, cachedData, constants, spots, outline, usesAsyncTag } = compiled
  const [sites, instances] = [sitesAsJson(compiled.sites()), instancesIn([spots, outline])]
  return { code, cachedData, constants, spots, outline, usesAsyncTag, sites, instances }
}

export function fromStored({ instances, sites, ...rest }: Stored): Compiled {
  instances.forEach((objects, index) => {
    for (const object of objects) Object.setPrototypeOf(object, PROTOTYPES[index])
  })
  return { ...rest, sites: sitesFrom(sites) }
}
