// How a value is written where the output is no HTML. The engine alone has no escaper, and so the bytes of Nunjucks.
import type { Escaper } from '../program.js'
import type { Render } from '../render.js'
import { escapeHtml } from './escape.js'

/** The render of a built-in's `this`, which is anything at all when a user's code makes the call. */
const renderOf = (self: unknown): Render | undefined =>
  (self as { render?: Render } | null | undefined)?.render

/** Undefined where values are written as HTML. That includes the text that Markdown will turn into HTML. */
export function escaperOf(self: unknown): Escaper | undefined {
  const render = renderOf(self)
  return render?.marking ? undefined : render?.escaper
}

/** What is printed where a built-in has been called will become Markdown. */
export const isMarkdown = (self: unknown): boolean => !!renderOf(self)?.marking

/** Text as it is printed where a built-in has been called. */
export const escapeFor = (self: unknown, text: string): string =>
  escaperOf(self)?.escape(text) ?? escapeHtml(text)

/** Values are escaped where a built-in has been called. */
export function isEscaping(self: unknown): boolean {
  const render = renderOf(self)
  return !!(render?.escapesHere ?? render?.opts?.autoescape ?? true)
}
