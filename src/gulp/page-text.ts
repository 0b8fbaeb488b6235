import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import type Vinyl from 'vinyl'
import { decodeFile } from '../engine/decode-file.js'
import { isFile } from '../engine/file-loaders.js'
import { TemplateError } from '../errors/template-error.js'
import { isBinary, isPdf } from '../text/binary.js'
import { withoutByteOrderMark } from '../text/decode.js'

const REPLACEMENT = Buffer.from('\ufffd')

/** gulp 5 decodes files as UTF-8 unless told not to, and puts U+FFFD for every byte that does not fit. */
function refuseDamage({ contents, history: [original] }: Vinyl.BufferFile): void {
  // A search for one byte is many times faster than one for three.
  if (!contents.includes(REPLACEMENT[0]) || !contents.includes(REPLACEMENT) || !isFile(original)) return
  const saved = readFileSync(original)
  if (isUtf8(saved) || saved.equals(contents) || isBinary(saved)) return
  const source = contents.toString().replaceAll('\0', '')
  const before = source.slice(0, source.indexOf('\ufffd')).split('\n')
  const reason =
    'this file is not saved as UTF-8, and gulp.src() has damaged it by reading it as such. ' +
    'Give gulp.src() the option { encoding: false }, or save the file as UTF-8'
  throw new TemplateError(reason, before.length, before.at(-1)!.length + 1).placeIn({
    path: original,
    source,
  })
}

/** The text of a page, or undefined for a binary file. */
export function textOf(file: Vinyl.BufferFile): string | undefined {
  const { contents } = file
  if (!contents.includes(0) && !isPdf(contents) && isUtf8(contents)) {
    const text = contents.toString()
    if (!text.includes('\ufffd')) return withoutByteOrderMark(text)
  }
  refuseDamage(file)
  return isBinary(contents) ? undefined : decodeFile(contents, file.history[0])
}
