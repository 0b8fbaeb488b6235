// What a page is at each step of its way: a Source, a Document, a Job for each Output, and a Page.
import type { Layer, PageData } from '../data/context/page-data.js'
import type { UnreadFiles } from '../data/context/unread-files.js'
import type { Isolation } from '../data/isolation/isolation.js'
import type { WorkingCopies } from '../data/isolation/working-copies.js'
import type { Kept } from '../dependencies/kept.js'
import type { Question, Reads } from '../dependencies/reads.js'
import type { Environment, Template } from '../engine/environment.js'
import type { DataSource, Program, Steps } from '../runtime/program.js'
import type { Tracer } from '../runtime/tracing/tracer.js'
import type { FileLists } from '../text/file-lists.js'
import type { OutputType } from '../text/output-types.js'
import type { Place } from '../text/position.js'
import type { Mapped, TextMap } from '../text/text-map.js'
import type { Entry } from '../warnings/log.js'
import type { Share } from '../warnings/build/build.js'
import type { Warning } from '../warnings/rule.js'
import type { KeyResult } from '../warnings/site-facts.js'
import type { PageRecord, Sources } from '../dependencies/cache.js'

/** A file to be rendered. With a cache, one that has not changed is the same object as in the build before. */
export interface Source {
  /** Its absolute path in the pipe. Output paths follow from this. */
  path: string
  /** The path that it was read from, before any plugin renamed it. */
  origin: string
  /** Absolute. */
  base: string
  cwd: string
  mtime: Date | undefined
  text: string
  /** The top of its file that an earlier plugin has cut off, as gulp-gray-matter does. Lines count from there. */
  top?: string
  /** What earlier plugins have attached. */
  data: unknown
  /** What the user's callbacks get for it. */
  file: unknown
  /** What its pages share in this build: its template, and if they are several the copies of its data. */
  shared: { template?: Template; copies?: WorkingCopies }
}

/** A source, read: all that its pages have in common. */
export interface Document {
  source: Source
  /** Where its template begins, after the front matter. */
  bodyStart: number
  /** Its own data, weakest first. */
  data: Layer[]
  frontMatter?: object
  /** For about.de.md: that of about.md, which lies under its own. */
  commonFrontMatter?: object
  /** With the option `markdown`: it is a Markdown file. */
  isMarkdown?: boolean
  /** The files behind that data. */
  files: FileLists
  /** Those that the user's code has named with `addDependency`. */
  declared: string[]
  /** The user's code has asked that its pages never count as unchanged. */
  isVolatile: boolean
  /** `fileData` or `expand` has been asked for its data. */
  hasCalledBack?: boolean
  /** With `localeFiles`: the one locale that its name gives it, as `about.de.md` does. */
  locale?: string
  /** With such a locale: the texts in its front matter, which need no translation. */
  ownTexts?: string[]
  /** What `expand` has given for it. */
  expansion?: unknown
}

/** A page in one locale. */
export interface Edition {
  locale: string
  hreflang: string
  path: string
}

/** The variables that `paginate` gives a page. */
export interface Paging {
  pagination: object
}

/** A render for which a page is the `current` one, and which may read the `content` of others. */
export interface ContentReader {
  /** It has asked for content that could not be given at once. */
  isWaiting(): boolean
  /** Renders that content, so that the reader can start over. */
  supply(): Steps<void>
  stop(): void
}

/** The list of pages in one locale. */
export interface List {
  readonly changedAt: number
  /** The address of each source's page, by the source's path. */
  urlsBySource(): Map<string, string>
  /** The work that is under way depends on which pages there are, and on all of their data but its texts. */
  noteRead(): void
}

/** A page's tie to the list of pages. */
export interface Listing {
  list: List
  /** Gives the variable `pages`. */
  layer: Layer
  startReading(job: Job): ContentReader
}

/** One of the pages that a source makes. */
export interface Output {
  /** Absolute, under the source's base. */
  path: string
  /** Data for this page alone. */
  data?: object
  /** What tells it from the source's other pages. Undefined for a source that is simply one page. */
  labels?: string[]
  edition?: Edition
  /** The same page in every locale. */
  editions?: Edition[]
  listing?: Listing
  paging?: Paging
  /** The item of `paginate` that it is a page of. */
  item?: { value: unknown }
  /** The results of its `computed`. */
  computed?: object
  /** What has come of its permalink and its computed keys, for the warnings. */
  keyResults?: KeyResult[]
  /** Fills with the files that its permalink and the other templates in its data have read. */
  used?: { files: FileLists; declared: string[] }
}

