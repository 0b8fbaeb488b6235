import { escapeHtml } from './escape.js'
import type { Escaper } from '../program.js'
import { checkListSize, checkTextSize } from '../limits.js'
import { checkPrintable } from './nested.js'
import { ready } from '../async/promises.js'
import type { Render } from '../render.js'
import { Html, isSafe, SafeString } from './safe-string.js'
import { IS_FULL } from '../target.js'

/** `{{ value }}`. The option is read each time, because extensions switch it while a page renders. */
export function out(render: Render, value: unknown): string {
  return print(render, render.opts.autoescape, value)
}

/** Safe text is markup of the output's own type. Finished HTML is not, so it is a value like any other here. */
function printOther(render: Render, escaper: Escaper, value: unknown): string {
  if (isSafe(value) && !(value instanceof Html)) return value.val
  return escaper.escape(print(render, false, value))
}

export function print(render: Render, escapes: unknown, value: unknown): string {
  if (IS_FULL && render.escaper !== undefined && escapes && !render.marking)
    return printOther(render, render.escaper, value)
  if (typeof value === 'string') return escapes ? escapeHtml(value) : value
  if (value instanceof SafeString) return value.val
  if (value === undefined || value === null) return ''
  if (IS_FULL && typeof value === 'number') return `${value}`
  if (Array.isArray(ready(value))) checkPrintable(render.limits, value, false)
  // As in Nunjucks, escaped output asks `toString` and plain output asks `valueOf` first.
  return escapes && !isSafe(value) ? escapeHtml(String(value.toString())) : '' + value
}

/**
 * V8 keeps a string built by `+=` as a tree, at 32 bytes a piece, until a pattern reads it.
 * Without this, an output of tiny pieces would fill the memory long before it reached its limit.
 */
function flatten(render: Render, text: string): string {
  if (/^/.test(text)) render.used.flatLength = text.length
  return text
}

/** Runs on a loop turn whose output is large, or whose list has grown by `growth`. Adds `text` to what the loop has set aside. */
export function spill(render: Render, aside: string, text: string, growth: number): string {
  const { depth, limits } = render
  const held = render.used.held
  checkListSize(limits, growth, 'growth')
  held[depth] = Math.max(held[depth] ?? 0, aside.length + text.length)
  held.length = depth + 1
  checkTextSize(
    limits,
    held.reduce((sum, length) => sum + length),
  )
  return aside + flatten(render, text)
}

const FLATTEN_EVERY = 500_000

/** The result of `~` or `+`, or of a set block. */
export function sized(render: Render, value: unknown): unknown {
  if (typeof value !== 'string' || value.length <= render.largeOutput) return value
  checkTextSize(render.limits, value.length)
  return Math.abs(value.length - render.used.flatLength) > FLATTEN_EVERY ? flatten(render, value) : value
}

/** Without a loop, only recursion deeper than this makes pieces by the million. */
const DEEP = 12

/** The end of every compiled function. Anything longer than a few chunks is made of flat ones already. */
export function leave(render: Render, text: string): string {
  if (text.length > render.largeOutput) {
    checkTextSize(render.limits, text.length)
    render.used.held[render.depth] = 0
    if (IS_FULL && render.depth > DEEP && text.length < 4 * render.largeOutput) flatten(render, text)
  }
  render.depth--
  return text
}
