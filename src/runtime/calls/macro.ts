import { isAsyncMacro } from '../async/calls.js'
import type { Callable } from './caller.js'
import { trust } from './trust.js'

const toString = (): string => 'function () { [macro] }'

/** A macro that is printed must not show its compiled code, which depends on options such as `warnings`. */
export function asMacro(fn: Callable): Callable {
  fn.toString = toString
  return trust(fn)
}

export const isMacro = (fn: Callable): boolean => fn.toString === toString || isAsyncMacro(fn)