/** A source that waits for the list of pages, with its outputs before `paginate`, `permalink` and locales. */
export interface Planned {
  document: Document
  outputs: Output[]
}

/** Puts Markdown and a layout around a page's own program. */
export type Frame = (program: Program, job: Job) => Program

/** What a job needs of its site. */
export interface Surroundings {
  env: Environment
  /** The data of all pages, weakest first. */
  globalData: Layer[]
  isolation: Isolation
  frame: Frame | undefined
  /** What stands in front of every address: `pages.base`, with no slash at its end. */
  prefix: string
  /** With `pages`. */
  addresses:
    | {
        inPage(html: Mapped, job: Job): Mapped
        inContent(html: Mapped, job: Job): Mapped
        targets: { stateOf(list: List, base: string, path: string): string }
      }
    | undefined
  locales:
    | {
        urls: { find(place: PlaceInSite, url: string, locale: string): string }
        translatorOf(locale: string): { paths: string[] }
        answer(question: Question, locale: string, place: PlaceInSite): string | undefined
      }
    | undefined
  markdown: { runsUserCode: boolean; claim(template: Template): void } | undefined
  /** The results that last from build to build. Without a cache there are none. */
  kept: Kept
  /** The same, or else those that last for this build. */
  once: Kept
  /** Undefined in a build that reads no page's data, where such a file is there for another plugin. */
  unreadFiles: UnreadFiles | undefined
  memory: { noteReads(job: Job): void; codesOf(source: Source): Template['codes'] } | undefined
}

/** What an address depends on, of the page that asks for it. */
export interface PlaceInSite {
  base: string
  editions: Edition[] | undefined
}

/** A page that is ready to be rendered. */
export interface Job {
  /** The adapters of compat have none. */
  site?: Surroundings
  document: Document
  output: Output
  template: Template
  variables: PageData
  isolation: Isolation
  /** The variables that imported templates see too. */
  ambient?: DataSource
  /** Fills with what the render reads besides its variables. */
  reads: Reads
  /** Fills with the ids that Markdown has made for its headings. */
  headingIds: Set<string>
  /** The ids that the filter `headings` has listed, each with the one that its heading has in the end. */
  listedIds?: Map<string, string>
  /** Fills with the dead links to sources in the `content` that it is or reads. The page that has one warns of it. */
  deadLinks: Set<string>
  /** Once it is rendered in a layout: the texts that the page itself has given, and the layouts around those. */
  own?: { texts: string[]; layouts: unknown[] }
  frame?: Frame
  /** That of its latest render. */
  tracer?: Tracer
  /** What its values are escaped for. Without one, that is HTML. */
  type?: OutputType
  /** It is a template in the page's data, such as its permalink. */
  isSnippet?: boolean
  /** The page is wanted without its layout. */
  isContent?: boolean
}

/** A finished page. */
export interface Page extends Sources {
  source: Source
  /** Its absolute path, under the source's base. */
  path: string
  text: string
  /** Who wrote each part of the text, if anybody is going to ask. */
  map?: TextMap | undefined
  /** With a map: where the value of a print is written in the page's data. */
  placeInData?: ((value: string) => Place | undefined) | undefined
  /** What the rules have found in it, and the warnings that those have become. */
  faults: Entry[]
  warnings: Warning[]
  /** What the stage after the last page needs of it. */
  share?: Share
  /** The user's code has asked that it never count as unchanged. */
  isVolatile: boolean
  /** The absolute paths of the templates and other files that it was made from. */
  dependencies: FileLists
  /** Those that the user's code has named with `addDependency`. */
  declared: readonly string[]
  /** With the option `frontMatter`: what the source's block holds. */
  frontMatter?: object
  /** The results of its `computed`, and its locale. */
  derived?: object
  /** The list of pages, if it has read that, with when the newest of their sources was changed. */
  list?: { changedAt: number } | undefined
  /** With `pages.base`: what stands in front of its addresses. */
  prefix?: string
  /** Its source may make other pages too. */
  isOneOfMany?: boolean
  /** With a cache: what is kept of it. */
  record?: PageRecord
}

/** What went wrong with one page, or before the first. */
export interface Failure {
  /** It was found after the last page. Its error waits for the pages to be written. */
  isLate?: boolean
  /** The path of the source. */
  page?: string
  /** Which of the source's pages, if it has several. */
  output?: string
  thrown: unknown
}
