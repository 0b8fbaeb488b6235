import type { Environment, Template } from '../engine/environment.js'
import { pending } from '../runtime/async/promises.js'
import type { TextMap } from '../text/text-map.js'
import type { Summary } from '../warnings/build/names.js'
import type { Entry } from '../warnings/log.js'
import type { Reads, RecordedLookup } from './reads.js'

/** All that went into a page that ran none of the user's code. While it stays the same, so does the page. */
export interface Recipe {
  /** Stands for the options, filters and tests of the environment. */
  settings: object
  /** Its own template. */
  source: string
  place: string
  /** The variables that it asked for, the texts that it read in `pages`, and the fingerprint of both. */
  names: Set<string>
  texts: Reads['texts']
  data: string
  globals: Map<string, unknown>
  /** The absolute paths of the templates that it loaded. */
  paths: string[]
  kept: string[]
  /** Its locale with the paths of the catalogs, and what it asked of those. */
  locale: string | undefined
  answers: Reads['answers']
  targets: Reads['targets']
  text: string
  map: TextMap | undefined
  faults: Entry[]
  templates: readonly Summary[]
}

const placeOf = ({ path, movedTo, bodyStart }: Template): string => `${path}\0${movedTo}\0${bodyStart}`

export function recipeOf(
  template: Template,
  reads: Reads,
  parts: Pick<Recipe, 'settings' | 'names' | 'data' | 'locale' | 'text' | 'map' | 'faults' | 'templates'>,
): Recipe {
  return {
    ...parts,
    source: template.source,
    place: placeOf(template),
    globals: reads.globals,
    kept: reads.kept,
    texts: reads.texts,
    answers: reads.answers,
    targets: reads.targets,
    paths: [...new Set(reads.paths())],
  }
}

/** The page's own template and the globals that it read are as they were. */
export function isFor({ source, place, globals }: Recipe, page: Template): boolean {
  if (source !== page.source || place !== placeOf(page)) return false
  const now = page.env.globals
  for (const [name, value] of globals)
    if (!Object.is(value, Object.hasOwn(now, name) ? now[name] : undefined)) return false
  return true
}

/** Each lookup is made again, which also notices a template that has appeared or is now shadowed. */
export async function stillHold(
  lookups: RecordedLookup[],
  env: Environment,
  base: string,
  build: symbol,
): Promise<boolean> {
  try {
    for (const lookup of lookups) {
      const found = env.templates.resolve(lookup.name, lookup.from, base)
      const template = pending(found) ? await found : found
      if (template?.path !== lookup.path || template?.source !== lookup.source || template?.precompiled)
        return false
      // All pages then share this build's copy of the text.
      lookup.source = template?.source
      lookup.heldIn = build
    }
    return true
  } catch {
    // Rendering the page reports the failure at its place.
    return false
  }
}
