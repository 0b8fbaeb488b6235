// What the server and the browser say to each other.

/** Browsersync's socket admits every origin, so this event has only the names of changed files that are no pages. */
export const CHANGED = 'gulp-njk:changed'
export const STATE_ADDRESS = '/browser-sync/gulp-njk/state'
export const ELEMENT_ADDRESS = '/browser-sync/gulp-njk/element'
/** The attribute that numbers the elements of a served page. */
export const MARK = 'data-njk'
/** The entry of `Server-Timing` that tells a page which version it is. */
export const VERSION_ENTRY = 'gulp-njk'
/** The version of a page that is not there. */
export const NO_VERSION = 'none'

export interface Link {
  /** Such as `pages/a.njk:3:7`. */
  label: string
  /** Opens the place in the editor. */
  href?: string
}

/** An error, a warning or the origin of an element. */
export interface Notice {
  message: string
  rule?: string
  place?: Link
  excerpt?: string
  chain: (Link & { via: string })[]
}

export interface PageState {
  version: string
  /** Counts the builds that have failed, so that an error which was closed comes back with the next. */
  failures: number
  isRemoved: boolean
  errors: Notice[]
  warnings: Notice[]
}
