// The code of a text comes from memory, or else from the store, or else from the compiler.
import type { Script } from 'node:vm'
import { evaluate, evaluateScript, type Factory, type Generated } from '../compiler/compile.js'
import type { Site } from '../runtime/program.js'
import type { Store } from '../store/store.js'
import { fromStored, toStored, type Compiled } from './stored-code.js'
import { TextCache } from './text-cache.js'

/** A compiled text. It belongs to no environment, and serves any template with that text and the same settings. */
export interface Code extends Pick<Generated, 'constants' | 'spots' | 'outline' | 'usesAsyncTag'> {
  factory: Factory
  siteAt: (index: number) => Site
}

interface Wanted {
  text: string
  /** All else that shapes the code. Undefined if that cannot be known. */
  settings: string | undefined
  isPage: boolean
  store: Store | undefined
}

interface Evaluated {
  factory: Factory
  /** Only the first of the pages that share it has it. */
  script?: Script
  /** Many pages have had the same code. It is then cheap to make again, and a site has too many of its kind to keep. */
  isCommon?: boolean
}

/** By the template's text, so that a watch task compiles only what has changed. The bound is in characters. */
const codes = new TextCache<Code>(2_500_000)
/** By the generated code. Pages that differ only in text, strings and numbers get the same. */
const factories = new TextCache<{ factory: Factory; uses: number }>(500_000)
const MANY_PAGES = 50

function evaluated({ code, cachedData }: Compiled, { isPage, store }: Wanted): Evaluated {
  const known = isPage ? factories.get(code) : undefined
  if (known) return { factory: known.factory, isCommon: ++known.uses > MANY_PAGES }
  const made = store ? evaluateScript(code, cachedData) : { factory: evaluate(code) }
  if (isPage) factories.keep(code, { factory: made.factory, uses: 1 })
  return made
}

export function codeFor(wanted: Wanted, generate: () => Generated): Code {
  const { text, settings, store } = wanted
  const known = settings === undefined ? undefined : codes.get(text, settings)
  if (known) return known
  const key = settings === undefined ? undefined : store?.keyOf(settings, text)
  const stored = key === undefined ? undefined : store!.find(key, fromStored)
  const compiled = stored ?? withSites(generate())
  const { factory, script, isCommon } = evaluated(compiled, wanted)
  const { constants, sites, spots, outline, usesAsyncTag } = compiled
  const code = { factory, constants, siteAt: siteFinder(sites), spots, outline, usesAsyncTag }
  if (settings === undefined || isCommon) return code
  codes.keep(text, code, settings)
  if (key !== undefined && !stored) store!.keep(key, text.length, describer(compiled, script))
  return code
}

// These stand apart, so that what they give holds on to nothing else.

function withSites({ code, constants, sites, spots, outline, usesAsyncTag }: Generated): Compiled {
  return { code, constants, sites: () => sites, spots, outline, usesAsyncTag }
}

function siteFinder(sites: Compiled['sites']): Code['siteAt'] {
  return (index) => sites()[index]
}

/** By the time that it is asked, V8 has also compiled the functions that the build has called. */
function describer(compiled: Compiled, script: Script | undefined): () => unknown {
  return () => toStored({ ...compiled, cachedData: script?.createCachedData() })
}
