import { Fault } from '../../errors/fault.js'
import type { Steps } from '../program.js'
import type { Render } from '../render.js'

export function pending(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
  )
}

export function isAsyncFunction(value: unknown): boolean {
  return (
    typeof value === 'function' &&
    (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'AsyncFunction'
  )
}

/** For a promise whose failure is reported another way. */
export function abandon(promise: PromiseLike<unknown>): void {
  if (promise instanceof Promise) promise.catch(() => {})
}

/** Lets anything through but a promise, which sync code would turn into "[object Promise]". */
export function ready<Value>(value: Value): Exclude<Value, PromiseLike<unknown>> {
  if (!pending(value)) return value as Exclude<Value, PromiseLike<unknown>>
  abandon(value)
  throw new Fault('this value is a promise. Set envOptions.async to true to have it awaited')
}

/** Goes on with `next` at once, or later if `value` is a promise. */
export function after<Value, Result>(
  value: Value | PromiseLike<Value>,
  next: (value: Value) => Result | PromiseLike<Result>,
): Result | PromiseLike<Result> {
  return pending(value) ? (value as PromiseLike<Value>).then(next) : next(value)
}

export type Callback<Value = unknown> = (error?: unknown, value?: Value) => void

/** Calls callback-style code. The result is a promise only if the callback has not been called on return. */
export function fromCallback<Value>(start: (done: Callback<Value>) => unknown): Value | Promise<Value> {
  let outcome: { error: unknown; value?: Value } | undefined
  let wake: (() => void) | undefined
  const done: Callback<Value> = (error, value) => {
    if (!outcome || (error && !outcome.error)) outcome = { error, value }
    wake?.()
  }
  const result = (): Value => {
    if (outcome!.error) throw outcome!.error
    return outcome!.value as Value
  }
  const returned = start(done)
  if (returned instanceof Promise) {
    // An async function may be registered as taking a callback, and then return or throw instead.
    returned.then(
      (value: Value) => value !== undefined && done(null, value),
      (error: unknown) => done(error || new Error('a promise was rejected without a reason')),
    )
  }
  return outcome ? result() : new Promise<void>((resolve) => (wake = resolve)).then(result)
}

/** Runs async code as far as it goes at once. The result is a promise only if it had to wait. */
export function drive<Result>(render: Render, steps: Steps<Result>): Result | Promise<Result> {
  const outside = render.depth
  const step = steps.next()
  if (step.done) return step.value
  const finished = resume(render, steps, step.value, render.depth)
  render.depth = outside
  return finished
}

async function resume<Result>(
  render: Render,
  steps: Steps<Result>,
  awaited: PromiseLike<unknown>,
  depth: number,
): Promise<Result> {
  for (;;) {
    const [hasFailed, outcome] = await new Promise<[boolean, unknown]>((resolve) => {
      const fail = (reason: unknown): void => resolve([true, reason])
      render.settings.onWait?.(fail)
      Promise.resolve(awaited).then((value) => resolve([false, value]), fail)
    })
    // Turns of an asyncAll loop run side by side, each at its own depth.
    render.depth = depth
    const step = hasFailed ? steps.throw(outcome) : steps.next(outcome)
    if (step.done) return step.value
    awaited = step.value
    depth = render.depth
  }
}

export function* settle<Value>(value: Value | PromiseLike<Value>): Steps<Value> {
  return (pending(value) ? yield value : value) as Value
}

/** Waits for all, so that nothing still runs when the first failure is thrown. */
export function* settleAll<Value>(values: (Value | PromiseLike<Value>)[]): Steps<Value[]> {
  if (!values.some(pending)) return values as Value[]
  const outcomes = (yield Promise.allSettled(values)) as PromiseSettledResult<Value>[]
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason
    return outcome.value
  })
}
