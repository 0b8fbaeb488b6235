import type { JavaScriptOptions } from '../extract/options.js'

function trimmed(text: string, keepIndentation: boolean): string {
  if (!keepIndentation) return text.trim()
  let start = text.search(/\S/)
  if (start === -1) return text
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return text.slice(start).trimEnd()
}

/**
 * Gives the msgids of gettext-extractor, on which its users' catalogs depend. So, unlike in HTML, a no-break space is
 * whitespace, and the first line is indented like any other.
 */
export function tidyString(
  typed: string,
  { trim, keepIndentation = true, replaceNewlines }: JavaScriptOptions,
): string {
  let text = typed.replaceAll('\r\n', '\n')
  if (trim) text = trimmed(text, keepIndentation)
  if (!keepIndentation) text = text.replace(/^[ \t]+/gm, '')
  return typeof replaceNewlines === 'string' ? text.split('\n').join(replaceNewlines) : text
}
