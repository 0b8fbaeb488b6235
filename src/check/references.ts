// Where the addresses of a file lead. That depends only on the file and on the site's base, so it is kept with the file.
import { unescape } from 'node:querystring'
import { isPlaceholder } from '../html/placeholders.js'
import type { TypedText } from '../html/typed-text.js'
import type { Spot } from './mistake.js'

/** The host of a site whose `base` names none. No real address has it. */
const NO_HOST = 'https://site.invalid'
/** A placeholder in a query does not change where an address leads. */
const QUERY = /(?<!<)\?[^#]*/
const ON_A_DISK = /^(file:|[a-z]:[\\/])/i

/** An address as it is written, with where it leads. */
export interface Reference {
  /** The same for all that lead to the same place in the same way. */
  key: string
  address: string
  /** It is there to be followed, and is no image, script or the like. */
  isNavigation: boolean
  /** `host` is for `//name`, and `outside` for a path of the site's host that lies outside its base. */
  leads: 'inside' | 'outside' | 'host' | 'disk'
  /** Decoded, from the root of the host. */
  whole: string
  /** Its path in the site, with no slash at its start. Unless it leads inside, that is what may have been meant. */
  path: string
  hash: string
}

export interface Link extends Spot {
  isNavigation: boolean
  /** Null if it is not the site's to serve. */
  reference?: Reference | null
}

/** A style's fragment names a font, or an element of whichever page a rule applies to. */
export const linksInStyle = (addresses: TypedText[]): Link[] =>
  addresses
    .map(({ start, end, value }) => ({
      start,
      end,
      text: value.split('#')[0],
      holder: 'url',
      isNavigation: false,
    }))
    .filter(({ text }) => text !== '')

export class References {
  readonly base: URL
  /** The path of `base`, decoded, with a slash at each end. */
  readonly prefix: string
  private readonly known = new Map<string, Reference | null>()

  constructor(base = '') {
    this.base = new URL(base.replace(/\/?$/, '/'), NO_HOST)
    this.prefix = unescape(this.base.pathname)
  }

  /** Gives the links of a file their references. `base` is the address in its `<base>`. */
  resolve(name: string, base: string | undefined, links: Link[]): void {
    const own = this.base.href + name.split('/').map(encodeURIComponent).join('/')
    const start = (base !== undefined && URL.parse(base, own)?.href) || own
    const origin = URL.parse('/', start)?.href
    for (const link of links) {
      const { text: address, isNavigation } = link
      // An image's or a style's lone fragment stays in its page, whatever the base.
      const from = !isNavigation && address[0] === '#' ? own : start
      // Most addresses start at the root or name a host, and lead to the same place from every page.
      const where = /^(\/|https?:\/\/)/.test(address) ? origin : URL.parse(address, from)?.href
      const key = `${isNavigation} ${where} ${address}`
      if (!this.known.has(key)) {
        const target = this.targetOf(address, from)
        this.known.set(key, target && { key, address, isNavigation, ...target })
      }
      link.reference = this.known.get(key)!
    }
  }

  private targetOf(
    address: string,
    from: string,
  ): Pick<Reference, 'leads' | 'whole' | 'path' | 'hash'> | null {
    if (isPlaceholder(address.replace(QUERY, ''))) return null
    if (ON_A_DISK.test(address)) return { leads: 'disk', whole: '', path: '', hash: '' }
    const url = URL.parse(address, from)
    if (!url || !/^https?:$/.test(url.protocol)) return null
    const isAway = url.host !== this.base.host
    if (isAway && !address.startsWith('//')) return null
    const whole = unescape(isAway ? address.replace(/[?#].*/s, '') : url.pathname).replace(/\/+/g, '/')
    const isInside = `${whole}/`.startsWith(this.prefix)
    // Whoever names the host means a place outside the base.
    if (!isAway && !isInside && /^(https?:)?\/\//i.test(address)) return null
    const path = whole.slice(isInside ? this.prefix.length : 1)
    return { leads: isAway ? 'host' : isInside ? 'inside' : 'outside', whole, path, hash: url.hash }
  }
}
