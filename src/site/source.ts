// What goes into a site and what comes out. These are plain values: the gulp side makes them of Vinyl files.
import type { PageRecord } from '../dependencies/cache.js'

/** A file to be rendered. */
export interface Source {
  /** Its absolute path in the pipe. Output paths follow from this. */
  path: string
  /** The path that it was read from, before any plugin renamed it. */
  origin: string
  base: string
  cwd: string
  mtime: Date | undefined
  text: string
  /** What earlier plugins have attached. */
  data: unknown
  /** What the user's callbacks get for it. */
  file: unknown
}

/** A finished page. */
export interface Page {
  source: Source
  /** Its absolute path, under the source's base. */
  path: string
  text: string
  /** The absolute paths of the templates and other files that it was made from. */
  dependencies: readonly string[]
  /** With the option `frontMatter`: what the source's block holds. */
  frontMatter?: object
  /** Its source may make other pages too. */
  isOneOfMany?: boolean
  /** With a cache: what is kept of it. */
  record?: PageRecord
}

/** What went wrong with one page, or before the first. */
export interface Failure {
  /** The path of the source. */
  page?: string
  /** Which of the source's pages, if it has several. */
  output?: string
  thrown: unknown
}
