// The attributes and elements that must not be empty, and whether a place is the whole of one.
import type { Checked } from './rule.js'
import {
  COMMENT,
  PRINT,
  TAG,
  isInHtmlComment,
  isWithin,
  outOfBranch,
  withoutTemplateCode,
  type Around,
} from './surroundings.js'

/** What prints nothing by itself, between a value and the HTML around it. */
const SILENT = String.raw`(?:\s|${COMMENT}|\{%[-+]?\s*(?:end)?block\b[^%]*%\})*`
const ATTRIBUTES = String.raw`(?:${TAG}|${PRINT}|\{(?![{%])|[^<>{])*`
const INLINE = 'a|span|strong|em|b|i|small'

const IN_ATTRIBUTE = new RegExp(
  String.raw`(?:[\s}](href|src)|<meta\b${ATTRIBUTES}\s(content))\s*=\s*(["'])${SILENT}$`,
  'i',
)
const IN_ELEMENT = new RegExp(
  String.raw`<(title\b|h[1-6]\b|h(?=\{))${ATTRIBUTES}>(?:\s*<(?:${INLINE})\b${ATTRIBUTES}>)*${SILENT}$`,
  'i',
)
const NEXT = new RegExp(String.raw`^${SILENT}(?:</(?:${INLINE})>\s*)*(["']|</\w+)`, 'i')

export interface Holder {
  name: string
  /** Finds it in a page where it is empty. */
  empty: RegExp
}

const attribute = (name: string): Holder => ({
  name: `the attribute ${name}`,
  empty: new RegExp(String.raw`${name}\s*=\s*(["'])\s*\1`),
})

/** The name `h` is a heading whose level is not written out. */
function element(name: string): Holder {
  const tag = name === 'h' ? 'h[1-6]' : name
  return {
    name: name === 'h' ? 'the heading' : `the <${name}>`,
    empty: new RegExp(String.raw`<${tag}\b[^<>]*>(?:\s|</?(?:${INLINE})\b[^<>]*>)*</${tag}>`, 'i'),
  }
}

function htmlHolderOf({ before, after }: Around): Holder | undefined {
  const next = NEXT.exec(after)?.[1].toLowerCase()
  if (next === undefined) return undefined
  if (next.length === 1) {
    const [, link, name = link, quote] = IN_ATTRIBUTE.exec(before) ?? []
    return quote === next && !isScriptVariable(before) ? attribute(name) : undefined
  }
  const name = IN_ELEMENT.exec(before)?.[1].toLowerCase()
  return next === `</${name}` ? element(name!) : undefined
}

/** As in `var src = "…"`, where a script that writes `<img src="…">` has a tag open. */
function isScriptVariable(before: string): boolean {
  return (
    /\b(var|let|const)\s+\w+\s*=\s*["']$/.test(before) ||
    (isWithin(before, 'script') && !/<[a-z][^<>]*$/i.test(withoutTemplateCode(before)))
  )
}

function markdownHolderOf({ before, after }: Around): Holder | undefined {
  if (/(^|\n)#{1,6} +$/.test(before) && /^ *(\r?\n|$)/.test(after)) return element('h')
  const [, image] = /(!?)\[[^[\]]*\]\($/.exec(before) ?? []
  return image !== undefined && after[0] === ')' ? attribute(image ? 'src' : 'href') : undefined
}

export function holderOf(place: Around, { path }: Checked): Holder | undefined {
  const around = outOfBranch(place)
  const holder =
    htmlHolderOf(around) ?? (/\.(md|markdown)(\.|$)/.test(path) ? markdownHolderOf(around) : undefined)
  // Mail programs show what a conditional comment holds.
  return holder && !isInHtmlComment(around.before.replaceAll('<!--[if', '')) ? holder : undefined
}
