import { dirname, relative } from 'node:path'
import type { Build } from '../warnings/build/build.js'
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

/** Gives a page its warnings, and notes it for the end of the build. It throws for a warning that counts as an error. */
export function withWarnings(
  page: Page,
  build: Build | undefined,
  { output, document, variables }: Job,
): Page {
  if (!build) return page
  const { source, path, isOneOfMany, templates, dependencies } = page
  const name = isOneOfMany ? relative(source.base, path) : source.origin
  const finishedPage = {
    name,
    folder: dirname(source.origin),
    base: source.base,
    env: document.template.env,
    templates,
    data: variables.layers,
    files: [...document.files, ...dependencies],
    hasDataFromCode: source.data !== undefined || !!document.hasCalledBack,
  }
  const lateChecks = output.lateChecks?.flatMap((doubt) => doubt(page)) ?? []
  const faults = [...build.faultsOf(finishedPage), ...lateChecks, ...page.faults]
  build.add(finishedPage, faults)
  if (faults.length > 0) page.warnings = build.reporter.deliver(faults, name)
  return page
}
