// gulp 5 decodes every file as UTF-8 unless it is told not to, and puts U+FFFD for each byte that does not fit.
import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { StringDecoder } from 'node:string_decoder'
import type Vinyl from 'vinyl'
import { decodeFile, errorInText, refuseNul } from '../engine/decode-file.js'
import { isFile } from '../engine/file-loaders.js'
import { TemplateError } from '../errors/template-error.js'
import { isBinary } from '../text/binary.js'
import { withoutByteOrderMark } from '../text/decode.js'

const REPLACEMENT = Buffer.from('\ufffd')

// A search for one byte is many times faster than one for three.
const mayBeDamaged = ({ contents }: Vinyl.BufferFile): boolean =>
  contents.includes(REPLACEMENT[0]) && isUtf8(contents) && contents.includes(REPLACEMENT)

const savedBytesOf = ({ history: [origin] }: Vinyl): Buffer | undefined =>
  isFile(origin) ? readFileSync(origin) : undefined

/** Gives a file the bytes that it has on the disk, if its contents are exactly what gulp 5 makes of those. */
export function restoreBytes(file: Vinyl.BufferFile): void {
  const saved = mayBeDamaged(file) && savedBytesOf(file)
  if (!saved || isUtf8(saved)) return
  const decoded = withoutByteOrderMark(new StringDecoder().end(saved))
  if (file.contents.equals(Buffer.from(decoded))) file.contents = saved
}

/** For a file that could not be restored, because an earlier plugin has changed it or it is no longer on the disk. */
function refuseDamage(file: Vinyl.BufferFile, isText: boolean): void {
  const [saved, path] = [savedBytesOf(file), file.history[0]]
  // Its U+FFFD was typed.
  if (saved && isUtf8(saved)) return
  const reason =
    'this file was damaged when it was read as UTF-8, and no longer matches one on the disk. ' +
    'Give gulp.src() the option { encoding: false }'
  if (!isText) throw new TemplateError(reason).placeIn({ path })
  if (!saved || isBinary(saved, path)) return
  // A fault of the saved file says more, since no option would mend it.
  decodeFile(saved, path)
  const text = file.contents.toString()
  throw errorInText(`${reason}, or save the file as UTF-8`, path, text, text.indexOf('\ufffd'))
}

/** The text of a page, or undefined for a binary file or an asset. */
export function textOf(file: Vinyl.BufferFile, allowsNul = false, isAsset = false): string | undefined {
  const isText = !isBinary(file.contents, file.path)
  if (mayBeDamaged(file)) refuseDamage(file, isText)
  if (!isText || isAsset) return undefined
  const text = decodeFile(file.contents, file.history[0])
  if (!allowsNul) refuseNul(text, file.history[0])
  return text
}
