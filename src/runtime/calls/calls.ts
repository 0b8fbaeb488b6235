// Each function here gives compiled code something to call with the context as `this`.
import { Fault } from '../../errors/fault.js'
import { ready } from '../async/promises.js'
import { checkListSize, checkTextSize, pastLimit } from '../limits.js'
import type { Render } from '../render.js'
import { IS_FULL } from '../target.js'
import type { Context } from '../templates/context.js'
import type { Frame } from '../templates/frame.js'
import { memberMisspelling, variableMisspelling } from '../templates/misspelling.js'
import { jinja } from '../values/jinja-switch.js'
import { setMember } from '../values/members.js'
import type { Callable } from './caller.js'
import { isKeywords, type Keywords } from './keywords.js'
import { guarded } from './registered.js'
import { isTrusted, trust } from './trust.js'

export function checkDepth(render: Render, name: string): void {
  if (render.depth >= render.limits.depth) {
    throw pastLimit(render.limits, 'depth', `the depth of includes and calls at "${name}"`)
  }
}

function notCallable(value: unknown, label: string): string {
  ready(value)
  const kind = value === undefined || value === null ? value : `of type ${typeof value}`
  return `cannot call "${label}", which is ${kind}`
}

export function callee(context: Context, fn: unknown, label: string, outer: Frame | null): Callable {
  if (isTrusted(fn)) {
    checkDepth(context.render, label)
    return fn
  }
  if (typeof fn === 'function') return guarded(context, fn as Callable)
  if (label === 'caller' && fn === undefined) throw new Fault('cannot call "caller" without a call block')
  throw new Fault(
    notCallable(fn, label) + (IS_FULL || fn !== undefined ? '' : '. Is it imported?'),
    fn === undefined ? variableMisspelling(context, outer, label, true) : undefined,
  )
}

export function method(context: Context, holder: unknown, fn: unknown, key: string, label: string): Callable {
  if (isTrusted(fn)) return callee(context, fn, label, null)
  const found = jinja[0]?.method(holder, key, fn) ?? (typeof fn === 'function' ? (fn as Callable) : undefined)
  if (found !== undefined) return bind(context.render, holder, found)
  ready(holder)
  throw new Fault(notCallable(fn, label), fn === undefined ? memberMisspelling(holder, key) : undefined)
}

function bind(render: Render, holder: unknown, fn: Callable): Callable {
  const { limits } = render
  return (...args) => {
    if (IS_FULL) render.settings.observer?.userCode?.(fn)
    const guard = IS_FULL && render.guard
    const result = guard
      ? guard.takeBack(fn.apply(guard.beforeMethod(holder, fn, args), args))
      : fn.apply(holder, args)
    if (typeof result === 'string') checkTextSize(limits, result.length)
    else if (Array.isArray(result) && Array.isArray(holder) && result.length > holder.length) {
      checkListSize(limits, result.length)
    }
    return result
  }
}

/** A member that is stored or passed on. A method stays tied to its object. */
export function held(render: Render, holder: unknown, member: unknown): unknown {
  return typeof member !== 'function' || isTrusted(member) ? member : bind(render, holder, member as Callable)
}

export function given(keywords: Keywords | undefined, name: string): boolean {
  return keywords !== undefined && Object.hasOwn(keywords, name)
}

const makeObject = /* @__PURE__ */ trust((...parts: unknown[]) => {
  const made = {}
  for (const part of parts) {
    const pairs = Array.isArray(part) ? (part as [unknown, unknown][]) : Object.entries(part ?? {})
    for (const [key, value] of pairs)
      if (key !== '__keywords' || !isKeywords(part)) setMember(made, key, value)
  }
  return made
})

/** `namespace()` and `dict()`, unless the user has a function of that name. */
export function objectMaker(own: unknown): unknown {
  return typeof own === 'function' ? own : makeObject
}
