// A compiled text in the form that the store keeps. A row of values is read several times faster than an object with keys.
import type { Generated } from '../compiler/compile.js'
import type { ScopeOutline } from '../compiler/scope.js'
import type { Spot } from '../compiler/spots.js'
import type { Site, Use } from '../runtime/program.js'

export interface Compiled extends Omit<Generated, 'sites' | 'helpers'> {
  /** Only an error needs them. */
  sites: () => Site[]
  /** V8's code cache. */
  cachedData?: Buffer | undefined
}

interface Stored extends Omit<Compiled, 'sites' | 'spots'> {
  /** As JSON, with the names of each scope apart. */
  sites: string
  spots: SpotRow[]
}

type StoredSites = [sites: (Omit<Site, 'scope'> & { scope: number })[], names: string[][]]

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

// prettier-ignore
type SpotRow = [
  use: Use, lineno: number, colno: number, label: string, resort: string, names: string[], scope: ScopeOutline,
  detail: Spot['detail'], isPrinted: boolean, attribute: string, quote: string, mayBeDefault: boolean,
]

// prettier-ignore
const rowOf = (spot: Spot): SpotRow => [
  spot.use, spot.lineno, spot.colno, spot.label, spot.resort, spot.names, spot.scope,
  spot.detail, spot.isPrinted, spot.attribute, spot.quote, spot.mayBeDefault,
]

// To take a row apart by a pattern would run its iterator.
const spotOf = (row: SpotRow): Spot => ({
  use: row[0],
  lineno: row[1],
  colno: row[2],
  label: row[3],
  resort: row[4],
  names: row[5],
  scope: row[6],
  detail: row[7],
  isPrinted: row[8],
  attribute: row[9],
  quote: row[10],
  mayBeDefault: row[11],
})

export function toStored(compiled: Compiled): Stored {
  const { code, cachedData, constants, outline, usesAsyncTag } = compiled
  const [sites, spots] = [sitesAsJson(compiled.sites()), compiled.spots.map(rowOf)]
  return { code, cachedData, constants, outline, usesAsyncTag, sites, spots }
}

export function fromStored(stored: Stored): Compiled {
  const { code, cachedData, constants, outline, usesAsyncTag } = stored
  const [sites, spots] = [sitesFrom(stored.sites), stored.spots.map(spotOf)]
  return { code, cachedData, constants, outline, usesAsyncTag, sites, spots }
}
