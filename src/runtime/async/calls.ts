import { Fault } from '../../errors/fault.js'
import type { Callable } from '../calls/caller.js'
import type { Steps } from '../program.js'
import { abandon, drive, pending } from './promises.js'
import type { Render } from '../render.js'
import { trust } from '../calls/trust.js'

const STEPS = /* @__PURE__ */ Symbol('steps')

type MacroSteps = (...args: unknown[]) => Steps<unknown>
type Marked = Callable & { [STEPS]?: MacroSteps }

/** A macro of async code. Called from JavaScript, it returns a promise only if it has to wait. */
export function asyncMacro(render: Render, steps: MacroSteps): Callable {
  const macro: Marked = trust((...args: unknown[]) => {
    const result = drive(render, steps(...args))
    if (!pending(result)) return result
    const toString = (): never => {
      abandon(result)
      throw new Fault('a function has called a macro or call block that is async, and must await its result')
    }
    return Object.assign(result, { toString })
  })
  macro[STEPS] = steps
  return macro
}

export const isAsyncMacro = (fn: Callable): boolean => STEPS in fn

export function* callAndWait(context: object, fn: Marked, args: unknown[]): Steps<unknown> {
  const steps = fn[STEPS]
  if (steps !== undefined) return yield* steps(...args)
  const result = fn.apply(context, args)
  return pending(result) ? yield result : result
}
