import { resolve } from 'node:path'
import { Fault } from '../errors/fault.js'
import { after, fromCallback, isAsyncFunction, pending } from '../runtime/async/promises.js'
import { withoutByteOrderMark } from '../text/decode.js'
import { FileSystemLoader, isInside } from './file-loaders.js'
import { isRelativeName, type LoaderResult, type LoaderSource, type TemplateLoader } from './loader.js'
import { searchPathsOf } from './not-found.js'
import type { Lookup } from './observer.js'
import type { EnvironmentOptions } from './options.js'
import type { BaseTemplate } from './template.js'

/** What a store needs of its environment. */
interface Owner {
  loaders: TemplateLoader[]
  opts: EnvironmentOptions
  emit(event: 'load', ...details: unknown[]): unknown
}

export type Found<Template> = Template | null | PromiseLike<Template | null>

/** Where the relative names of a template start from. */
export interface Whereabouts {
  path?: string | undefined
  movedTo?: string | undefined
  isPlaceless?: boolean
}

/** What has been loaded through one loader. */
interface Shelf<Template> {
  loader: TemplateLoader
  byName: Map<string, Template>
  /** The loader's `cache` object and its count of `update` events when the shelf was started. */
  cache: unknown
  updates: { count: number }
  seenUpdates: number
}

/** One listener for each loader, however many environments use it in the course of a watch task. */
const updateCounts = new WeakMap<TemplateLoader, { count: number }>()

function updatesOf(loader: TemplateLoader): { count: number } {
  const known = updateCounts.get(loader)
  if (known) return known
  const updates = { count: 0 }
  updateCounts.set(loader, updates)
  ;(loader as { on?(event: string, listener: () => void): void }).on?.('update', () => updates.count++)
  return updates
}

const cacheOf = (loader: TemplateLoader): unknown => (loader as { cache?: unknown }).cache

function newShelf<Template>(loader: TemplateLoader): Shelf<Template> {
  if (typeof loader?.getSource !== 'function') throw new TypeError('a loader needs a getSource method')
  const updates = updatesOf(loader)
  return { loader, byName: new Map(), cache: cacheOf(loader), updates, seenUpdates: updates.count }
}

function nameFor(loader: TemplateLoader, name: string, parent: string | undefined): string {
  return parent && loader.resolve && loader.isRelative?.(name) ? loader.resolve(parent, name) : name
}

/** The file loader of the `nunjucks` package lets `views-private` pass for `views`. */
function hasSlippedOut(loader: TemplateLoader, path: unknown): boolean {
  const folders =
    typeof path === 'string' && !(loader instanceof FileSystemLoader) ? searchPathsOf(loader) : []
  return (
    folders.some((folder) => String(path).startsWith(folder)) &&
    !folders.some((folder) => isInside(folder, String(path)))
  )
}

/** Turns names into templates through an environment's loaders, and keeps them. */
export class TemplateStore<Template extends BaseTemplate> {
  /** How often a loader has given a template. */
  loads = 0
  private shelves: Shelf<Template>[] = []
  private baseShelves = new Map<string, Shelf<Template>>()
  /** So that a file is compiled once, under however many names and however often it is read. */
  private byPath = new Map<string, Template>()
  /** The templates that were found in a page's base, outside the search paths. */
  private readonly inBases = new WeakSet<Template>()
  /** Marks the links that templates keep as this store's, and as made since it was last cleared. */
  private epoch = {}

  constructor(
    private readonly env: Owner,
    private readonly create: (source: string, path: string) => Template,
  ) {}

  clear(): void {
    const { loaders, opts } = this.env
    this.shelves = loaders.map(newShelf<Template>)
    this.baseShelves = new Map()
    this.byPath = new Map()
    this.epoch = {}
    if (loaders.some((loader) => loader.async || isAsyncFunction(loader.getSource))) opts.async = true
  }

  /** Notices loaders that were added, reset or updated. */
  refresh(): void {
    const { shelves } = this
    const { loaders } = this.env
    let isCurrent = shelves.length === loaders.length
    for (let i = 0; isCurrent && i < shelves.length; i++) {
      const { loader, cache, updates, seenUpdates } = shelves[i]
      isCurrent = loader === loaders[i] && cache === cacheOf(loader) && seenUpdates === updates.count
    }
    if (!isCurrent) this.clear()
  }

