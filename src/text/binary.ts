import { isUtf8 } from 'node:buffer'
import { decodeLoosely, encodingOf } from './decode.js'

const TEXT_NAME =
  /\.(njk|nunjucks|nunjs?|jinja2?|j2|md|markdown|x?html?|xml|txt|css|[cm]?js|jsonc?|ya?ml|toml|[ct]sv)$/i
/** Control codes that no text holds, and padding. Tabs, line ends, the escape code and a last Ctrl-Z are text. */
// eslint-disable-next-line no-control-regex
const NO_TEXT = /[\x01-\x08\x0e-\x19\x1c-\x1f]|\x1a[^]|\0{4}/
const TEMPLATE = /\{[{%]|^(?:---|\+\+\+)\s/

/** Images, fonts, archives and the like. A template with a NUL in it is none, or its source would be published. */
export function isBinary(bytes: Buffer, path: string): boolean {
  if (TEXT_NAME.test(path)) return false
  // A PDF can be valid UTF-8 throughout.
  if (bytes.toString('latin1', 0, 5) === '%PDF-') return true
  if (!bytes.includes(0) && isUtf8(bytes)) return false
  const start = decodeLoosely(bytes.subarray(0, 8000))
  const hasNul = encodingOf(bytes) === 'UTF-8' ? bytes.includes(0) : start.includes('\0')
  return NO_TEXT.test(start) || (hasNul && !TEMPLATE.test(start.replaceAll('\0', '')))
}
