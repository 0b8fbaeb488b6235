// Whether a word is text because its author said so, or only because YAML and CSV make it so.
import { isDenial } from '../../runtime/watchers.js'
import { startOfLine } from '../../text/position.js'
import { searchData } from './origins.js'
import type { Layer } from './page-data.js'

interface Word {
  key: string
  text: string
  isUnquoted: boolean
}

function isUnquoted({ origin }: Layer, keys: string[], text: string): boolean {
  const place = origin(keys)
  if (typeof place !== 'object') return false
  // A spreadsheet adds quotes as it sees fit.
  if (/\.[ct]sv$/i.test(place.path)) return true
  const start = startOfLine(place.source, place.line) + place.column - 1
  const [typed] = place.source.slice(start, start + 200).split('\n', 1)
  return new RegExp(`(["']?)\\b${text}\\b`).exec(typed.replace(keys.at(-1)!, ''))?.[1] === ''
}

const known = new WeakMap<object, Word[]>()

/** The first of each word under each key. */
function wordsIn(layer: Layer): Word[] {
  if (known.has(layer.values)) return known.get(layer.values)!
  const words = new Map<string, Word>()
  searchData(layer.values, (text, way) => {
    if (!isDenial(text)) return
    const keys = way()
    // The items of a list count as its key's.
    const key = keys.findLast((one) => !/^\d+$/.test(one)) ?? ''
    let verdict: boolean | undefined
    if (words.has(`${text} ${key}`)) return
    words.set(`${text} ${key}`, {
      key,
      text,
      get isUnquoted() {
        return (verdict ??= isUnquoted(layer, keys, text))
      },
    })
  })
  return known.set(layer.values, [...words.values()]).get(layer.values)!
}

/**
 * Whether some data has a word such as `no` without quotes: under `name`, or else under any key, since a template may
 * have given it another name. Undefined if the data lacks that word.
 */
export function hasUnquoted(layers: Layer[], name: string, text: string): boolean | undefined {
  const words = layers
    .flatMap((layer) => (layer.keys ? [] : wordsIn(layer)))
    .filter((word) => word.text === text)
  const named = words.filter(({ key }) => key === name)
  return words.length === 0 ? undefined : (named.length > 0 ? named : words).some((word) => word.isUnquoted)
}
