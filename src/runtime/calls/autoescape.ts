import type { Render } from '../render.js'
import type { Callable } from './caller.js'
import { isTrusted } from './trust.js'
import { isMacro } from './macro.js'

/** A function that is called inside an autoescape tag. A built-in hears of its setting, and a macro's body lies outside it. */
export function underAutoescape(render: Render, escapes: unknown, fn: Callable): Callable {
  if (!isTrusted(fn) || isMacro(fn)) return fn
  return function (...args) {
    const outer = render.escapesHere
    render.escapesHere = !!escapes
    try {
      return fn.apply(this, args)
    } finally {
      render.escapesHere = outer
    }
  }
}
