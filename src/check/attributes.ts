// What a page's attributes say: its ids and its addresses, and what is wrong with them whatever the other pages hold.
import { addressesOf } from '../html/addresses.js'
import { isPlaceholder } from '../html/placeholders.js'
import type { Markup } from '../html/reader.js'
import { valueOf, type Attribute, type Token } from '../html/token.js'
import type { MistakeAt } from './mistake.js'
import { forEmptyAttribute, forRepeatedAttribute, mayPrintAttribute } from './tag-searches.js'
import { forId } from './text-searches.js'

const LEADS_TO_PAGES = new Set(['a', 'area', 'form', 'frame', 'iframe'])
/** Of the attributes that hold addresses, those that are followed. */
const FOLLOWED = new Set('href xlink:href src srcset imagesrcset poster data action content'.split(' '))

export interface Link {
  address: string
  /** It is there to be followed, and is no image, script or the like. */
  isNavigation: boolean
  /** That of its attribute. */
  offset: number
}

function isFollowed(tag: Token, { name, value }: Attribute): boolean {
  if (!FOLLOWED.has(name)) return false
  if (name.endsWith('srcset')) return !isPlaceholder(value.trim())
  // Only a form that gets asks for a page at all.
  return name !== 'action' || /^(get)?$/i.test(valueOf(tag, 'method') ?? '')
}

/** A form with no action goes to its own page, and a script that loads images lazily will fill in theirs. */
const mayBeEmpty = (tag: Token, attribute: string): boolean =>
  tag.name === 'form' || tag.name === 'meta' || !!valueOf(tag, `data-${attribute}`)

export class Attributes {
  /** All that a fragment can name. */
  readonly anchors: string[] = []
  readonly links: Link[] = []
  readonly mistakes: MistakeAt[] = []
  /** The address in the first `<base>`. */
  base: string | undefined
  private readonly ids = new Set<string>()

  constructor(private readonly markup: Markup) {
    let isInNoscript = false
    let templates = 0
    for (const tag of markup.tokens) {
      if (tag.name === 'noscript') isInNoscript = tag.kind === 'start'
      // What a <template> holds is no part of the page until a script has filled it in.
      if (templates === 0) for (const attribute of tag.attributes) this.add(tag, attribute, isInNoscript)
      if (tag.name === 'template') templates = Math.max(templates + (tag.kind === 'start' ? 1 : -1), 0)
    }
    for (const repeat of markup.repeats)
      if (!repeat.tag.attributes.some(({ name }) => isPlaceholder(name))) this.addRepeat(repeat)
  }

  private add(tag: Token, attribute: Attribute, isInNoscript: boolean): void {
    const { name, value } = attribute
    // What a <noscript> holds stands in for an element outside it, and may have that one's id.
    if (name === 'id' && isInNoscript) this.anchors.push(value)
    else if (name === 'id') this.addId(attribute)
    else if (name === 'name' && tag.name === 'a') this.anchors.push(value)
    else if (name === 'href' && tag.name === 'base') this.base ??= value
    else if (isFollowed(tag, attribute))
      for (const address of addressesOf(this.markup.html, tag, attribute))
        this.addLink(tag, attribute, address.value)
  }

  private addId({ value: id, start: offset }: Attribute): void {
    if (!this.ids.has(id)) {
      this.ids.add(id)
      this.anchors.push(id)
    } else if (id !== '' && !isPlaceholder(id)) {
      const message = `the id "${id}" is given twice in one page, and links and labels find only the first`
      this.mistakes.push({ rule: 'duplicate-id', subject: id, message, offset, searches: forId(id) })
    }
  }

  private addLink(tag: Token, { name: attribute, start: offset }: Attribute, address: string): void {
    if (address !== '') {
      const isNavigation = LEADS_TO_PAGES.has(tag.name) || valueOf(tag, 'http-equiv') !== undefined
      this.links.push({ address, isNavigation, offset })
    } else if (!mayBeEmpty(tag, attribute))
      this.mistakes.push({
        rule: 'empty-address',
        subject: `${tag.name} ${attribute}`,
        message: `the ${attribute} of <${tag.name}> is empty. Give it an address, or leave it out`,
        offset,
        searches: forEmptyAttribute(this.markup, tag, attribute),
        doubt: mayPrintAttribute(this.markup, tag, attribute),
      })
  }

  private addRepeat({ tag, name, start }: Markup['repeats'][number]): void {
    this.mistakes.push({
      rule: 'duplicate-attribute',
      subject: `${tag.name} ${name}`,
      message: `<${tag.name}> has the attribute "${name}" twice, and a browser drops the second`,
      offset: start,
      searches: forRepeatedAttribute(this.markup, tag, name),
    })
  }
}
