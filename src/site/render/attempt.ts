// The one loop in which a render may start over.
import { settle } from '../../runtime/async/promises.js'
import type { Steps } from '../../runtime/program.js'
import type { Awaitable } from '../options.js'
import type { ContentReader, Job } from '../stages.js'

const hasListedOldIds = ({ listedIds, isContent }: Partial<Job>): boolean =>
  !!listedIds && !isContent && [...listedIds].some(([old, id]) => old !== id)

/**
 * Runs a render, or other code that gets a page's data, and sets back what it has changed. It runs again if it has had to
 * wait for another page's content, if it needs a real object where it got a Proxy, or if a heading that it has listed has
 * since given up its id.
 */
export function* attempt<Result>(
  job: Pick<Job, 'isolation' | 'listedIds' | 'isContent'>,
  work: () => Awaitable<Result>,
  reader?: ContentReader,
): Steps<Result> {
  const { isolation } = job
  let [allowsProxies, hasFinalIds] = [true, false]
  try {
    for (;;) {
      let outcome: { result: Result } | { thrown: unknown }
      isolation.begin(allowsProxies)
      try {
        outcome = { result: yield* settle(work()) }
      } catch (thrown) {
        outcome = { thrown }
      } finally {
        isolation.end()
      }
      if (reader?.isWaiting()) yield* reader.supply()
      else if ('thrown' in outcome) {
        if (!allowsProxies || !isolation.isRefusal(outcome.thrown)) throw outcome.thrown
        allowsProxies = false
      } else if (hasFinalIds || !hasListedOldIds(job)) return outcome.result
      else hasFinalIds = true
    }
  } finally {
    reader?.stop()
  }
}
