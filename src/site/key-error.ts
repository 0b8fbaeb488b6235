import { placeIn } from '../data/context/origins.js'
import type { Layer } from '../data/context/page-data.js'
import type { Place } from '../text/position.js'
import { TemplateError } from '../errors/template-error.js'
import type { Document, Source } from './stages.js'

/** Where a key, such as `paginate.size`, stands in the front matter or data file that gave a page its value. */
export function placeOfKey(data: Layer[], key: string): Place | undefined {
  const place = placeIn(data, key.split('.'))
  return typeof place === 'object' ? place : undefined
}

export function errorAt(data: Layer[], source: Source, key: string, reason: string): TemplateError {
  const place = placeOfKey(data, key)
  return new TemplateError(reason, place?.line, place?.column).placeIn(place ?? { path: source.origin })
}

export const keyError = ({ data, source }: Document, key: string, reason: string): TemplateError =>
  errorAt(data, source, key, reason)

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  return Array.isArray(value) ? 'a list' : 'an object'
}
