import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { Environment } from '../engine/environment.js'
import { isRelativeName } from '../engine/loader.js'
import { searchPathsOf } from '../engine/not-found.js'
import { isTrusted } from '../runtime/calls/trust.js'
import { jinja } from '../runtime/values/jinja-switch.js'
import { Kept } from './kept.js'
import type { RecordedLookup } from './reads.js'
import type { Recipe } from './recipe.js'

/** What `render()` keeps between the runs of a task. */
export interface Cache {
  /** The absolute source paths of the pages that read a file or looked for it when they were last rendered, or are that file. */
  dependentsOf(path: string): string[]
}

/** What is known of one page from earlier builds. */
export interface PageRecord {
  source: string
  dependencies: readonly string[]
  lookups: RecordedLookup[]
  /** It has read the list of pages, and so depends on every source. */
  readsList?: boolean
  /** Undefined if the page has to be rendered in every build. */
  recipe?: Recipe
  /** What the stream knows of the file that it last emitted. Undefined if the page has to be emitted. */
  delivery?: object
}

/** All of an environment that shapes a page without the user's code being called. */
function settingsOf({ opts, filters, tests, asyncFilters }: Environment): unknown[] {
  const named = [filters, tests].flatMap(Object.entries).flatMap(([name, fn]) => [name, isTrusted(fn) && fn])
  return [JSON.stringify([{ ...opts, express: undefined }, asyncFilters, jinja.length]), ...named]
}

export class PageCache implements Cache {
  /** Its streams write one page to several folders, so none can tell what another has left there. */
  hasManyDestinations = false
  /** A page has reached a `gulp.dest`. */
  hasDestination = false
  /** What its streams know of the files that `gulp.dest` has written. */
  written: object | undefined
  readonly kept = new Kept()
  /** By output path. */
  private readonly pages = new Map<string, PageRecord>()
  private settings: unknown[] = []
  private searchPaths: string[] = []

  dependentsOf(path: string): string[] {
    const wanted = resolve(path)
    const all = [...this.pages.values()]
    const isListed = all.some(({ source }) => source === wanted)
    const records = all.filter(
      ({ source, dependencies, lookups, readsList }) =>
        source === wanted ||
        (isListed && readsList) ||
        dependencies.includes(wanted) ||
        lookups.some((lookup) => this.placesTried(lookup).includes(wanted)),
    )
    return [...new Set(records.map(({ source }) => source))].sort()
  }

  /** Where a new file would have answered a lookup. */
  private placesTried({ name, from, path }: RecordedLookup): string[] {
    const parents = isRelativeName(name) ? [from.movedTo ?? [], from.path ?? []].flat() : []
    const folders = parents.length > 0 ? parents.map(dirname) : this.searchPaths
    const places = folders.map((folder) => resolve(folder, name))
    return path === undefined ? places : places.slice(0, Math.max(places.indexOf(path), 0))
  }

  /**
   * Starts a build. The result is the same object for as long as the
   * settings are the same. `options` are those of the plugin that shape a page's text.
   */
  attach(env: Environment, options: unknown[]): object {
    this.searchPaths = env.loaders.flatMap(searchPathsOf)
    const settings = [...options, env.extensionsList.length, ...settingsOf(env)]
    if (settings.length !== this.settings.length || settings.some((part, i) => part !== this.settings[i])) {
      this.settings = settings
    }
    return this.settings
  }

  recordAt(key: string, source: string): PageRecord {
    const record = this.pages.get(key) ?? { source, dependencies: [], lookups: [] }
    this.pages.set(key, Object.assign(record, { source }))
    return record
  }

  /** Forgets the pages that are gone. A build may have been given only some of the files. */
  prune(outputs: Pick<Set<string>, 'has'>, sources: Set<string>): void {
    for (const [output, { source }] of this.pages)
      if (!outputs.has(output) && (sources.has(source) || !existsSync(source))) this.pages.delete(output)
    this.kept.dropUnused()
  }
}
