import { dirname, relative } from 'node:path'
import { hasUnquoted } from '../../data/context/unquoted.js'
import { listsFile } from '../../text/file-lists.js'
import type { Build } from '../../warnings/build/build.js'
import type { FinishedPage, PageVariables, Summary } from '../../warnings/site-facts.js'
import { placeOfKey } from '../key-error.js'
import type { SiteOptions } from '../options.js'
import type { Job, Page } from '../stages.js'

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

function finishedPageOf(
  page: Page,
  { site, output, document, variables }: Job,
  templates: Summary[],
): FinishedPage {
  const { source, path, text, isOneOfMany, dependencies } = page
  const isRead = (path: string): boolean =>
    variables.layers.some((layer) => layer.path === path) || listsFile(dependencies, path)
  const top = { path: source.origin, source: source.text, line: 1, column: 1 }
  return {
    name: isOneOfMany ? relative(source.base, path) : source.origin,
    base: source.base,
    path,
    text,
    templates,
    data: variables.layers,
    files: dependencies,
    unreadFiles: site?.unreadFiles?.above(dirname(source.origin), source.base, isRead) ?? [],
    keyResults: output.keyResults ?? [],
    placeOfKey: (key) => placeOfKey(document.data, key) ?? top,
    hasDataFromCode: source.data !== undefined || !!document.hasCalledBack,
  }
}

/** Adds to a page what is wrong with its data, and its share of the names of the build. Both are kept with it. */
export function addFaults(page: Page, job: Job, templates: Summary[], build: Build): void {
  const finished = finishedPageOf(page, job, templates)
  page.faults = [...build.faultsOf(finished), ...page.faults]
  page.share = build.shareOf(finished, page.faults)
}

/** Gives a page its warnings, and notes it for the end of the build. It throws for a warning that counts as an error. */
export function withWarnings(page: Page, build: Build | undefined): Page {
  const { share, faults } = page
  if (!build) return page
  build.add(share!)
  page.warnings = faults.length > 0 ? build.reporter.deliver(faults, share!.name) : []
  return page
}
