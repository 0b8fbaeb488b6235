import { isUtf8 } from 'node:buffer'
import type Iconv from 'iconv-lite'
import { decodeFile } from '../engine/decode-file.js'
import { TemplateError } from '../errors/template-error.js'
import { encodingOf } from '../text/decode.js'
import { lazyPackage } from '../text/lazy.js'
import { positionOf } from '../text/position.js'

// `TextDecoder` lacks charsets that gettext has, such as CP850, and takes ISO-8859-1 for another.
const iconv = lazyPackage<typeof Iconv>('iconv-lite')

/** ASCII counts, because files that claim it so often hold UTF-8. */
export const isUtf8Name = (charset: string): boolean => /^(utf-?8|(us-?)?ascii)$/i.test(charset)
export const isKnownCharset = (charset: string): boolean =>
  isUtf8Name(charset) || iconv().encodingExists(charset)

export function errorAt(
  reason: string,
  path: string | undefined,
  source: string,
  offset: number,
): TemplateError {
  const { line, column } = positionOf(source, offset)
  return new TemplateError(reason, line, column).placeIn({ path, source })
}

/** Undefined if the bytes are not valid in that charset. */
export function decodeStrictly(bytes: Buffer, charset: string): string | undefined {
  if (isUtf8Name(charset)) return isUtf8(bytes) ? bytes.toString() : undefined
  const text = iconv().decode(bytes, charset)
  return text.includes('\ufffd') ? undefined : text
}

/** The text of a file whose charset is declared, by `declarer`. A byte-order mark knows better. */
export function decodeDeclared(bytes: Buffer, charset: string, declarer: string, path?: string): string {
  const isMarked = bytes.toString('hex', 0, 3) === 'efbbbf' || encodingOf(bytes) !== 'UTF-8'
  if (isMarked) return decodeFile(bytes, path)
  const text = decodeStrictly(bytes, charset)
  if (text !== undefined) return text
  const source = isUtf8Name(charset) ? bytes.toString() : iconv().decode(bytes, charset)
  const reason = `this is not ${charset}, as ${declarer} says. Name the file's true charset there, or save it as ${charset}`
  throw errorAt(reason, path, source, source.indexOf('\ufffd'))
}
