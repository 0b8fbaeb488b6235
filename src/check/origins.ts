// From a part of an output to the place that wrote it.
import { unescape } from 'node:querystring'
import { placeOfText, type TextMap } from '../text/text-map.js'
import type { Origin, Spot } from './mistake.js'

export function originIn(
  map: TextMap,
  { start, end, text: written }: Spot,
  siteBase = '/',
): Origin | undefined {
  // The render has put the base in front of an address, and Markdown has encoded its accents.
  const rest = written.startsWith(siteBase) ? written.slice(siteBase.length - 1) : written
  const text = rest.includes('%') ? unescape(rest) : rest
  const first = placeOfText(map, start, text)
  if (!first) return undefined
  const { source, value } = first
  // Markdown tells only the line, so a text that its file does not have is taken for a print's value.
  if (first.lines)
    return { ...first, value: value?.includes(text) ? value : source.includes(text) ? '' : text }
  const last = (end > start + 1 && map.writerAt(end - 1)) || first
  // The start of an address is often what all addresses share, so its end tells more.
  const { path, line, around } = last
  const column = path === first.path && line === first.line ? first.column : last.column
  return { path, source: last.source, line, column, lastColumn: last.column, value: last.value, around }
}

function grouped(spots: Spot[], keyOf: (spot: Spot) => string): Map<string, Spot[]> {
  const groups = new Map<string, Spot[]>()
  for (const spot of spots) {
    const key = keyOf(spot)
    if (!groups.get(key)?.push(spot)) groups.set(key, [spot])
  }
  return groups
}

/**
 * The spot of the rendered text that each published one was before later plugins. That is the one which says the same,
 * or else, as after gulp-rev, the one in the same position among as many of its kind.
 */
export function twinsOf(published: Spot[], rendered: Spot[]): Map<Spot, Spot> {
  const twins = new Map<Spot, Spot>()
  const taken = new Set<Spot>()
  for (const isExact of [true, false]) {
    const keyOf = ({ holder, text }: Spot): string => (isExact ? `${holder} ${text}` : holder)
    const before = grouped(
      rendered.filter((spot) => !taken.has(spot)),
      keyOf,
    )
    for (const [key, spots] of grouped(
      published.filter((spot) => !twins.has(spot)),
      keyOf,
    )) {
      const earlier = before.get(key) ?? []
      if (!isExact && earlier.length !== spots.length) continue
      earlier.slice(0, spots.length).forEach((twin, index) => {
        twins.set(spots[index], twin)
        taken.add(twin)
      })
    }
  }
  return twins
}
