// What the text of one file shows by itself.
import { css } from '../html/address-syntax.js'
import { decodeLoosely } from '../text/decode.js'
import { outputTypeOf } from '../text/output-types.js'
import { Attributes } from './attributes.js'
import { jsonMistakesIn } from './json.js'
import type { Mistake, Spot } from './mistake.js'
import { linksInStyle, type Link } from './references.js'
import { tagsOf, type Tags } from './tags.js'
import { xmlMistakesIn } from './xml.js'

export interface Contents {
  /** What a fragment can name. Only pages and SVG have that. */
  anchors?: string[]
  ids?: Map<string, Spot>
  /** The address in its `<base>`. */
  base?: string | undefined
  links?: Link[]
  mistakes?: Mistake[]
  /** Those of a page. */
  tags?: Tags
}

/** Undefined for bytes that are no text. Tags can be read even where an accent cannot. */
export function textIn(bytes: Buffer): string | undefined {
  const text = decodeLoosely(bytes)
  return text.includes('\0') ? undefined : text.replace(/\r(?!\n)/g, '\n')
}

function readPage(html: string): Contents {
  const tags = tagsOf(html)
  const { anchors, ids, base, links, mistakes } = new Attributes(tags)
  return { anchors, ids, base, links, mistakes, tags }
}

/** Undefined for a type of file that is not read. */
export function readerFor(name: string): ((text: string) => Contents) | undefined {
  const type = outputTypeOf(name)
  if (type === 'html') return readPage
  if (type === 'json') return (text) => ({ mistakes: jsonMistakesIn(text) })
  if (/\.css$/i.test(name)) return (text) => ({ links: linksInStyle(css(text)) })
  if (/\.svg$/i.test(name))
    return (text) => ({ anchors: readPage(text).anchors, mistakes: xmlMistakesIn(text) })
  return type === 'xml' || type === 'xhtml' ? (text) => ({ mistakes: xmlMistakesIn(text) }) : undefined
}
