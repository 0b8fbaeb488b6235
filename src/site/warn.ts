import { dirname, relative } from 'node:path'
import { hasUnquoted } from '../data/context/unquoted.js'
import { UnreadFiles } from '../data/context/unread-files.js'
import type { Build } from '../warnings/build/build.js'
import type { FinishedPage, PageVariables } from '../warnings/site-facts.js'
import { placeOfKey } from './key-error.js'
import type { SiteOptions } from './options.js'
import type { Job, Page } from './stages.js'

/** The keys of a page's data that mean something with some options. */
export function actingKeysOf(options: SiteOptions<unknown>): string[] {
  const { frontMatter, sidecar, folderData, layout, pages, computed } = options
  return [
    ...(frontMatter || sidecar || folderData || pages ? ['draft', 'published'] : []),
    ...(layout ? ['layout'] : []),
    ...(pages ? ['permalink', 'paginate', 'tags'] : []),
    ...(computed ? ['computed'] : []),
  ]
}

export const variablesForRules = ({ document, variables }: Job): PageVariables => ({
  layers: variables.layers,
  frontMatter: document.frontMatter,
  asked: variables.asked,
  get: (name) => variables.get(name),
  // A word that the page's own data lacks comes from the front matter of another.
  isUnquoted: (name, word) => hasUnquoted(variables.layers, name, word) ?? variables.asked.has('pages'),
})

const unreadFiles = new WeakMap<Build, UnreadFiles>()

function finishedPageOf(page: Page, build: Build, { output, document, variables }: Job): FinishedPage {
  const { source, path, text, isOneOfMany, templates, dependencies } = page
  const files = [...document.files, ...dependencies]
  if (!unreadFiles.has(build)) unreadFiles.set(build, new UnreadFiles())
  const read = [...files, ...variables.layers.map((layer) => layer.path)]
  const top = { path: source.origin, source: source.text, line: 1, column: 1 }
  return {
    name: isOneOfMany ? relative(source.base, path) : source.origin,
    base: source.base,
    path,
    text,
    templates,
    data: variables.layers,
    files,
    // In a build that reads no page's data, such a file is there for another plugin.
    unreadFiles: build.actingKeys.includes('draft')
      ? unreadFiles.get(build)!.above(dirname(source.origin), source.base, read)
      : [],
    keyResults: output.keyResults ?? [],
    placeOfKey: (key) => placeOfKey(document.data, key) ?? top,
    hasDataFromCode: source.data !== undefined || !!document.hasCalledBack,
  }
}

/** Gives a page its warnings, and notes it for the end of the build. It throws for a warning that counts as an error. */
export function withWarnings(page: Page, build: Build | undefined, job: Job): Page {
  if (!build) return page
  const finished = finishedPageOf(page, build, job)
  const faults = [...build.faultsOf(finished), ...page.faults]
  build.add(build.shareOf(finished, faults))
  if (faults.length > 0) page.warnings = build.reporter.deliver(faults, finished.name)
  return page
}
