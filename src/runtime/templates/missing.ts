import { Fault } from '../../errors/fault.js'
import type { Context } from './context.js'
import type { Frame } from './frame.js'
import { getMember } from '../values/members.js'
import { memberMisspelling, variableMisspelling } from './misspelling.js'

/**
 * Refuses a missing value. For `a.b.c`, `path` holds the names and `root` the value of `a`,
 * so that the error can say which step failed.
 */
export function refuseMissing(
  context: Context,
  outer: Frame | null,
  value: null | undefined,
  label: string,
  path: string[],
  root: unknown,
): never {
  const reason = `"${label}" is ${value}`
  if (value === null || path.length === 0) throw new Fault(reason)
  let holder: unknown
  let step = 0
  for (
    let current = root;
    current !== undefined && current !== null;
    current = getMember(holder, path[step])
  ) {
    holder = current
    if (++step === path.length) throw new Fault(reason)
  }
  const detail = step < path.length - 1 ? `, as "${path.slice(0, step + 1).join('.')}" has no value` : ''
  const misspelling =
    step === 0 ? variableMisspelling(context, outer, path[0]) : memberMisspelling(holder, path[step])
  throw new Fault(reason + detail, misspelling)
}
