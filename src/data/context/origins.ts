// Where a value was written. It is worked out only when somebody asks.
import { readFileSync } from 'node:fs'
import { relative } from 'node:path'
import { listsFile, type FileLists } from '../../text/file-lists.js'
import { positionOf, type Place } from '../../text/position.js'
import type { Cut, DataOrigin } from '../../warnings/site-facts.js'
import { storedAt } from '../../warnings/values.js'
import { cutsInFrontMatter, surveyFrontMatter } from '../formats/front-matter.js'
import { surveyData } from '../formats/index.js'
import type { Finder } from '../formats/positions.js'

export type Origin = DataOrigin

/** That of the variables which the plugin itself gives. */
export const OURS: Origin = () => 'gulp-njk'

/** A place as a message names it. */
export const nameOfPlace = (place: Place | string): string =>
  typeof place === 'object' ? `${relative('', place.path)}:${place.line}` : place

function originOf(path: string, survey: () => { source: string; find: Finder }): Origin {
  let known: ReturnType<typeof survey> | undefined
  return (keys) => {
    const { source, find } = (known ??= survey())
    return { path, source, ...positionOf(source, find(keys)) }
  }
}

/** `depth` is the number of keys that lead to the file's own value, such as its name in `dataDir`. */
export function fileOrigin(path: string, depth: number, cuts: Cut[]): Origin {
  const origin = originOf(path, () => surveyData(readFileSync(path), path))
  return Object.assign((keys: readonly string[]) => origin(keys.slice(depth)), {
    cuts: (files: FileLists) => (cuts.length > 0 && listsFile(files, path) ? cuts : []),
  })
}

export function frontMatterOrigin(path: string, page: string): Origin {
  const origin = originOf(path, () => surveyFrontMatter(page))
  let cuts: Cut[] | undefined
  origin.cuts = () => (cuts ??= cutsInFrontMatter(page, path))
  return origin
}

/** The value under some nested keys, or undefined. No getter of the user's runs. */
export function valueAt(value: unknown, keys: readonly string[]): unknown {
  return keys.reduce(storedAt, value)
}

/** Calls `visit` for each value in plain data, the nearest first, until that gives true. Then it gives that one's keys. */
export function searchData(
  data: object,
  visit: (value: unknown, keys: () => string[]) => boolean | void,
): string[] | undefined {
  const ways = new Map<object, () => string[]>([[data, () => []]])
  for (const [holder, way] of ways) {
    for (const key of Object.keys(holder)) {
      const value = valueAt(holder, [key])
      const keys = (): string[] => [...way(), key]
      if (visit(value, keys)) return keys()
      if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value) && !ways.has(value))
        ways.set(value, keys)
    }
  }
  return undefined
}

/** Where some nested keys are written, or as many of them as any layer has. */
export function placeIn(
  layers: readonly { values: object; origin: Origin }[],
  keys: readonly string[],
): Place | string | undefined {
  const layer = layers.findLast(({ values }) => valueAt(values, keys) !== undefined)
  return layer ? layer.origin(keys) : keys.length > 1 ? placeIn(layers, keys.slice(0, -1)) : undefined
}
