// V8 copies small functions into each caller that it optimises. That pays in a server, but a build is over in about
// a second, and the copying keeps its cores busy for longer than that. JavaScript cannot forbid it, but size does.
import * as helpers from '../runtime/helpers.js'

/** The helpers that most templates call. Each declares all the parameters that it reads. */
export const BUSY_HELPERS = new Set<string>([
  'block',
  'callee',
  'defineMacros',
  'find',
  'importNamed',
  'imported',
  'includeNamed',
  'leave',
  'method',
  'out',
  'publishName',
  'ready',
  'setName',
  'sized',
  'takeKeywords',
  'toItems',
  'toPairs',
  'trust',
  'unpack',
  'writeOuter',
] satisfies (keyof typeof helpers)[])

/** It never runs, and is past the 460 bytes of bytecode that V8 inlines at most. */
const BALLAST = `if(!fn)fn${'.a'.repeat(120)};`

type AnyFunction = (...args: never[]) => unknown

export const usesThis = (fn: AnyFunction): boolean => /\bthis\b/.test(String(fn))

const wrappers = new Map<AnyFunction, AnyFunction[]>()
let made = 0

/** `fn`, for calls with `count` arguments, in a form that V8 calls and does not copy. */
export function outOfLine(fn: AnyFunction, count = fn.length): AnyFunction {
  const byCount = wrappers.get(fn) ?? []
  wrappers.set(fn, byCount)
  if (byCount[count] === undefined) {
    const parameters = Array.from({ length: count }, (_, index) => `a${index}`)
    // V8 shares what it learns between functions of the same source, so each gets a name of its own.
    const name = `outOfLine${made++}`
    const call = usesThis(fn) ? `fn.call(this,${parameters})` : `fn(${parameters})`
    const body = `"use strict";return(function ${name}(${parameters}){${BALLAST}return ${call}})`
    byCount[count] = new Function('fn', body)(fn) as AnyFunction
  }
  return byCount[count]
}

const buildHelpers: Record<string, unknown> = { ...helpers }

/** The helpers for a build's code. A wrapper is made when code first names it in `used`. */
export function helpersForBuild(used: Set<string>): object {
  for (const name of used) {
    const helper = helpers[name as keyof typeof helpers]
    if (buildHelpers[name] === helper && BUSY_HELPERS.has(name))
      buildHelpers[name] = outOfLine(helper as AnyFunction)
  }
  return buildHelpers
}
