// The addresses of all pages. Each is followed once, however many pages have it.
import { posix } from 'node:path'
import { unescape } from 'node:querystring'
import { didYouMean, nearest } from '../errors/suggest.js'
import { lazyPackage } from '../text/lazy.js'
import type { Evidence } from './evidence.js'
import type { Mistake, Occurrence } from './mistake.js'
import type { CheckOptions } from './options.js'
import { isPlaceholder } from '../html/placeholders.js'
import { isPage, type SiteFile, type SiteFiles } from './site-files.js'
import { forAddress } from './text-searches.js'

type Matcher = (text: string) => boolean
const picomatch = lazyPackage<(globs: string[], options: { dot: boolean }) => Matcher>('picomatch')

/** The host of a site whose `base` names none. No real address has it. */
const NO_HOST = 'https://site.invalid'
/** The top of a page, the usual links that are meant to go nowhere, and the routes and settings of a script. */
const NEEDS_NO_ID = /^(top|0|_|)$|^[/!?]|=/i
/** A placeholder in a query does not change where an address leads. */
const QUERY = /(?<!<)\?[^#]*/
/** Each suggestion compares an address with all the others, so only those on the most pages get one. */
const MOST_SUGGESTIONS = 40

/** An address as it is written, with where it leads. */
interface Reference {
  address: string
  /** From the site's base, decoded. */
  path: string
  fragment: string
  isNavigation: boolean
  occurrences: Occurrence[]
}

/** A file's path, with or without `index.html` and `.html` as another path has them. */
function spelledLike(path: string, name: string): string {
  if (isPage(path)) return name
  const short = name.replace(/(?<=^|\/)index\.html?$/, '')
  if (path.endsWith('/')) return short
  return short.replace(/\/$|\.html$/, '')
}

/** The pages under `de/` may have got their `/de/about/` from `localeUrl`, and an `/about/` that all locales share. */
function withoutLocale(address: string, base: string, occurrences: Occurrence[]): string {
  const rest = address.startsWith(base) ? address.slice(base.length) : ''
  const [folder] = /^[a-z]{2}(?:[-_][A-Za-z]{2,4})*\/(?=.)/.exec(rest) ?? []
  const isTheirs = folder && occurrences.every(({ output }) => output.name.startsWith(folder))
  return isTheirs ? base + rest.slice(folder.length) : address
}

export class Links {
  private readonly base: URL
  /** The path of `base`, decoded, with a slash at each end. */
  private readonly prefix: string
  private readonly isIgnored: Matcher
  private readonly hasRoot: boolean
  /** Null for one that is not the site's to serve. */
  private readonly references = new Map<string, Reference | null>()
  private suggestions = 0

  constructor(
    private readonly files: SiteFiles,
    { base, ignore, root }: CheckOptions,
  ) {
    const globs = [ignore ?? []].flat()
    this.base = new URL((base ?? '').replace(/\/?$/, '/'), NO_HOST)
    this.prefix = unescape(this.base.pathname)
    this.isIgnored = globs.length > 0 ? picomatch()(globs, { dot: true }) : () => false
    this.hasRoot = [root ?? []].flat().length > 0
  }

  add({ output, base, links }: Evidence): void {
    const own = this.base.href + output.name.split('/').map(encodeURIComponent).join('/')
    const from = (base !== undefined && URL.parse(base, own)?.href) || own
    const origin = URL.parse('/', from)?.href
    for (const { address, isNavigation, line, column } of links) {
      // Most addresses start at the root or name a host, and lead to the same place from every page.
      const where = /^(\/|https?:\/\/)/.test(address) ? origin : URL.parse(address, from)?.href
      const key = `${isNavigation} ${where} ${address}`
      let reference = this.references.get(key)
      if (reference === undefined) {
        reference = this.referenceTo(address, from, isNavigation)
        this.references.set(key, reference)
      }
      const last = reference?.occurrences.at(-1)
      if (last?.output === output) last.count++
      else reference?.occurrences.push({ output, line, column, count: 1 })
    }
  }

  private referenceTo(address: string, from: string, isNavigation: boolean): Reference | null {
    if (isPlaceholder(address.replace(QUERY, ''))) return null
    const url = URL.parse(address, from)
    if (!url || !/^https?:$/.test(url.protocol) || url.host !== this.base.host) return null
    const whole = unescape(url.pathname).replace(/\/+/g, '/')
    if (!`${whole}/`.startsWith(this.prefix)) return null
    const path = whole.slice(this.prefix.length)
    const forms = [address, whole, `/${path}`, whole + url.hash, `/${path}${url.hash}`, url.hash]
    if (forms.some((form) => form && this.isIgnored(form))) return null
    // What follows ":~:" is a text to scroll to.
    return { address, path, fragment: url.hash.slice(1).split(':~:')[0], isNavigation, occurrences: [] }
  }

  *mistakes(): Generator<[Mistake, Occurrence[]]> {
    const all = [...this.references.values()].filter((reference) => reference !== null)
    const prefixes = [this.base.href.slice(0, -1), this.base.origin, this.base.pathname.slice(0, -1)]
    for (const reference of all.sort((a, b) => b.occurrences.length - a.occurrences.length)) {
      const { address, occurrences } = reference
      const file = this.files.at(reference.path)
      const message = file ? this.missingFragment(reference, file) : this.missingFile(reference)
      if (message === undefined) continue
      const rule = file ? 'dead-fragment' : 'dead-link'
      const common = withoutLocale(address, this.base.pathname, occurrences)
      const searches = [...new Set([address, common])].flatMap((one) => forAddress(one, prefixes))
      yield [{ rule, subject: common, message, searches }, occurrences]
    }
  }

  private missingFragment({ address, fragment }: Reference, file: SiteFile): string | undefined {
    const id = unescape(fragment)
    const anchors = NEEDS_NO_ID.test(id) ? undefined : file.anchors()
    if (!anchors || anchors.has(fragment) || anchors.has(id)) return undefined
    const page = address.startsWith('#') ? 'the page' : `the page ${file.name}`
    return `${page} has no element with the id "${id}".${this.maySuggest() ? didYouMean(id, anchors) : ''}`
  }

  private missingFile({ address, path, isNavigation }: Reference): string | undefined {
    const wantsPage = isNavigation && (isPage(path) || path.endsWith('/') || posix.extname(path) === '')
    const inOtherCase = this.files.inAnyCaseAt(path)
    if (!wantsPage && !this.hasRoot && !inOtherCase) return undefined
    const whole = this.prefix + path
    const isRelative = !/^(\/|https?:)/i.test(address)
    const start = `no ${wantsPage ? 'page' : 'file'} has the address "${whole}"${isRelative ? `, where "${address}" leads` : ''}.`
    const meant = inOtherCase ? spelledLike(path, inOtherCase.name) : this.meantBy(address, path)
    const hint = meant === undefined ? '' : ` Did you mean "${this.prefix}${meant}"?`
    return start + hint + (inOtherCase ? ' A server tells capitals from small letters' : '')
  }

  private meantBy(address: string, path: string): string | undefined {
    const fromRoot = unescape(address).replace(/^(\.\.?\/)+|[?#].*/g, '')
    const stem = path.replace(/\/$|\.(html?|md|njk)$/, '')
    if (/^[^/]/.test(fromRoot) && this.files.at(fromRoot)) return fromRoot
    const namesake = this.files.at(stem)?.name
    if (namesake !== undefined) return spelledLike('/', namesake)
    if (!this.maySuggest()) return undefined
    const known = this.files.namesNear(path).map((name) => spelledLike(path, name))
    return nearest(path, known)
  }

  private maySuggest(): boolean {
    return this.suggestions++ < MOST_SUGGESTIONS
  }
}
