import type { Transform } from 'node:stream'
import { validateExtractOptions } from './option-rules.js'
import type { Extraction } from './extraction.js'
import type { ExtractOptions } from './options.js'
import { PageStream } from './page-stream.js'

/** A gulp transform that turns sources into a gettext template, and with `catalogs` brings those up to date. */
export function extract(options: ExtractOptions = {}): Transform {
  validateExtractOptions(options)
  let extraction: Extraction
  return new PageStream({
    prepare: async () => (extraction = new (await import('./extraction.js')).Extraction(options)),
    each: (file, text) => (extraction.add(file, text), []),
    // gulp-plumber goes on after a broken source, whose messages would then become obsolete.
    last: (hasFailed) => (hasFailed ? [] : extraction.files()),
    other: (file) => (file.isBuffer() ? [] : [file]),
  })
}
