// What is known of a function before it runs.
import type { Callable } from '../../runtime/calls/caller.js'

function methodsNamed(names: string): Set<unknown> {
  return new Set(
    [Array, Map, Set].flatMap(({ prototype }) =>
      names.split(' ').map((name) => Reflect.get(prototype, name) as unknown),
    ),
  )
}

/** The methods of lists, maps and sets that do nothing to the items themselves. */
export const SHALLOW_METHODS = methodsNamed(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear',
)
export const READING_METHODS = methodsNamed(
  'at concat entries flat get has includes indexOf join keys lastIndexOf slice values',
)

const known = new WeakMap<Callable, boolean>()

/** It is native code or names something that refuses a Proxy, and it might catch that refusal where nobody sees it. */
export function needsRealObjects(fn: Callable): boolean {
  let answer = known.get(fn)
  if (answer === undefined) {
    answer = /structuredClone|\bserialize\b|postMessage|\[native code\]/.test(
      Function.prototype.toString.call(fn),
    )
    known.set(fn, answer)
  }
  return answer
}
