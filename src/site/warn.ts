import { relative } from 'node:path'
import type { Checker } from '../warnings/checker.js'
import type { Page } from './stages.js'

/** Gives a page its warnings, and notes them for the end of the build. It throws for one that counts as an error. */
export function withWarnings(page: Page, checker: Checker | undefined): Page {
  const { source, path, faults, isOneOfMany } = page
  if (checker && faults.length > 0)
    page.warnings = checker.deliver(faults, isOneOfMany ? relative(source.base, path) : source.origin)
  return page
}
