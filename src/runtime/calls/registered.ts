// Filters and tests by name, ready to be called with the context as `this`.
import { Fault } from '../../errors/fault.js'
import type { Callable } from './caller.js'
import { fromCallback, ready } from '../async/promises.js'
import type { Guard } from '../program.js'
import type { Render } from '../render.js'
import { IS_FULL } from '../target.js'
import { isTrusted } from './trust.js'

interface Context {
  readonly render: Render
}

/** A guard that may give users' code a stand-in for a value. */
export interface CallGuard extends Guard {
  lend(value: unknown): unknown
  lendAll(fn: Callable, values: unknown[]): unknown[]
  /** The value that a result stands in for, or else the result. */
  takeBack(result: unknown): unknown
  /** Gives the method's `this`, and puts stand-ins into `args`. */
  beforeMethod(holder: unknown, method: Callable, args: unknown[]): unknown
}

/** A function of the user's, which announces itself and its arguments before it runs. */
export function guarded(context: Context, fn: Callable): Callable {
  const { guard, settings } = context.render
  if (!IS_FULL || guard === undefined) return fn
  return (...args) => {
    settings.observer?.userCode?.()
    const lender = guard as CallGuard
    return lender.takeBack(fn.apply(context, lender.lendAll(fn, args)))
  }
}

export function lookUp(kind: string, table: Record<string, unknown>, name: string): unknown {
  if (Object.hasOwn(table, name) && table[name] !== undefined) return table[name]
  throw new Fault(`${kind} not found: ${name}`, IS_FULL && { word: name, known: Object.keys(table) })
}

export function filter(context: Context, fn: unknown, name: string): Callable {
  if (isTrusted(fn)) return fn
  const { host } = context.render
  const found = guarded(context, lookUp('filter', host.filters, name) as Callable)
  if (!host.asyncFilters.includes(name)) return found
  return (...args) => fromCallback((done) => found.call(context, ...args, done))
}

export function test(context: Context, fn: unknown, name: string): Callable {
  if (isTrusted(fn)) return fn
  const found = guarded(context, lookUp('test', context.render.host.tests, name) as Callable)
  return context.render.isAsync ? found : (...args) => ready(found.apply(context, args))
}