  /** The template that `from` means by `name`. A relative name may also reach into `base`. */
  link(
    name: string,
    from: Template,
    base: string | undefined,
  ): Lookup<Template> | PromiseLike<Lookup<Template>> {
    return this.linksOf(from).get(name) ?? this.makeLink(name, from, base)
  }

  /** In a WeakMap, each page's links would keep the page alive until a full collection. */
  private linksOf(from: Template): Map<string, Lookup<Template>> {
    if (from.links?.epoch !== this.epoch) from.links = { epoch: this.epoch, byName: new Map() }
    return from.links.byName as Map<string, Lookup<Template>>
  }

  private makeLink(
    name: string,
    from: Template,
    base: string | undefined,
  ): Lookup<Template> | PromiseLike<Lookup<Template>> {
    const lookupOf = (template: Template | null): Lookup<Template> => ({
      env: this.env,
      name,
      from,
      template,
      notedBy: 0,
    })
    const registered = from.precompiled?.names?.[name]
    if (typeof registered === 'string') return after(this.find(registered, undefined), lookupOf)
    return after(this.resolve(name, from, base), (template) => {
      const lookup = lookupOf(template)
      // What lies in one page's base is not there for another page.
      if (template !== null && !template.isVolatile && !(this.inBases.has(template) && isRelativeName(name)))
        this.linksOf(from).set(name, lookup)
      return lookup
    })
  }

  /** As `link`, without keeping the answer. */
  resolve(
    name: string,
    { path, movedTo, isPlaceless }: Whereabouts,
    base: string | undefined,
  ): Found<Template> {
    if (!isRelativeName(name)) return this.find(name, path)
    const beside = (parent: string | undefined): Found<Template> =>
      after(this.find(name, parent), (template) => template ?? this.findInBase(name, parent, base))
    let found = isPlaceless ? this.find(name, undefined) : null
    if (movedTo !== undefined) found = after(found, (template) => template ?? beside(movedTo))
    return after(found, (template) => template ?? beside(path))
  }

  find(name: string, parent: string | undefined, shelves = this.shelves): Found<Template> {
    for (const { loader, byName } of shelves) {
      const template = byName.get(nameFor(loader, name, parent))
      if (template !== undefined) return template
    }
    return this.ask(shelves, name, parent)
  }

  private findInBase(name: string, parent: string | undefined, base: string | undefined): Found<Template> {
    if (base === undefined || parent === undefined) return null
    const shelf = this.baseShelves.get(base) ?? newShelf(new FileSystemLoader(resolve(base), this.env.opts))
    this.baseShelves.set(base, shelf)
    return after(
      this.find(name, parent, [shelf]),
      (template) => (template && this.inBases.add(template), template),
    )
  }

  private ask(
    [shelf, ...others]: Shelf<Template>[],
    name: string,
    parent: string | undefined,
  ): Found<Template> {
    if (shelf === undefined) return null
    const { loader } = shelf
    const resolved = nameFor(loader, name, parent)
    const answer = loader.async
      ? fromCallback<LoaderResult>((done) => {
          const result = loader.getSource(resolved, done)
          if (pending(result) && loader.getSource.length < 2)
            result.then((source) => done(null, source), done)
          return result
        })
      : (loader.getSource as (name: string) => LoaderResult | PromiseLike<LoaderResult>)(resolved)
    return after(answer, (source) =>
      source && !hasSlippedOut(loader, source.path)
        ? this.shelve(shelf, resolved, source)
        : this.ask(others, name, parent),
    )
  }

  private templateOf(name: string, { src, path }: LoaderSource): Template {
    const precompiled = typeof src === 'string' ? undefined : src?.obj
    if (precompiled) return Object.assign(this.create('', path ?? name), { precompiled })
    if (typeof src !== 'string') throw new Fault(`the loader gave no text in "src" for "${name}"`)
    const text = withoutByteOrderMark(src)
    let template = this.byPath.get(path ?? name)
    if (template?.source !== text) this.byPath.set(path ?? name, (template = this.create(text, path ?? name)))
    return template
  }

  private shelve({ loader, byName }: Shelf<Template>, name: string, source: LoaderSource): Template {
    const template = this.templateOf(name, source)
    template.isVolatile = !!(source.noCache || this.env.opts.noCache)
    if (!template.isVolatile) byName.set(name, template)
    this.loads++
    this.env.emit('load', name, source, loader)
    return template
  }
}
