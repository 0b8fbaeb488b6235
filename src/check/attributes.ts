// What a page's attributes, styles and scripts say: its ids and addresses, and what is wrong with them in any site.
import { addressesInStyle, addressesOf, type Address } from '../html/addresses.js'
import { isPlaceholder } from '../html/placeholders.js'
import { hasServerTag } from '../html/server-tags.js'
import { valueOf, type Attribute, type Token } from '../html/token.js'
import { rangeAt } from '../text/ranges.js'
import { jsonMistakesIn } from './json.js'
import type { Mistake, Spot } from './mistake.js'
import { linksInStyle, type Link } from './references.js'
import type { Tags } from './tags.js'

const LEADS_TO_PAGES = new Set(['a', 'area', 'form', 'frame', 'iframe'])
/** Of the attributes that hold addresses, those that are not followed. */
const PASSED_OVER = new Set(
  'formaction cite ping background srcdoc data-src data-srcset data-poster'.split(' '),
)
const JSON_TYPE = /^\s*(application\/(ld\+)?json|importmap|speculationrules)\s*$/i

function isFollowed(tag: Token, { name, value }: Attribute): boolean {
  if (name.endsWith('srcset') && isPlaceholder(value.trim())) return false
  // Only a form that gets asks for a page at all.
  return name === 'action' ? /^(get)?$/i.test(valueOf(tag, 'method') ?? '') : !PASSED_OVER.has(name)
}

/** A form with no action goes to its own page, and a script that loads images lazily will fill in theirs. */
const mayBeEmpty = (tag: Token, attribute: string): boolean =>
  tag.name === 'form' || tag.name === 'meta' || !!valueOf(tag, `data-${attribute}`)

export class Attributes {
  /** All that a fragment can name. */
  readonly anchors: string[] = []
  readonly links: Link[] = []
  readonly mistakes: Mistake[] = []
  /** The first of each id. */
  readonly ids = new Map<string, Spot>()
  /** The address in the first `<base>`. */
  base: string | undefined

  constructor(private readonly tags: Tags) {
    let isInNoscript = false
    let templates = 0
    tags.markup.tokens.forEach((tag, index, all) => {
      if (tag.name === 'noscript') isInNoscript = tag.kind === 'start'
      // What a <template> holds is no part of the page until a script has filled it in.
      if (templates === 0 && tag.kind === 'start') {
        for (const attribute of tag.attributes) this.add(tag, attribute, isInNoscript)
        // One that is never closed has a warning for that.
        if (tag.partner && tag.partner === all[index + 1]) this.addText(tag, tag.partner.start)
      }
      if (tag.name === 'template') templates = Math.max(templates + (tag.kind === 'start' ? 1 : -1), 0)
    })
  }

  private add(tag: Token, attribute: Attribute, isInNoscript: boolean): void {
    const { name, value, start } = attribute
    const { markup, branches, quotes } = this.tags
    if (name === 'id' || (name === 'name' && tag.name === 'a')) {
      this.anchors.push(value)
      // What a <noscript> or a server's branch holds stands in for another element, and may have that one's id.
      if (name === 'id' && !isInNoscript && !rangeAt(branches, start)) this.addId(attribute)
    } else if (name === 'href' && tag.name === 'base') this.base ??= value
    else if (isFollowed(tag, attribute) && !quotes.has(start + name.length + 1))
      for (const address of addressesOf(markup.html, tag, attribute)) this.addLink(tag, attribute, address)
  }

  private addText(tag: Token, end: number): void {
    const { page } = this.tags
    if (tag.name === 'style')
      for (const link of linksInStyle(addressesInStyle(page, tag, end))) this.links.push(link)
    if (tag.name !== 'script' || !JSON_TYPE.test(valueOf(tag, 'type') ?? '')) return
    const json = page.slice(tag.end, end)
    if (json.trim() !== '' && !hasServerTag(json)) this.mistakes.push(...jsonMistakesIn(json, tag.end))
  }

  private addId({ value: text, start, end }: Attribute): void {
    const spot = { start, end, text, holder: 'id' }
    const first = this.ids.get(text)
    if (!first) this.ids.set(text, spot)
    else if (text !== '' && !isPlaceholder(text)) {
      const message = `the id "${text}" is given twice in one page, and links and labels find only the first`
      this.mistakes.push({ rule: 'duplicate-id', message, spot, first })
    }
  }

  private addLink(tag: Token, attribute: Attribute, { value: text, start, end }: Address): void {
    const { name } = attribute
    const holder = `${tag.name} ${name}`
    if (text === '' || /^(mailto|tel):\s*$/i.test(text)) {
      if (mayBeEmpty(tag, name)) return
      const what = name === 'style' ? 'has an empty url()' : text ? `has nothing after "${text}"` : 'is empty'
      const message = `the ${name} of <${tag.name}> ${what}. Give it an address, or leave it out`
      const spot = { start: attribute.start, end: attribute.end, text: text || '()', holder: message }
      this.mistakes.push({ rule: 'empty-address', message, spot })
    } else {
      const leads = LEADS_TO_PAGES.has(tag.name) || valueOf(tag, 'http-equiv') !== undefined
      this.links.push({ start, end, text, holder, isNavigation: leads && name !== 'style' })
    }
  }
}
