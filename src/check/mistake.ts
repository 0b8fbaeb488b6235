import type { RuleName } from './rules.js'
import type { SourceFile } from './source-file.js'

/** A file of the finished site. */
export interface Output {
  /** Its path in the site, such as `blog/index.html`. */
  name: string
  /** The file that it was read from. */
  source: string
  /** The other files that it was made from. */
  dependencies: readonly string[]
  /** The `pages.base` that it was rendered with. */
  siteBase?: string | undefined
}

/** Gives the offsets in a source file at which a mistake may have been written. */
export type Search = (file: SourceFile) => number[]

export interface Mistake {
  rule: RuleName
  /** The address, the id or the name that is wrong. */
  subject: string
  message: string
  /** The surest comes first. The next is tried only if it finds nothing in any of the page's files. */
  searches: Search[]
  /** Whether a file gives reason to doubt what the searches find. Then even a single place is only listed. */
  doubt?: (file: SourceFile) => boolean
}

/** A mistake that one output shows by itself. */
export interface MistakeAt extends Mistake {
  offset: number
}

/** Where in an output something first stands, and how often it does. */
export interface Occurrence {
  output: Output
  line: number
  column: number
  count: number
}

/** A copy to keep. A part of a string would keep its whole page in memory. */
export const detached = (text: string): string => structuredClone(text)
