import type { Spot } from '../../compiler/spots.js'
import type { Check, Checked, Finding, Rule, Story } from '../rule.js'
import { aroundTag, textAround, type Around } from '../surroundings.js'
import { subjectOf } from '../values.js'

/** What prints nothing by itself, between a value and the HTML around it. */
const SILENT = String.raw`(?:\s|\{#.*?#\}|\{%[-+]?\s*(?:end)?block\b[^%]*%\})*`
const ATTRIBUTES = String.raw`(?:\{%.*?%\}|\{\{.*?\}\}|[^<>])*`
const INLINE = 'a|span|strong|em|b|i|small'

const IN_ATTRIBUTE = new RegExp(
  String.raw`(?:\s(href|src)|<meta\b${ATTRIBUTES}\s(content))\s*=\s*(["'])${SILENT}$`,
  'i',
)
const IN_ELEMENT = new RegExp(
  String.raw`<(title|h[1-6])\b${ATTRIBUTES}>(?:\s*<(?:${INLINE})\b${ATTRIBUTES}>)*${SILENT}$`,
  'i',
)
const NEXT = new RegExp(String.raw`^${SILENT}(?:</(?:${INLINE})>\s*)*(["']|</\w+)`, 'i')
const STARTS_BLOCK = /\{%[-+]?\s*block\s+([\w-]+)[^%]*%\}\s*$/
const ENDS_BLOCK = /^\s*\{%[-+]?\s*endblock/

interface Holder {
  name: string
  /** Finds it in a page where it is empty. */
  empty: RegExp
}

function holderOf({ before, after }: Around): Holder | undefined {
  const next = NEXT.exec(after)?.[1].toLowerCase()
  if (next === undefined) return undefined
  if (next.length === 1) {
    const [, link, name = link, quote] = IN_ATTRIBUTE.exec(before) ?? []
    return quote === next
      ? { name: `the attribute ${name}`, empty: new RegExp(String.raw`${name}\s*=\s*(["'])\s*\1`) }
      : undefined
  }
  const name = IN_ELEMENT.exec(before)?.[1].toLowerCase()
  if (next !== `</${name}`) return undefined
  return {
    name: `the <${name}>`,
    empty: new RegExp(String.raw`<${name}\b[^<>]*>(?:\s|</?(?:${INLINE})\b[^<>]*>)*</${name}>`, 'i'),
  }
}

/** A value that is the whole of a block stands where a layout has that block. */
function holderInLayouts(block: string, template: Checked, { layouts }: Story): Holder | undefined {
  const tag = new RegExp(String.raw`\{%[-+]?\s*block\s+${block}[\s%-][^]*?endblock[^%]*%\}`)
  return [...new Set(layouts.values())]
    .filter((layout) => layout !== template)
    .map(({ source }) => {
      const found = tag.exec(source)
      return found ? holderOf(textAround(source, found.index, found.index + found[0].length)) : undefined
    })
    .find(Boolean)
}

function findingFor(spot: Spot, holder: Holder | undefined): Finding | undefined {
  if (holder === undefined) return undefined
  const message = `${subjectOf(spot)} is undefined, so ${holder.name} is empty. Give it a value or a default, or put an "if" around it`
  return { at: spot, message, showsIn: (page) => holder.empty.test(page) }
}

function checkFor(spot: Spot, template: Checked): Check | undefined {
  const around = aroundTag(template, spot)
  if (spot.use === 'text' && /\|\s*d(efault)?\b|\bor\b|\?\?/.test(around.code)) return undefined
  const finding = findingFor(spot, holderOf(around))
  if (finding) return () => finding
  const block = ENDS_BLOCK.test(around.after) ? STARTS_BLOCK.exec(around.before)?.[1] : undefined
  if (block === undefined) return undefined
  return (sight, story) => findingFor(spot, holderInLayouts(block, sight.template, story))
}

export const emptyValue: Rule = {
  name: 'empty-value',
  about: 'An undefined value leaves an `href`, a `src`, a meta `content`, the `<title>` or a heading empty.',
  blanks: { print: checkFor, text: checkFor },
}
