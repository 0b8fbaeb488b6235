// What a page's attributes say: its ids and its addresses, and what is wrong with them whatever the other pages hold.
import { valueOf, type Markup, type Tag } from './markup.js'
import type { MistakeAt } from './mistake.js'
import { isPlaceholder } from '../html/placeholders.js'
import { forEmptyAttribute, forRepeatedAttribute, mayPrintAttribute } from './tag-searches.js'
import { forId } from './text-searches.js'

/** The attributes of each element that hold addresses. */
const ADDRESSES = new Map<string, string[]>(
  Object.entries({
    a: ['href', 'xlink:href'],
    area: ['href'],
    audio: ['src'],
    embed: ['src'],
    form: ['action'],
    frame: ['src'],
    iframe: ['src'],
    image: ['href', 'xlink:href'],
    img: ['src', 'srcset'],
    input: ['src'],
    link: ['href', 'imagesrcset'],
    meta: ['content'],
    object: ['data'],
    script: ['src'],
    source: ['src', 'srcset'],
    track: ['src'],
    use: ['href', 'xlink:href'],
    video: ['src', 'poster'],
  }),
)
const LEADS_TO_PAGES = new Set(['a', 'area', 'form', 'frame', 'iframe'])
const META_ADDRESS = /^(og:(url|image|audio|video)|twitter:image)$/
const REFRESH = /^[\s\d.]+[;,]\s*(?:url\s*=\s*)?["']?([^"']*)/i
/** An address may hold commas, but not end with one. Descriptors such as `2x` follow it. */
const IN_SRCSET = /([^\s,](?:\S*[^\s,])?)(?:,|\s[^,]*|$)/g

export interface Link {
  address: string
  /** It is there to be followed, and is no image, script or the like. */
  isNavigation: boolean
  line: number
  column: number
}

function addressesIn(tag: Tag, attribute: string, value: string): string[] {
  // A script that loads images lazily will fill it in.
  if (value === '' && valueOf(tag, `data-${attribute}`)) return []
  if (attribute.endsWith('srcset') && value)
    return isPlaceholder(value) ? [] : Array.from(value.matchAll(IN_SRCSET), (match) => match[1])
  // A form with no action goes to its own page, and only one that gets asks for a page at all.
  if (tag.name === 'form') return value && /^(get)?$/i.test(valueOf(tag, 'method') ?? '') ? [value] : []
  if (tag.name !== 'meta') return [value]
  if (valueOf(tag, 'http-equiv')?.toLowerCase() === 'refresh')
    return REFRESH.exec(value)?.slice(1).filter(Boolean) ?? []
  return value && META_ADDRESS.test(valueOf(tag, 'property') ?? valueOf(tag, 'name') ?? '') ? [value] : []
}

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
    for (const tag of markup.tags) {
      if (tag.name === 'noscript') isInNoscript = !tag.isEnd
      if (tag.isEnd || tag.isInert) continue
      const holders = ADDRESSES.get(tag.name)
      for (const { name, value } of tag.attributes) {
        // What a <noscript> holds stands in for an element outside it, and may have that one's id.
        if (name === 'id' && isInNoscript) this.anchors.push(value)
        else if (name === 'id') this.addId(tag, value)
        else if (name === 'name' && tag.name === 'a') this.anchors.push(value)
        else if (name === 'href' && tag.name === 'base') this.base ??= value
        else if (holders?.includes(name))
          for (const address of addressesIn(tag, name, value.trim())) this.addLink(tag, name, address)
      }
    }
    for (const { tag, end } of markup.repeats)
      if (!tag.attributes.some(({ name }) => isPlaceholder(name))) this.addRepeat(tag, end)
  }

  private addId({ location }: Tag, id: string): void {
    if (!this.ids.has(id)) {
      this.ids.add(id)
      this.anchors.push(id)
    } else if (id !== '' && !isPlaceholder(id)) {
      const message = `the id "${id}" is given twice in one page, and links and labels find only the first`
      const offset = location.attrs!.id.startOffset
      this.mistakes.push({ rule: 'duplicate-id', subject: id, message, offset, searches: forId(id) })
    }
  }

  private addLink(tag: Tag, attribute: string, address: string): void {
    const { startLine: line, startCol: column, startOffset: offset } = tag.location.attrs![attribute]
    if (address !== '') {
      const isNavigation = LEADS_TO_PAGES.has(tag.name) || valueOf(tag, 'http-equiv') !== undefined
      this.links.push({ address, isNavigation, line, column })
      return
    }
    this.mistakes.push({
      rule: 'empty-address',
      subject: `${tag.name} ${attribute}`,
      message: `the ${attribute} of <${tag.name}> is empty. Give it an address, or leave it out`,
      offset,
      searches: forEmptyAttribute(this.markup, tag, attribute),
      doubt: mayPrintAttribute(this.markup, tag, attribute),
    })
  }

  private addRepeat(tag: Tag, end: number): void {
    const before = this.markup.html.slice(tag.location.startOffset, end).toLowerCase()
    const fitting = tag.attributes.map(({ name }) => name).filter((name) => before.endsWith(name))
    const name = fitting.reduce((longest, one) => (one.length > longest.length ? one : longest), '')
    this.mistakes.push({
      rule: 'duplicate-attribute',
      subject: `${tag.name} ${name}`,
      message: `<${tag.name}> has the attribute "${name}" twice, and a browser drops the second`,
      offset: end - name.length,
      searches: forRepeatedAttribute(this.markup, tag, name),
    })
  }
}
