const known = new WeakMap<object, boolean>()

/** Real private fields, and the WeakMaps that stand for them by hand or after a compiler. */
const PRIVATE_STATE = /this\.#|\.set\(this,|[pP]rivate\w*\(this,/

/** It has private fields, or comes from a built-in class such as Date. Its methods fail on anything but itself. */
export function hasHiddenState(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null
  if (prototype === null || prototype === Object.prototype) return false
  return (
    /#\w|\[native code\]/.test(String(prototype.constructor)) ||
    hasPrivateFields(instance) ||
    hasHiddenState(prototype)
  )
}

/** Its class keeps state that cannot be seen from outside, and so neither compared nor set back. */
export function hasPrivateFields(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null
  if (prototype === null) return false
  let answer = known.get(prototype)
  if (answer === undefined) {
    answer = PRIVATE_STATE.test(String(prototype.constructor)) || hasPrivateFields(prototype)
    known.set(prototype, answer)
  }
  return answer
}
