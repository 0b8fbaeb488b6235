import type { Callable } from '../runtime/calls/caller.js'
import { escapeHtml } from '../runtime/values/escape.js'
import { escaperOf, isMarkdown } from '../runtime/values/escaper.js'
import { Escaped, Html, isSafe, SafeString } from '../runtime/values/safe-string.js'
import type { Text } from './values.js'

/** Marks the value as markup, to be printed as it is. */
export function safe(value: unknown): SafeString {
  return typeof value === 'string' || !isSafe(value) ? new SafeString(value as string) : value
}

/** Escapes the value for HTML, unless it is safe already. */
export function escape(value: unknown): SafeString {
  if (typeof value === 'string') return new SafeString(escapeHtml(value))
  return isSafe(value) ? value : forceescape(value)
}

/** Escapes the value for HTML, even a safe one. */
export function forceescape(value: unknown): SafeString {
  return new SafeString(escapeHtml(String(value ?? '')))
}

/** A value as it is put into safe text. */
export function insertion(self: unknown, markup: SafeString, value: unknown): Text {
  const escaper = !(markup instanceof Html) && escaperOf(self)
  if (!escaper) return escape(value)
  return isSafe(value) && !(value instanceof Html) ? value : escaper.escape(String(value ?? ''))
}

/** In JSON or CSV, the HTML that a filter has made is text that still has to be escaped. */
export function makingHtml(filter: (value: unknown, option?: unknown) => SafeString): Callable {
  return function (value, option) {
    const html = filter(value, option)
    if (html === value) return html
    if (escaperOf(this)) return html.val
    return isMarkdown(this) && (filter === escape || filter === forceescape) ? new Escaped(html.val) : html
  }
}
