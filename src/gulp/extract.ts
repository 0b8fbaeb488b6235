import type { Transform } from 'node:stream'
import type { ExtractorOptions } from '../gettext/extract/options.js'
import { checkExtractOptions } from './check-options.js'
import type { Extraction } from './extraction.js'
import { PageStream } from './page-stream.js'

export interface ExtractOptions extends ExtractorOptions {
  /** The name of the template. Default: `messages.pot`. */
  output?: string
  /** A folder of catalogs, each of which is emitted too, merged with the template. */
  catalogs?: string
  /** Also writes the files into `catalogs`, atomically, which `gulp.dest` does not. */
  save?: boolean
}

/** A gulp transform that turns sources into a gettext template, and with `catalogs` brings those up to date. */
export function extract(options: ExtractOptions = {}): Transform {
  checkExtractOptions(options)
  let extraction: Extraction
  return new PageStream({
    prepare: async () => (extraction = new (await import('./extraction.js')).Extraction(options)),
    each: (file, text) => (extraction.add(file, text), []),
    // gulp-plumber goes on after a broken source, whose messages would then become obsolete.
    last: (hasFailed) => (hasFailed ? [] : extraction.files()),
    dropsBinaryFiles: true,
  })
}
