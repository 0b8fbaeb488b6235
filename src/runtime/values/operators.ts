import { Fault } from '../../errors/fault.js'
import { jinja, type Bound } from './jinja-switch.js'
import { checkListSize } from '../limits.js'
import { setMember } from './members.js'
import { ready } from '../async/promises.js'
import type { Render } from '../render.js'
import { IS_FULL } from '../target.js'
import { copySafeness, isSafe, Markup } from './safe-string.js'

export function contains(item: unknown, container: unknown, label: string): boolean {
  if (typeof container === 'string') return container.includes(`${item}`)
  if (IS_FULL && container instanceof Markup) return container.val.includes(`${item}`)
  if (Array.isArray(container)) return container.indexOf(item) >= 0
  if (container instanceof Map || container instanceof Set) return container.has(item)
  if (typeof container === 'object' && container !== null) return (item as string) in ready(container)
  const kind = container === undefined || container === null ? container : `a ${typeof container}`
  throw new Fault(`cannot look for a value in "${label}", which is ${kind}`)
}

/** `sequence[start:stop:step]`, as in Python. */
export function slice(sequence: unknown, start: Bound, stop: Bound, by: Bound): unknown {
  const step = by ?? 1
  if (
    ![start ?? 0, stop ?? 0, step].every((bound) => Number.isInteger(Number(bound))) ||
    Number(step) === 0
  ) {
    throw new Fault('a slice takes whole numbers, and its step cannot be 0')
  }
  if (jinja.length > 0) return jinja[0].slice((sequence || []) as unknown[], start, stop, Number(step))
  const isText = typeof sequence === 'string' || isSafe(sequence)
  const items = Array.from((ready(sequence) ?? []) as ArrayLike<unknown>)
  const [lowest, highest] = step < 0 ? [-1, items.length - 1] : [0, items.length]
  const clamp = (bound: Bound, otherwise: number): number =>
    bound === undefined || bound === null
      ? otherwise
      : Math.min(highest, Math.max(lowest, bound < 0 ? Number(bound) + items.length : bound))
  const end = clamp(stop, step < 0 ? lowest : highest)
  const picked: unknown[] = []
  for (let i = clamp(start, step < 0 ? highest : lowest); step < 0 ? i > end : i < end; i += Number(step)) {
    picked.push(items[i])
  }
  return isText ? copySafeness(sequence, picked.join('')) : picked
}

/** `{% set holder.key = value %}`. Functions are refused, because built-in ones are shared by all pages. */
export function assignMember(
  render: Render,
  holder: unknown,
  key: unknown,
  value: unknown,
  label: string,
): void {
  if (typeof holder !== 'object' || holder === null) {
    const kind = holder === undefined || holder === null ? holder : `a ${typeof holder}`
    throw new Fault(`cannot set a property of "${label}", which is ${kind}`)
  }
  if (Array.isArray(holder)) {
    checkListSize(render.limits, Number(key === 'length' ? value : key) - holder.length, 'growth')
  }
  render.guard?.beforeWrite(holder, [value])
  setMember(holder, key, value)
}

/** A literal list or object that the compiler has built. Each evaluation gets its own. */
export function fresh(literal: unknown): unknown {
  if (typeof literal !== 'object' || literal === null) return literal
  if (Array.isArray(literal)) return literal.map(fresh)
  const copy: Record<string, unknown> = {}
  for (const key of Object.keys(literal)) copy[key] = fresh((literal as Record<string, unknown>)[key])
  return copy
}
