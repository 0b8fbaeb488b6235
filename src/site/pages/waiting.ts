// gulp runs a task in a domain, where a promise costs about as much as a small render. What is done for every
// listed page is therefore written as generators, which yield only when there is something to wait for.
import type { Steps } from '../../runtime/program.js'
import type { Awaitable } from '../options.js'

/** Runs steps to their end. The result is a promise only if they had to wait. */
export function run<Result>(steps: Steps<Result>, step = steps.next()): Awaitable<Result> {
  if (step.done) return step.value
  return Promise.resolve(step.value).then(
    (value) => run(steps, steps.next(value)),
    (thrown) => run(steps, steps.throw(thrown)),
  )
}
