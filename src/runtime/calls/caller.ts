import type { Limits } from '../limits.js'

export type Callable = (this: unknown, ...args: unknown[]) => unknown

/** What a built-in may ask of its `this`, which users' code can leave out: `env.filters.upper('a')`. */
export interface Caller {
  readonly limits: Limits
  /** `ranged` counts the items of the long ranges that this render has made. */
  readonly render?: { readonly used: { ranged: number } }
  /** The result differs from call to call, so the page must not come from a cache. */
  noCache?(): void
  /** A filter or test by name, ready to be called with this caller as `this`. Throws if there is none. */
  filter(name: string): Callable
  test(name: string): Callable
}
