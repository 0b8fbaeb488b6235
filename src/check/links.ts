// What is wrong with an address. Each is judged once, however many pages have it.
import { posix } from 'node:path'
import { unescape } from 'node:querystring'
import { didYouMean, nearest } from '../errors/suggest.js'
import { isAssetFile } from '../text/output-types.js'
import type { Evidence } from './evidence.js'
import type { Mistake } from './mistake.js'
import type { CheckOptions } from './options.js'
import { References, type Reference } from './references.js'
import { ignoring, redirecting } from './served.js'
import { isPage, type SiteFile, type SiteFiles } from './site-files.js'

type Verdict = Pick<Mistake, 'rule' | 'message' | 'advice'>

/** The top of a page, the usual links that are meant to go nowhere, a script's routes and settings, a view of an SVG, and Outlook's VML. */
const NEEDS_NO_ID = /^(top|0|_|)$|^[/!?]|=|^svgView\(|^default#/i
const HOST = /^(www\.[\w-]+(\.[\w-]+)+|[\w-]+(\.[\w-]+)*\.(com|org|net|edu|gov))(?=$|[/?#])/i
const MAIL = /^[^\s/:?#@]+@[\w-]+(\.[\w-]+)+(?=$|\?)/
const LOCALE = /^[a-z]{2}(?:[-_][A-Za-z]{2,4})*\/(?=.)/

const malformed = (message: string): Verdict => ({ rule: 'malformed-address', message })

/** A file's path, with or without `index.html` and `.html` as another path has them. */
function spelledLike(path: string, name: string): string {
  if (isPage(path)) return name
  const short = name.replace(/(?<=^|\/)index\.html?$/, '')
  if (path.endsWith('/')) return short
  return short.replace(/\/$|\.html$/, '')
}

function withoutScheme({ address, isNavigation }: Reference): Verdict | undefined {
  const [name] = HOST.exec(address) ?? (isNavigation ? MAIL.exec(address) : null) ?? []
  if (name === undefined || isPage(name) || isAssetFile(name)) return undefined
  const scheme = name.includes('@') ? 'mailto:' : 'https://'
  return malformed(`a browser looks for "${address}" in this site. Did you mean "${scheme}${address}"?`)
}

export class Links {
  private readonly references: References
  private readonly verdicts = new Map<string, Verdict | null>()
  private isIgnored: ReturnType<typeof ignoring> | undefined
  private isRedirected: ReturnType<typeof redirecting> | undefined

  constructor(
    private readonly files: SiteFiles,
    private readonly options: CheckOptions,
  ) {
    this.references = new References(options.base)
  }

  mistakesIn(file: Evidence): Mistake[] {
    const { references, verdicts } = this
    const { name } = file.output
    if (file.resolvedFor !== references.base.href) references.resolve(name, file.base, file.links)
    file.resolvedFor = references.base.href
    const mistakes: Mistake[] = []
    for (const spot of file.links) {
      const { reference } = spot
      if (!reference) continue
      let verdict = verdicts.get(reference.key)
      if (verdict === undefined) verdicts.set(reference.key, (verdict = this.verdictOn(reference)))
      if (verdict) mistakes.push({ ...verdict, spot, subject: this.withoutLocale(spot.text, name) })
    }
    return mistakes
  }

  /** The pages under `de/` may have got their `/de/about/` from `localeUrl`, and an `/about/` that all locales share. */
  private withoutLocale(address: string, page: string): string {
    const { pathname } = this.references.base
    const [folder] = LOCALE.exec(page) ?? []
    return folder && address.startsWith(pathname + folder)
      ? address.replace(pathname + folder, pathname)
      : address
  }

  private verdictOn(reference: Reference): Verdict | null {
    const verdict = this.faultOf(reference)
    if (!verdict || (this.isIgnored ??= ignoring([this.options.ignore ?? []].flat()))(reference)) return null
    if (verdict.rule !== 'dead-link') return verdict
    return (this.isRedirected ??= redirecting(this.files.redirects()))(reference.whole) ? null : verdict
  }

  private faultOf(reference: Reference): Verdict | undefined {
    const { address, leads, whole, path } = reference
    if (leads === 'disk') return malformed(`"${address}" names a file on a disk, which visitors do not have`)
    const file = this.files.at(path)
    if (leads === 'inside')
      return file
        ? this.missingFragment(reference, file)
        : (withoutScheme(reference) ?? this.missingFile(reference))
    const { prefix } = this.references
    if (leads === 'outside') {
      const message = `the address "${whole}" lies outside the site's base. Did you mean "${prefix}${path}"?`
      return file && { rule: 'dead-link', message }
    }
    const [, host] = whole.split('/')
    const isNoHost = !/[.:]|^localhost$/i.test(host) || isPage(host)
    const message = `the two slashes of "${address}" make "${host}" a host. Did you mean "${address.replace(/^\/+/, '/')}"?`
    return isNoHost || (file && !path.includes('/')) ? malformed(message) : undefined
  }

  private missingFragment({ hash }: Reference, file: SiteFile): Verdict | undefined {
    // What follows ":~:" is a text to scroll to.
    const [fragment] = hash.slice(1).split(':~:')
    const id = unescape(fragment)
    const anchors = NEEDS_NO_ID.test(id) ? undefined : file.anchors()
    if (!anchors || anchors.has(fragment) || anchors.has(id)) return undefined
    const kind = isPage(file.name) ? 'page' : 'file'
    const message = `the ${kind} ${file.name} has no element with the id "${id}".`
    return { rule: 'dead-fragment', message, advice: () => didYouMean(id, anchors) }
  }

  private missingFile({ address, whole, path, isNavigation }: Reference): Verdict | undefined {
    const wantsPage = isNavigation && (isPage(path) || path.endsWith('/') || posix.extname(path) === '')
    const inOtherCase = this.files.inAnyCaseAt(path)
    if (!wantsPage && this.files.roots.length === 0 && !inOtherCase) return undefined
    const isRelative = !/^(\/|https?:)/i.test(address)
    const message = `no ${wantsPage ? 'page' : 'file'} has the address "${whole}"${isRelative ? `, where "${address}" leads` : ''}.`
    const advice = (): string => {
      const meant = inOtherCase ? spelledLike(path, inOtherCase.name) : this.meantBy(address, path)
      const hint = meant === undefined ? '' : ` Did you mean "${this.references.prefix}${meant}"?`
      return hint + (inOtherCase ? ' A server tells capitals from small letters' : '')
    }
    return { rule: 'dead-link', message, advice }
  }

  private meantBy(address: string, path: string): string | undefined {
    const fromRoot = unescape(address).replace(/^(\.\.?\/)+|[?#].*/g, '')
    if (/^[^/]/.test(fromRoot) && this.files.at(fromRoot)) return fromRoot
    const namesake = this.files.at(path.replace(/\/$|\.(html?|md|njk)$/, ''))?.name
    if (namesake !== undefined) return spelledLike('/', namesake)
    return nearest(
      path,
      this.files.namesNear(path).map((name) => spelledLike(path, name)),
    )
  }
}
