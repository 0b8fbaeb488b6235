// The ways in which a text holds addresses. Each function gives them with their ranges in that text.
import type { TypedText } from './typed-text.js'

export type Syntax = (text: string) => TypedText[]

/** A URL parser drops these at both ends, but no other spaces. */
const isBlank = (character: string): boolean => character <= ' '

function trimmed(text: string, start: number, end: number): TypedText {
  while (start < end && isBlank(text[start])) start++
  while (end > start && isBlank(text[end - 1])) end--
  return { start, end, value: text.slice(start, end) }
}

export const single: Syntax = (text) => [trimmed(text, 0, text.length)]

export const spaced: Syntax = (text) =>
  Array.from(text.matchAll(/[^\t\n\f\r ]+/g), ({ 0: { length }, index }) =>
    trimmed(text, index, index + length),
  )

/** An address may hold commas, but not end with one. Descriptors such as `2x` follow it. */
const CANDIDATE = /([^\t\n\f\r ,](?:[^\t\n\f\r ]*[^\t\n\f\r ,])?)(?:,|[^,]*)/g

export function srcset(text: string): TypedText[] {
  const found = Array.from(text.matchAll(CANDIDATE), ({ 1: { length }, index }) =>
    trimmed(text, index, index + length),
  )
  return found.length > 0 ? found : single(text)
}

const BEFORE_REFRESH = /^\s*[\d.]+(?=[\s;,])\s*(?:[;,]\s*)?(?:url\s*=\s*)?(["']?)/i

export function refresh(text: string): TypedText[] {
  const [before, quote] = BEFORE_REFRESH.exec(text) ?? []
  if (before === undefined) return []
  const end = quote ? text.indexOf(quote, before.length) : -1
  return [trimmed(text, before.length, end === -1 ? text.length : end)]
}

const MAY_LOAD = /url\(|@import|image-set\(/i
/** The tokens of CSS that hold an address, hide one, or say whether a string is one. */
const CSS_TOKEN = new RegExp(
  [
    String.raw`/\*[^]*?(?:\*/|$)`,
    String.raw`"(?<double>[^"\\\n]*(?:\\[^][^"\\\n]*)*)"?`,
    String.raw`'(?<single>[^'\\\n]*(?:\\[^][^'\\\n]*)*)'?`,
    String.raw`url\((?!\s*["'])(?<bare>[^)\\]*(?:\\[^][^)\\]*)*)\)?`,
    String.raw`@?[\w-]+\(?|\\[^]|[();{}]`,
  ].join('|'),
  'dgi',
)
const TAKES_ADDRESS = /^(url|(-webkit-)?image-set)\($/
const CSS_ESCAPE = /\\(?:([\da-f]{1,6})\s?|\r?\n|([^]))/gi

const unescaped = (text: string): string =>
  text.replace(CSS_ESCAPE, (_, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : (character ?? ''),
  )

export function css(text: string): TypedText[] {
  if (!MAY_LOAD.test(text)) return []
  const found: TypedText[] = []
  const functions: string[] = []
  let [previous, isNamespace] = ['', false]
  for (const { 0: token, indices } of text.matchAll(CSS_TOKEN)) {
    if (token.startsWith('/*')) continue
    const { double, single, bare } = indices!.groups!
    const range = bare ?? double ?? single
    const word = range ? '' : token.toLowerCase()
    if (
      range &&
      !isNamespace &&
      (bare || previous === '@import' || TAKES_ADDRESS.test(functions.at(-1) ?? ''))
    ) {
      const address = trimmed(text, ...range)
      found.push({ ...address, value: unescaped(address.value) })
    }
    if (word === ')') functions.pop()
    else if (word.endsWith('(') && word !== '\\(') functions.push(word)
    // The address of a namespace is only its name.
    isNamespace = word === '@namespace' || (isNamespace && word !== ';')
    previous = word
  }
  return found
}
