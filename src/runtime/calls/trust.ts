import type { Callable } from './caller.js'

export const TRUSTED = Symbol.for('gulp-njk.trusted')

type Marked = Callable & { [TRUSTED]?: true }

/** Marks a built-in or a macro: it changes no data behind the guard's back, so it is called directly. */
export function trust<Fn extends Marked>(fn: Fn): Fn {
  fn[TRUSTED] = true
  return fn
}

export function isTrusted(fn: unknown): fn is Callable {
  return typeof fn === 'function' && (fn as Marked)[TRUSTED] === true
}
