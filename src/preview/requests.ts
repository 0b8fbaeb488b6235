// The plugin's part in each request: before Browsersync's own handlers, in its rewriting of a page, and after them.
import { createHash } from 'node:crypto'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { pathAfter } from '../site/addresses/base.js'
import { Elements } from './elements.js'
import type { Notices } from './notices.js'
import { ELEMENT_ADDRESS, NO_VERSION, STATE_ADDRESS, VERSION_ENTRY, type PageState } from './protocol.js'
import { isFromThisMachine } from './same-machine.js'
import { isPage, type Found, type ServedSite } from './served-site.js'

export type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void

/** Browsersync puts its script into this, so a page that is not there can show an error and come by itself. */
const NO_PAGE = `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>No page yet</title></head>
<body><p>No page has this address. This tab reloads when a build writes one.</p></body>
</html>
`

/** A message may quote a template, so another machine gets none. */
const FAILED_ELSEWHERE = {
  message: 'The error is in the terminal. Only a browser on the same machine shows it, at localhost.',
  chain: [],
}

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.statusCode = status
  response.setHeader('content-type', `${type}; charset=utf-8`)
  response.setHeader('cache-control', 'no-store')
  response.setHeader('x-content-type-options', 'nosniff')
  response.end(body)
}

const stamp = (response: ServerResponse, version: string): unknown =>
  response.setHeader('server-timing', `${VERSION_ENTRY};desc=${version}`)

export class Requests {
  private readonly elements = new Elements()
  private readonly asked = new WeakMap<IncomingMessage, Found>()

  constructor(
    private readonly site: ServedSite,
    private readonly notices: Notices,
  ) {}

  readonly first: Middleware = (request, response, next) => {
    const { site } = this
    const url = request.url!
    const [path] = url.split('?')
    if (path === STATE_ADDRESS || path === ELEMENT_ADDRESS) return this.answer(request, response, path)
    const found = site.find(url)
    const base = site.isOwnServer ? this.baseFor(path, found) : undefined
    if (base) return void response.writeHead(302, { location: `${base}/${url.slice(path.length)}` }).end()
    if (site.isOwnServer) request.url = site.withoutBase(url)
    if (found) {
      this.asked.set(request, found)
      // A file takes its date from its sources, so new bytes may have the old date and size.
      delete request.headers['if-none-match']
      delete request.headers['if-modified-since']
      stamp(response, found.file.version)
    }
    next()
  }

  /** Any other missing page is left to the user's own handler. */
  readonly last: Middleware = (request, response, next) => {
    const isUnfinished = this.site.journals.some(
      ({ runs }) => runs.length === 0 || runs.some(({ errors }) => errors.length > 0),
    )
    const wantsPage = request.method === 'GET' && request.headers.accept?.includes('text/html')
    if (!this.asked.delete(request) && !isUnfinished) return next()
    if (!wantsPage) return next()
    stamp(response, NO_VERSION)
    send(response, 404, 'text/html', NO_PAGE)
  }

  marked(request: IncomingMessage, html: string): string {
    const file = this.asked.get(request)?.file
    if (!file?.rendition || !isPage(file) || !isFromThisMachine(request)) return html
    const id = createHash('sha1').update(file.path).update(html).digest('hex').slice(0, 8)
    return this.elements.mark(html, id, file.rendition)
  }

  /** The base that the top of the server leads to, or that lacks just its slash. */
  private baseFor(path: string, found: Found | undefined): string | undefined {
    const { prefixes } = this.site
    if (path !== '/') return prefixes.find((prefix) => pathAfter(prefix, path) === '')
    return found && !found.file.rendition?.page.prefix ? undefined : prefixes.at(-1)
  }

  private answer(request: IncomingMessage, response: ServerResponse, path: string): void {
    const subject = new URLSearchParams(request.url!.slice(path.length)).get('of') ?? ''
    const isOwnPage = (request.headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin'
    const isTrusted = isOwnPage && isFromThisMachine(request)
    if (path === ELEMENT_ADDRESS && !isTrusted) return send(response, 403, 'text/plain', 'Forbidden')
    const answer =
      path === STATE_ADDRESS
        ? this.stateOf(subject, isTrusted)
        : this.notices.of(this.elements.originOf(subject))
    send(response, 200, 'application/json', JSON.stringify(answer))
  }

  private stateOf(address: string, isTrusted: boolean): PageState {
    const { site, notices } = this
    const { journal, file } = site.find(address) ?? {}
    // A build that has written the page and is still running has overtaken the errors of the one before.
    const current = site.journals.filter((one) => one !== journal || file!.run.isOver)
    const errors = current.flatMap(({ runs }) => runs.flatMap((run) => run.errors))
    const isRemoved = !!file && journal!.isRemoved(file)
    const failures = site.journals.reduce((sum, one) => sum + one.failures, 0)
    const state = { version: file?.version ?? NO_VERSION, failures, isRemoved, errors: [], warnings: [] }
    if (!isTrusted) return { ...state, errors: errors.length > 0 ? [FAILED_ELSEWHERE] : [] }
    return {
      ...state,
      errors: notices.ofErrors(errors, file?.rendition?.page.source.origin),
      warnings: file?.rendition && !isRemoved ? notices.ofWarnings(journal!.warningsOf(file.rendition)) : [],
    }
  }
}
