// Which attributes hold addresses, and where in a page each address was typed.
import type { Range } from '../text/ranges.js'
import { css, refresh, single, spaced, srcset, type Syntax } from './address-syntax.js'
import { readTags } from './reader.js'
import { valueOf, type Attribute, type Token } from './token.js'
import { decoded, offsetsInto, typedValueOf, type TypedText } from './typed-text.js'

/** Its range is that of the address alone, without quotes and without whitespace around it. */
export interface Address extends Range {
  /** With its entities decoded, and in a style also the escapes of CSS. */
  value: string
  /** The name of its element. */
  tag: string
  /** Empty in the text of a `<style>`, where a browser decodes no entities. */
  attribute: string
}

type Holder = (tag: Token) => Syntax | undefined

function on(elements: string, syntax: Syntax): Holder {
  const names = new Set(elements.split(' '))
  return ({ name }) => (names.has(name) ? syntax : undefined)
}

const FOR_OTHER_SITES =
  /^(og:url|og:(image|audio|video)(:url|:secure_url)?|twitter:image(:src)?|msapplication-(TileImage|config))$/i

function inMeta(tag: Token): Syntax | undefined {
  if (tag.name !== 'meta') return undefined
  if (valueOf(tag, 'http-equiv')?.toLowerCase() === 'refresh') return refresh
  return FOR_OTHER_SITES.test(valueOf(tag, 'property') ?? valueOf(tag, 'name') ?? '') ? single : undefined
}

// A partial or a sprite may have the elements of SVG with no <svg> around them.
const href = on('a area base link image use', single)
const src = on('audio embed frame iframe img input script source track video', single)
const sources = on('img source', srcset)
const poster = on('video', single)
const paint: Holder = ({ language }) => (language === 'svg' ? css : undefined)

/** For each attribute that can hold addresses, how it does so on a tag. */
const HOLDERS = new Map<string, Holder>([
  ['href', (tag) => (tag.language === 'html' ? href(tag) : single)],
  ['xlink:href', () => single],
  ['src', src],
  ['srcset', sources],
  ['imagesrcset', on('link', srcset)],
  ['poster', poster],
  ['action', on('form', single)],
  ['formaction', on('button input', single)],
  ['data', on('object', single)],
  ['cite', on('blockquote del ins q', single)],
  ['ping', on('a area', spaced)],
  ['background', on('body table td th tr', single)],
  ['content', inMeta],
  ['srcdoc', on('iframe', addressesIn)],
  ['style', () => css],
  ...'fill stroke filter mask clip-path marker-start marker-mid marker-end'
    .split(' ')
    .map((name) => [name, paint] as const),
  // A script that loads images lazily moves these into place.
  ['data-src', src],
  ['data-srcset', sources],
  ['data-poster', poster],
])

function placed(html: string, text: TypedText, syntax: Syntax, tag: string, attribute: string): Address[] {
  const found = syntax(text.value)
  if (found.length === 0) return []
  const inPage = offsetsInto(html, text)
  return found.map(({ start, end, value }) => ({
    start: inPage(start),
    end: inPage(end),
    value,
    tag,
    attribute,
  }))
}

/** An attribute that should hold an address and is blank gives one with an empty value. */
export function addressesOf(html: string, tag: Token, attribute: Attribute): Address[] {
  const syntax = HOLDERS.get(attribute.name)?.(tag)
  return syntax ? placed(html, typedValueOf(html, attribute), syntax, tag.name, attribute.name) : []
}

/** Those in the text of a `<style>`, which runs up to `end`. */
export function addressesInStyle(html: string, { end: start, language }: Token, end: number): Address[] {
  const typed = html.slice(start, end)
  const value = language === 'html' || typed.includes('<![CDATA[') ? typed : decoded(typed)
  return placed(html, { start, end, value }, css, 'style', '')
}

/** All that a browser would follow or load, in the order of the page. None is empty. */
export function addressesIn(html: string): Address[] {
  const addresses: Address[] = []
  const add = (found: Address[]): void => found.forEach((one) => one.value && addresses.push(one))
  readTags(html).tokens.forEach((tag, index, tags) => {
    for (const attribute of tag.attributes) add(addressesOf(html, tag, attribute))
    if (tag.kind === 'start' && tag.name === 'style' && !tag.isComplete)
      add(addressesInStyle(html, tag, tags[index + 1]?.start ?? html.length))
  })
  return addresses
}
