import type { Callable } from '../calls/caller.js'

export type Bound = number | null | undefined

export interface JinjaCompat {
  method(holder: unknown, name: string, member: unknown): Callable | undefined
  slice(items: ArrayLike<unknown>, start: Bound, stop: Bound, step: number): unknown[]
}

/** One entry for each `installJinjaCompat()` in force. As in Nunjucks, it holds for the whole process. */
export const jinja: JinjaCompat[] = []

/** `True`, `False` or `None`, where no variable has that name. */
export function jinjaConstant(variable: unknown, constant: unknown): unknown {
  return variable === undefined && jinja.length > 0 ? constant : variable
}
