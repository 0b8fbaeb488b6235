import { isKeywords } from '../runtime/calls/keywords.js'
import { checkTextSize } from '../runtime/limits.js'
import { IS_FULL } from '../runtime/target.js'
import { copySafeness, isSafe } from '../runtime/values/safe-string.js'
import { byPosition, limitsOf } from './arguments.js'
import { replaceText } from './replace.js'
import { orEmpty, textOf, type Text } from './values.js'

/** `toUpperCase` is a slow call into the runtime, which ASCII does not need. */
function upperAt(text: string, index: number): string {
  const code = text.charCodeAt(index)
  if (IS_FULL && code < 128) return String.fromCharCode(code >= 97 && code <= 122 ? code - 32 : code)
  return text.charAt(index).toUpperCase()
}

function upperFirst(text: string): string {
  return upperAt(text, 0) + text.slice(1)
}

/** Nunjucks rounds a fraction up, and takes what is no number as 0. */
function spaces(self: unknown, count: number): string {
  if (!(count > 0)) return ''
  checkTextSize(limitsOf(self), count)
  return ' '.repeat(Math.ceil(count))
}

/** The text in capitals. The result is never safe. */
export function upper(value: unknown): string {
  return textOf(value).toUpperCase()
}

/** The text in small letters. The result is never safe. */
export function lower(value: unknown): string {
  return textOf(value).toLowerCase()
}

/** A capital first, then small letters. */
export function capitalize(value: unknown): Text {
  return copySafeness(value, upperFirst(lower(value)))
}

/** Capitalizes each word. Only a space ends a word. */
export function title(value: unknown): Text {
  const text = lower(value)
  let titled = ''
  for (let start = 0, end; start < text.length; start = end) {
    end = text.indexOf(' ', start) + 1 || text.length
    titled += upperAt(text, start) + text.slice(start + 1, end)
  }
  return copySafeness(value, titled)
}

/** Removes whitespace from both ends. */
export function trim(value: unknown): Text {
  return typeof value === 'string' ? value.trim() : copySafeness(value, textOf(value).trim())
}

/** The value as text. */
export function string(value: unknown): Text {
  return isSafe(value) ? value : String(value ?? '')
}

/** Pads both sides with spaces, up to `width`. */
export function center(this: unknown, value: unknown, ...args: unknown[]): unknown {
  const width = (byPosition(['width'], args)[0] || 80) as number
  // Nunjucks measures the value, not its text, so a number is never padded.
  const content = orEmpty(value) as string
  if (content.length >= width) return content
  const room = width - content.length
  if (room > 0) checkTextSize(limitsOf(this), width)
  return copySafeness(value, spaces(this, room / 2 - (room % 2)) + content + spaces(this, room / 2))
}

/** Indents each line after the first, or with `first` all of them. */
export function indent(this: unknown, value: unknown, width?: unknown, first?: unknown): Text {
  if (orEmpty(value) === '') return ''
  if (isKeywords(width) || isKeywords(first)) {
    // A positional 0 means 4 in Nunjucks, but `width=0` does not.
    const given = isKeywords(width) ? width : width || 4
    ;[width = 4, first] = byPosition(['width', 'first'], [given, first])
  } else {
    width ||= 4
  }
  const padding = spaces(this, width as number)
  const text = replaceText(this, textOf(value), '\n', '\n' + padding)
  return copySafeness(value, first ? padding + text : text)
}

/** Cuts at the last space within `length` characters, or with `killwords` right there, and adds `end`. */
export function truncate(value: unknown, length?: unknown, killwords?: unknown, end?: unknown): unknown {
  if (isKeywords(length) || isKeywords(killwords) || isKeywords(end)) {
    ;[length, killwords, end] = byPosition(['length', 'killwords', 'end'], [length, killwords, end])
  }
  const most = (length || 255) as number
  const content = orEmpty(value) as string
  if (content.length <= most) return content
  const text = textOf(content)
  if (text.length <= most) return text
  const space = killwords ? -1 : text.lastIndexOf(' ', most)
  return copySafeness(value, text.substring(0, space < 0 ? most : space) + (end ?? '...'))
}

/** Counts runs of ASCII letters, digits and underscores. Nunjucks gives null, not 0, for none. */
export function wordcount(value: unknown): number | null {
  const text = textOf(value || '')
  const word = /\w+/g
  let count = 0
  while (word.test(text)) count++
  return count || null
}
