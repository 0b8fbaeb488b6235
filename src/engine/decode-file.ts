import { TemplateError } from '../errors/template-error.js'
import { decodableStart, decodeLoosely, decodeText, encodingOf } from '../text/decode.js'
import { positionOf, withLineFeeds } from '../text/position.js'

/** Latin letters in UTF-32, or in UTF-16 without a mark, are valid UTF-8 with NULs between them. */
const WIDE_LETTERS = /\0[^]?\0/

/** An error at an offset of a text that may have any line ends, and NULs. */
export function errorInText(
  reason: string,
  path: string | undefined,
  text: string,
  at: number,
): TemplateError {
  const before = withLineFeeds(text.slice(0, at))
  const { line, column } = positionOf(before, before.length)
  const source = withLineFeeds(text).replaceAll('\0', '␀')
  return new TemplateError(reason, line, column).placeIn({ path, source })
}

const howToSave = (path = ''): string =>
  /\.csv$/i.test(path) ? 'save it as UTF-8, which Excel calls "CSV UTF-8"' : 'save it as UTF-8'

/** A file's text, with its own line ends. What cannot be decoded is an error at its place. */
export function decodeFile(bytes: Buffer, path: string | undefined): string {
  let text: string
  try {
    text = decodeText(bytes)
  } catch {
    const reason = `this character is not ${encodingOf(bytes)}. Open the file in the encoding that it was written in, and ${howToSave(path)}`
    throw errorInText(reason, path, decodeLoosely(bytes), decodableStart(bytes).length)
  }
  if (text.includes('\0') && WIDE_LETTERS.test(text)) refuseNul(text, path)
  return text
}

/** For pages and data. The engine itself prints a single NUL, as Nunjucks does. */
export function refuseNul(text: string, path: string | undefined): void {
  const at = text.indexOf('\0')
  if (at === -1) return
  const reason = `this file has a NUL byte. Remove it, or if the file is in UTF-16 or UTF-32, ${howToSave(path)}`
  throw errorInText(reason, path, text, at)
}
