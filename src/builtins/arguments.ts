import type { Caller } from '../runtime/calls/caller.js'
import { isKeywords } from '../runtime/calls/keywords.js'
import { DEFAULT_LIMITS, type Limits } from '../runtime/limits.js'
import { IS_FULL } from '../runtime/target.js'

/** The limits of a built-in's `this`, which is anything at all when a user's code makes the call. */
export function limitsOf(self: unknown): Limits {
  const limits = (self as Partial<Caller> | null | undefined)?.limits
  return typeof limits === 'object' && limits?.outputSize !== undefined ? limits : DEFAULT_LIMITS
}

/** Says that a built-in's result differs from call to call. */
export function varies(self: unknown): void {
  if (IS_FULL) (self as Partial<Caller> | null | undefined)?.noCache?.()
}

/**
 * Moves keyword arguments to the positions of `names`. A positional argument wins.
 *
 * Keywords with none of these names stay where they are, as one truthy argument: that is what makes
 * `indent(2, indentfirst=true)` work in Nunjucks.
 */
export function byPosition(names: string[], args: unknown[]): unknown[] {
  const at = args.findIndex(isKeywords)
  if (at < 0) return args
  const keywords = args[at] as Record<string, unknown>
  if (!names.some((name) => name in keywords)) return args
  return names.map((name, index) => (index < at ? args[index] : keywords[name]))
}

/** Like `byPosition`, but keywords with other names are dropped. */
export function byKnownPosition(names: string[], args: unknown[]): unknown[] {
  return byPosition(names, args).map((value) => (isKeywords(value) ? undefined : value))
}
