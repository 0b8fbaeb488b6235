// Finds where the record was written that a value belongs to.
import { OURS, placeIn, searchData, valueAt } from '../../data/context/origins.js'
import type { Layer, PageData } from '../../data/context/page-data.js'
import { currentIndex } from '../../data/context/text-index.js'
import type { Place } from '../../text/position.js'
import { nearest } from '../../errors/suggest.js'
import { TemplateError } from '../../errors/template-error.js'
import { ownLayersOf } from '../render/job.js'
import { shown } from '../key-error.js'
import { listedAs } from '../list/entry.js'
import type { Job } from '../stages.js'

/** The keys that lead from a page's variables to an object that it has read. */
export function keysTo({ variables }: Job, holder: unknown): string[] | undefined {
  if (typeof holder !== 'object' || holder === null) return undefined
  return searchData(Object.fromEntries(variables.values), (value) => value === holder)
}

/** Where some nested keys of a page's variables are written. Within an entry of `pages`, that is in its own page. */
export function placeOfKeys({ variables }: Job, keys: string[]): Place | string | undefined {
  const values = Object.fromEntries(variables.values)
  for (let depth = keys.length; depth > 0; depth--) {
    const page = listedAs(valueAt(values, keys.slice(0, depth)))
    if (!page) continue
    const place =
      keys[depth] === 'data'
        ? placeIn(ownLayersOf(page.document, page.output), keys.slice(depth + 1))
        : undefined
    return place ?? { path: page.document.source.origin, source: '', line: 1, column: 1 }
  }
  return placeIn(variables.layers, keys)
}

/**
 * Finds where a text is written in the data files and the front matter that a page has read, if it stands there once.
 * It holds on to nothing else of the page's build.
 */
export function dataFinder({ layers, asked }: PageData): (text: string) => Place | undefined {
  const read = (values: object): object =>
    Object.fromEntries([...asked].map((name) => [name, valueAt(values, [name])]))
  return finderIn(
    layers.flatMap(({ values, origin }) => (origin === OURS ? [] : { values: read(values), origin })),
  )
}

const finderIn = (layers: Layer[]) => (text: string) => {
  const index = currentIndex()
  const found = layers.flatMap(({ values, origin }) =>
    index.waysTo(text, values, 2).map((keys) => ({ origin, keys })),
  )
  const place = found.length === 1 ? found[0].origin(found[0].keys) : undefined
  return typeof place === 'object' ? place : undefined
}

/** Adds to an error about a value the place that gave it, or that lacks it. */
export function withRecord(thrown: unknown, job: Job): unknown {
  if (!(thrown instanceof TemplateError && thrown.record)) return thrown
  const { holder, key } = thrown.record
  thrown.record = undefined
  const { variables } = job
  const value = holder === null ? variables.values.get(key) : valueAt(holder, [key])
  // A template may have set the variable to something else.
  if (holder === null && !thrown.reason.includes(shown(value))) return thrown
  const way = holder === null ? [] : keysTo(job, holder)
  if (!way) return thrown
  const isLacking = value === undefined && thrown.reason.endsWith('not undefined')
  const slip = isLacking ? nearest(key, holder ? Object.keys(holder) : variables.keys()) : undefined
  const place = placeOfKeys(job, [...way, slip ?? key])
  if (typeof place !== 'object') return thrown
  if (slip) thrown.reason += `. The data has no "${key}", but it has "${slip}"`
  thrown.chain.unshift({
    via: 'for the data of',
    fileName: place.path,
    lineNumber: place.line,
    column: place.column,
  })
  return thrown.restate()
}
