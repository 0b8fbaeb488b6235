import { isAbsolute, resolve } from 'node:path'
import type { Environment } from '../engine/environment.js'
import { isFile } from '../engine/file-loaders.js'
import type { Lookup, Observer } from '../engine/observer.js'
import type { Whereabouts } from '../engine/template-store.js'
import type { Request } from '../gettext/render/translator.js'
import type { Callable } from '../runtime/calls/caller.js'
import type { Inspector } from '../runtime/program.js'
import { isTrusted } from '../runtime/calls/trust.js'
import type { Inspection } from '../warnings/inspection.js'

/** A lookup, without the objects of the build that made it. */
export interface RecordedLookup {
  name: string
  from: Whereabouts
  path: string | undefined
}

export const recorded = ({ name, from, template }: Lookup): RecordedLookup => ({
  name,
  from: { path: from?.path, movedTo: from?.movedTo },
  path: template?.path,
})

function fileAt(path: string | undefined): string | undefined {
  if (path === undefined || isAbsolute(path)) return path
  return isFile(path) ? resolve(path) : undefined
}

const natives = new WeakMap<Callable, boolean>()

/** A method of JavaScript itself, such as `toUpperCase`, and not one that somebody has added to strings. */
function isNative(method: Callable): boolean {
  if (!natives.has(method)) natives.set(method, /^function \w+\(\) \{ \[native code\]/.test(String(method)))
  return natives.get(method)!
}

/** What a page may ask of the locales: a message's translation, an address in some locale, or where `i18n.path` puts it. */
export type Question = { message: Request } | { url: string; locale: string } | { page: string }

let pages = 0

/** What one page has read besides its data. */
export class Reads implements Observer {
  /** One may come twice, where async pages take turns. */
  readonly lookups: Lookup[] = []
  /** What its warnings have looked for besides. */
  probes: Lookup[] = []
  inspector: Inspector | undefined
  /** The inspector of a page's own render, which also takes what the steps of the site find. */
  inspection: Inspection | undefined
  /** The files that users' functions have declared, and the page's catalogs. */
  private readonly files: string[]
  /** What the `content` that it has read was made from. */
  readonly borrowed = new Set<readonly string[]>()
  /** Those that were declared. A later plugin may read them too. */
  readonly declared: string[] = []
  /** With a cache: what it has asked of the locales, as JSON, and the answers. */
  answers: Map<string, string | undefined> | undefined
  /** With a cache: the paths that its addresses may name, and what was found at each. */
  targets: Map<string, string> | undefined
  readonly globals = new Set<string>()
  /** Nothing but its templates, its data and `globals` has gone into the page. */
  isRepeatable = true
  /** It must never count as unchanged. */
  isVolatile = false
  private readonly number = ++pages

  /** The page's catalogs travel with this, so that templates that a filter renders are translated too. */
  constructor(readonly translator?: { paths: string[] }) {
    this.files = translator?.paths ?? []
  }

  lookup(lookup: Lookup): void {
    if (lookup.notedBy === this.number) return
    lookup.notedBy = this.number
    this.lookups.push(lookup)
  }

  file(path: string): void {
    this.files.push(resolve(path))
  }

  declare(path: string): void {
    this.file(path)
    this.declared.push(resolve(path))
  }

  global(name: string, value: unknown): void {
    if (!this.isRepeatable) return
    // Any page may change an object that is a global.
    if (Object(value) === value && !isTrusted(value)) this.isRepeatable = false
    else this.globals.add(name)
  }

  answered(question: Question, answer: string | undefined): void {
    if (this.isRepeatable) this.answers?.set(JSON.stringify(question), answer)
  }

  userCode(method?: Callable): void {
    this.isRepeatable &&= method !== undefined && isNative(method)
  }

  noCache(): void {
    this.isRepeatable = false
    this.isVolatile = true
  }

  /** The absolute paths of the templates and files, some more than once. A loader's template may have none. */
  paths(): string[] {
    const paths: string[] = []
    for (const { template } of this.lookups) {
      const path = template && (template.file ??= fileAt(template.path))
      if (path) paths.push(path)
    }
    return paths.concat(this.files)
  }

  /** The text of each template that has been loaded so far. */
  sources(): string[] {
    return this.lookups.map(({ template }) => template?.source ?? '')
  }

  /** Those that the user's code has made in another environment cannot be made again. */
  lookupsIn(env: Environment): Lookup[] {
    return this.lookups.concat(this.probes).filter((lookup) => lookup.env === env)
  }
}
