// While a render makes Markdown, its output says who wrote each part. A text loses its marks wherever it becomes a
// value, so no filter or tag sees them. Only the templates of an environment with Markdown call these.
import type { Loaded } from '../program.js'
import { Escaped, Html, isSafe, SafeString } from './safe-string.js'

/** What marks need of a render. */
interface Marking {
  marking?: number
}

/** Unicode keeps these two for a program's own use. The character after them is a `Mark`. */
export const MARK = '\ufdef\ufdd0'

export const Mark = {
  /** A value that has been escaped for HTML. */
  literal: 'l',
  /** A value that has not: it is safe, or autoescape is off. */
  safe: 's',
  /** A value that is finished HTML, as a page's `content` is. */
  html: 'h',
  macro: 'm',
  caller: 'c',
  include: 'i',
  /** An included Markdown file. */
  typed: 't',
  /** Ends any of those. */
  end: ')',
  /** A tag stood here, with nothing after it on its line. */
  tag: '%',
} as const

export const MARKDOWN_FILE = /\.(md|markdown)$/i

export const MARKS = new RegExp(`${MARK}.`, 'g')
/** Nothing in it can act as Markdown. */
const ONE_WORD = /^(?:[a-z\d]{1,40}(?:[-_][a-z\d]{1,40}){0,20})?$/i

/** The marked text of what a macro has returned. */
const outputs = new WeakMap<object, string>()

const between = (mark: string, text: string): string => (mark ? MARK + mark + text + MARK + Mark.end : text)

export const unmarked = (render: Marking, text: string): string =>
  render.marking === undefined ? text : text.replace(MARKS, '')

/** The text of a value, with its marks if a macro has returned it. */
export const markedText = (value: unknown): string | undefined => outputs.get(value as object)

export function noteMarked(value: SafeString, marked: string): SafeString {
  outputs.set(value, marked)
  return value
}

/** `text` is `value` as it is printed. */
export function markedValue(render: Marking, value: unknown, text: string, escapes: unknown): string {
  if (!render.marking) return text
  const output = markedText(value)
  if (output !== undefined || ONE_WORD.test(text)) return output ?? text
  if (value instanceof Html) return between(Mark.html, text)
  const isEscaped = value instanceof Escaped || (escapes && !isSafe(value))
  return between(isEscaped ? Mark.literal : Mark.safe, text)
}

/** Output that becomes a value, as that of a macro does. */
export function safeOutput(render: Marking, mark: string, text: string): SafeString {
  const value = new SafeString(unmarked(render, text))
  return render.marking ? noteMarked(value, between(mark, text)) : value
}

export function markedInclude(render: Marking, { path = '' }: Loaded, text: string): string {
  return render.marking ? between(MARKDOWN_FILE.test(path) ? Mark.typed : Mark.include, text) : text
}

export const markedTag = (render: Marking): string => (render.marking ? MARK + Mark.tag : '')
