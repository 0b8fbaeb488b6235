import type Vinyl from 'vinyl'
import type { ExtractorOptions } from '../gettext/extract/options.js'
import type { SiteOptions } from '../site/options.js'

export interface RenderOptions extends SiteOptions<Vinyl> {
  /** Render every good page, then fail once, listing every bad one. */
  keepGoing?: boolean
  /** With `cache`: drop unchanged pages from the stream, and remove from the output those that are gone. */
  changedOnly?: boolean
}

export interface ExtractOptions extends ExtractorOptions {
  /** The name of the template. Default: `messages.pot`. */
  output?: string
  /** A folder of catalogs, each of which is emitted too, merged with the template. */
  catalogs?: string
  /** Also writes the files into `catalogs`, atomically, which `gulp.dest` does not. */
  save?: boolean
  /** The keys whose texts are messages, in front matter and in the data files of the stream. */
  dataKeys?: readonly string[]
}
