import { readFileSync } from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { basename } from 'node:path'
import { PageCache, type Cache } from '../dependencies/cache.js'
import { isObject, mistakeIn, STRING } from '../errors/options.js'
import { Journal, type WrittenFile } from '../gulp/journal/journal.js'
import { setUpError } from '../gulp/plugin-error.js'
import { Notices } from './notices.js'
import { CHANGED } from './protocol.js'
import { Requests, type Middleware } from './requests.js'
import { isPage, ServedSite, type ServerOption } from './served-site.js'

export interface PreviewOptions {
  /** The address that opens a place in your editor. Default: `vscode://file/{file}:{line}:{column}`. */
  editor?: string
}

/** An entry for Browsersync's option `plugins`. */
export interface PreviewPlugin {
  'plugin:name': string
  plugin(options: unknown, browserSync: unknown): void
  hooks: { 'client:js': string }
}

/** What Browsersync hands to a plugin, as far as it is used. */
interface BrowserSync {
  options: { get(name: 'server'): { toJS?(): ServerOption } | undefined }
  io: { sockets: { emit(event: string, names: string[]): void } }
  addMiddleware(route: string, handle: Middleware, options?: { override: boolean }): void
  addRewriteRule(rule: {
    match: RegExp
    fn(request: IncomingMessage, response: ServerResponse, html: string): string
  }): void
  registerCleanupTask(task: () => void): void
}

const EDITOR = 'vscode://file/{file}:{line}:{column}'
/** A build writes many files in a row, and each message makes every tab ask for its state. */
const PAUSE_MS = 20

function validate(caches: unknown[], options: PreviewOptions): void {
  if (caches.length === 0 || !caches.every((cache) => cache instanceof PageCache))
    throw setUpError('preview() takes the result of createCache() that render() has, or a list of those')
  if (!isObject(options as unknown)) throw setUpError('preview() takes an object of options')
  const mistake = mistakeIn(options, { editor: STRING }, ' preview() takes "editor".')
  if (mistake) throw setUpError(mistake)
  if (!(options.editor ?? EDITOR).includes('{file}'))
    throw setUpError(`the option "editor" must be an address with {file} in it, such as '${EDITOR}'`)
}

/** Tells the browsers of each change: of the first at once, and of those that follow it together. */
function announcer({ io }: BrowserSync): (file?: WrittenFile) => void {
  const names = new Set<string>()
  let [isDue, isPausing] = [false, false]
  function send(): void {
    isPausing = isDue
    if (!isDue) return
    io.sockets.emit(CHANGED, [...names])
    names.clear()
    isDue = false
    setTimeout(send, PAUSE_MS).unref()
  }
  return (file) => {
    if (file && !isPage(file)) names.add(basename(file.path))
    isDue = true
    if (!isPausing) send()
  }
}

function attach(browserSync: BrowserSync, journals: Journal[], editor: string): void {
  const server = browserSync.options.get('server')?.toJS?.()
  const requests = new Requests(new ServedSite(journals, server), new Notices(editor))
  browserSync.addMiddleware('', requests.first, { override: true })
  if (server) browserSync.addMiddleware('', requests.last)
  browserSync.addRewriteRule({ match: /^[^]+/, fn: (request, _, html) => requests.marked(request, html) })
  const announce = announcer(browserSync)
  for (const { listeners } of journals) listeners.add(announce)
  browserSync.registerCleanupTask(() => journals.forEach(({ listeners }) => listeners.delete(announce)))
}

/** A Browsersync plugin that follows the builds of a cache. It reloads their pages, and shows their errors and warnings. */
export function preview(cache: Cache | readonly Cache[], options: PreviewOptions = {}): PreviewPlugin {
  const caches = [cache].flat()
  validate(caches, options)
  const journals = [...new Set(caches as PageCache[])].map(Journal.of)
  for (const journal of journals) journal.isPreviewed = true
  return {
    'plugin:name': 'gulp-njk',
    plugin: (_, browserSync) => attach(browserSync as BrowserSync, journals, options.editor ?? EDITOR),
    hooks: { 'client:js': readFileSync(new URL('preview-client.js', import.meta.url), 'utf8') },
  }
}
