// Each function here gives compiled code something to call with the context as `this`.
import { Fault } from '../errors/fault.js'
import type { Callable } from './caller.js'
import type { Context } from './context.js'
import type { Frame } from './frame.js'
import { jinja } from './jinja-switch.js'
import { isKeywords, type Keywords } from './keywords.js'
import { checkListSize, checkTextSize, pastLimit } from './limits.js'
import { setMember } from './members.js'
import { memberMisspelling, variableMisspelling } from './misspelling.js'
import type { Steps } from './program.js'
import { abandon, drive, fromCallback, pending, ready } from './promises.js'
import type { Render } from './render.js'
import { IS_FULL } from './target.js'

export const TRUSTED = Symbol.for('gulp-njk.trusted')
const STEPS = /* @__PURE__ */ Symbol('steps')

type MacroSteps = (...args: unknown[]) => Steps<unknown>
type Marked = Callable & { [TRUSTED]?: true; [STEPS]?: MacroSteps }

/** Marks a built-in or a macro: it changes no data behind the guard's back, so it is called directly. */
export function trust<Fn extends Marked>(fn: Fn): Fn {
  // @outOfLine in builds
  fn[TRUSTED] = true
  return fn
}

export function isTrusted(fn: unknown): fn is Callable {
  return typeof fn === 'function' && (fn as Marked)[TRUSTED] === true
}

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

export function* callAndWait(context: Context, fn: Marked, args: unknown[]): Steps<unknown> {
  const steps = fn[STEPS]
  if (steps !== undefined) return yield* steps(...args)
  const result = fn.apply(context, args)
  return pending(result) ? yield result : result
}

export function checkDepth(render: Render, name: string): void {
  if (render.depth >= render.limits.depth) {
    throw pastLimit(render.limits, 'depth', `the depth of includes and calls at "${name}"`)
  }
}

function guarded(context: Context, fn: Callable): Callable {
  const { guard, settings } = context.render
  if (!IS_FULL || guard === undefined) return fn
  return (...args) => {
    settings.observer?.userCode?.()
    for (const arg of args) guard.expose(arg)
    return fn.apply(context, args)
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

function notCallable(value: unknown, label: string): string {
  ready(value)
  const kind = value === undefined || value === null ? value : `of type ${typeof value}`
  return `cannot call "${label}", which is ${kind}`
}

export function callee(context: Context, fn: unknown, label: string, outer: Frame | null): Callable {
  // @outOfLine in builds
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
  // @outOfLine in builds
  if (isTrusted(fn)) return callee(context, fn, label, null)
  const found = jinja[0]?.method(holder, key, fn) ?? (typeof fn === 'function' ? (fn as Callable) : undefined)
  if (found !== undefined) return bind(context.render, holder, found)
  ready(holder)
  throw new Fault(notCallable(fn, label), fn === undefined ? memberMisspelling(holder, key) : undefined)
}

function bind(render: Render, holder: unknown, fn: Callable): Callable {
  const { limits } = render
  return (...args) => {
    if (IS_FULL) {
      render.settings.observer?.userCode?.(fn)
      render.guard?.beforeMethod(holder, fn, args)
    }
    const result = fn.apply(holder, args)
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
