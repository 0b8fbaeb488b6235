// What a site tells the rules of a page, besides what its render shows.
import type { Vocabulary } from '../compiler/vocabulary.js'
import type { FileLists } from '../text/file-lists.js'
import type { Place } from '../text/position.js'

/** What is kept of a template that a page has loaded. */
export interface Summary {
  path: string
  source: string
  vocabulary: Vocabulary
  /** It belongs to a package. */
  isForeign: boolean
}

/** Text in YAML that ends at a comment which was probably meant as a part of it. */
export interface Cut {
  place: Place
  /** What is left of the text. */
  value: string
  comment: string
}

/** Gives the place of some nested keys, or else words for where they come from, such as `the option data`. */
export interface DataOrigin {
  (keys: readonly string[]): Place | string
  /** Those in front matter, or in the data files among the `files` that a page was made from. Only data from files has this. */
  cuts?(files: FileLists): Cut[]
}

/** Some data of a page. */
export interface Data {
  values: object
  origin: DataOrigin
  /** It has these variables, which are the plugin's own. */
  keys?: string[]
  /** The files that it has passed over, by the variable that each would have given. */
  skipped?: Map<string, string>
}

export interface PageVariables {
  /** Weakest first. */
  layers: readonly Data[]
  frontMatter: object | undefined
  /** The names that the render has asked for, in vain too. */
  asked: ReadonlySet<string>
  get(name: string): unknown
  /** Whether the data has a word such as `no` as text only because YAML or CSV makes it so. */
  isUnquoted(name: string, text: string): boolean
}

/** A link that was typed as `name`, and leads to a Markdown file that is no page. */
export interface DeadSource {
  name: string
  path: string
  /** The pages of the build, by the paths of their sources. */
  sources: ReadonlyMap<string, unknown>
}

/** What has come of a template in a page's data: its permalink, or a computed key. */
export interface KeyResult {
  /** Such as `computed.title`. */
  key: string
  /** The first undefined value that it printed, with ` Did you mean "x"?` if a variable has a name like it. */
  missing: { label: string; hint: string } | undefined
  /** The label of the first object that it printed. */
  object: string | undefined
  /** If it reads `file.url` or its like: the output path that the page had then. */
  pathRead?: string | undefined
  /** For a permalink: what was typed, the delimiter that ends a print in that, and what it gave. */
  permalink?: { template: string; printEnd: string; path: string }
}

/** A page with its data, once it has its text. */
export interface FinishedPage {
  /** How a warning names it. */
  name: string
  /** Where the glob starts. */
  base: string
  /** Its output path. */
  path: string
  text: string
  /** Its own comes first. */
  templates: readonly Summary[]
  data: readonly Data[]
  /** The files behind that data. */
  files: FileLists
  /** The files named `_data.…` in its folder and above, which are none of those. */
  unreadFiles: readonly Pick<Place, 'path' | 'source'>[]
  keyResults: readonly KeyResult[]
  /** Where a key of its own data is written, or else the top of its source. */
  placeOfKey(key: string): Place
  /** The user's code may have given it data of its own. */
  hasDataFromCode: boolean
}
