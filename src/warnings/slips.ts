// Whether one name is another, mistyped. This is far stricter than the suggestions of errors, where the mistake is known.
import { USUAL_WORDS } from './usual-words.js'

/** `style` is another use of capitals, hyphens or underscores. */
export type Slip = 'style' | 'swapped' | 'added or dropped' | 'replaced'

export const bare = (name: string): string => name.toLowerCase().replace(/(?<!^)[-_]/g, '')

/** `showNav` has the words `show` and `nav`. */
export const wordsOf = (name: string): string[] =>
  name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+/gu)?.map((word) => word.toLowerCase()) ?? []

/** Both names are `bare`. `line2` beside `line1`, `@type` beside `type` and `tags` beside `tag` are other names. */
export function slipBetween(a: string, b: string): Slip | undefined {
  if (a === b) return 'style'
  if (a.length < b.length) return slipBetween(b, a)
  if (a.length - b.length > 1) return undefined
  let at = 0
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++
  // A slip lies within two letters, so most names are told apart here.
  if (at + 2 < b.length && a[a.length - 1] !== b[b.length - 1]) return undefined
  const isLonger = a.length > b.length
  const isSwap = !isLonger && a[at] === b[at + 1] && a[at + 1] === b[at]
  const [inA, inB] = isSwap ? [2, 2] : [1, isLonger ? 0 : 1]
  if (a.slice(at + inA) !== b.slice(at + inB)) return undefined
  if (/\P{L}/u.test(a.slice(at, at + inA) + b.slice(at, at + inB))) return undefined
  // An ending makes another word, as in `agreed` and `tags`.
  if (isLonger) return at === b.length && /([^s]s|e[dr])$/.test(a) ? undefined : 'added or dropped'
  return isSwap ? 'swapped' : 'replaced'
}

const isUsual = (word: string): boolean =>
  [/^/, /s$/, /(?:(?<=[sxh])es|ed|ing|y)$/, /(?<=e)[dr]$/].some((ending) =>
    USUAL_WORDS.has(word.replace(ending, '')),
  )

/** The words of `name` that `other` lacks, and that are no usual ones. One or two letters, as in `paddingX`, are a code. */
export function oddWordsIn(name: string, other: string): string[] {
  const [own, theirs] = [wordsOf(name), wordsOf(other)]
  const isCode = (word: string, index: number): boolean => word.length <= 2 && theirs[index]?.length <= 2
  return own.filter((word, index) => !theirs.includes(word) && !isUsual(word) && !isCode(word, index))
}

const looksUsual = (word: string): boolean =>
  Array.from(word).some(
    (_, at) => (at === 0 || USUAL_WORDS.has(word.slice(0, at))) && isUsual(word.slice(at)),
  )

const triplesOf = (word: string): string[] => Array.from(word.slice(2), (_, at) => word.slice(at, at + 3))
let usualTriples: Set<string> | undefined

/** A usual word has none, nor have two in one, as in `subtitle`. Each run of three letters that no usual word has adds to it. */
function oddnessOf(name: string): number {
  const usual = (usualTriples ??= new Set([...USUAL_WORDS].flatMap(triplesOf)))
  const odd = wordsOf(name).filter((word) => !looksUsual(word))
  return odd.length + odd.flatMap(triplesOf).filter((triple) => !usual.has(triple)).length
}

/** Of two spellings, this one looks more like the slip. */
export const isOdder = (name: string, other: string): boolean => oddnessOf(name) > oddnessOf(other)
