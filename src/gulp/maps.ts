// A page's map on its Vinyl file, for `check()` and for gulp's `sourcemaps`.
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { Page } from '../site/stages.js'
import { sourceMapOf } from '../text/source-map.js'
import type { Rendered } from '../text/text-map.js'

/** A map costs time, so it is made only while a stream is open that may ask for it. Wrappers hide which `render()` feeds that. */
const readers = new Set<Transform>()

export function askForMaps(stream: Transform): void {
  readers.add(stream)
  stream.once('close', () => readers.delete(stream))
}

export const isMapWanted = (file: Vinyl): boolean => readers.size > 0 || !!file.sourceMap

/** Undefined for a file that `render()` has not made. */
export const renderedOf = (file: Vinyl): Rendered | undefined =>
  typeof file.njkRendered === 'function' ? file.njkRendered() : undefined

export function attachMap(file: Vinyl, { text, map, placeInData, source }: Page): void {
  if (!map) return
  // `clone` copies an object at every depth, and passes a function on as it is.
  file.njkRendered = (): Rendered => ({ text, map, placeInData: placeInData! })
  if (file.sourceMap) file.sourceMap = sourceMapOf({ text, map }, file.relative, source.base)
}
