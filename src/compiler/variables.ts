import type { Name } from '../syntax/nodes.js'
import { quote, type Emitter } from './emitter.js'
import type { Scope } from './scope.js'
import { watchedLookUp } from './watching.js'

const JINJA_CONSTANTS = new Map([
  ['True', 'true'],
  ['False', 'false'],
  ['None', 'null'],
])

const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype))

/** Declares the current scope's variables. `values` is the JavaScript for a shared scope's first slots. */
export function openScope(e: Emitter, values?: string): string {
  const { scope } = e
  const { id, slots, isShared } = scope
  let code = ''
  scope.locals.forEach((local) => {
    const { name, variable, slot } = local
    if (variable !== undefined) code += `,${variable}`
    if (slot !== undefined && !isShared) code += `,${scope.slot(name)}`
    if (local.isBound) local.alias = variable
    if (scope.kind !== 'with' || !local.isAssigned || local.alias !== undefined) return
    const outer = scope.parent?.alias(name)
    if (outer !== undefined) code += `,${(local.alias = e.variable('a'))}=${outer}`
  })
  if (isShared && slots.length > 0) {
    const names = e.hoist(`[${slots.map(quote).join(',')}]`)
    code += `,v${id}=${values ?? `[${'void 0,'.repeat(slots.length)}]`}`
    code += `,f${id}=new ${e.call('Frame', names, `v${id}`, scope.frameBehind)}`
  }
  return code && `let ${code.slice(1)};`
}

/** Gives a parameter or a loop variable its value. `visibleIf` is a condition for setting its slot too. */
export function bindName(e: Emitter, name: string, value: string, visibleIf?: string): string {
  const alias = e.scope.local(name).alias!
  const slot = e.scope.slot(name)
  return `${alias}=${value};${slot ? `${visibleIf ? `if(${visibleIf})` : ''}${slot}=${alias};` : ''}`
}

/** Defines a macro or an import. Outside loops and call blocks, that sets it for the whole context. */
export function defineName(e: Emitter, name: string, value: string, isExported: boolean): string {
  const { scope } = e
  const local = scope.local(name)
  const alias = (local.alias = local.variable)
  if (scope.parent) return `${scope.slot(name)}=${alias}=${value};\n`
  return `c.${isExported ? 'publish' : 'set'}(${quote(name)},${alias}=${value});\n`
}

/** `written` is the place where the template itself reads the name. */
export function readName(e: Emitter, name: string, written?: Name): string {
  const alias = e.scope.alias(name)
  if (alias !== undefined) return alias
  let code = ''
  for (const scope of e.scope.reach) {
    const slot = scope.slot(name)
    if (slot !== undefined) code += `${slot}!==void 0?${slot}:`
  }
  const key = quote(name)
  // Behind a slot, the look-up hardly ever runs.
  const known = code || e.options.isPage || INHERITED.has(name) ? '' : `,c.vars[${key}]`
  const found = `${e.helper('find')}(c,${e.scope.outer},${key}${known})`
  code += written && e.outline ? watchedLookUp(e, written, found) : found
  const constant = JINJA_CONSTANTS.get(name)
  return constant === undefined ? `(${code})` : e.call('jinjaConstant', code, constant)
}

/** The JavaScript variable of a macro or import that a loop, with tag or call block around the current macro defines. */
export function definedAroundMacro(e: Emitter, name: string): string | undefined {
  if (e.scope.alias(name) !== undefined) return undefined
  for (let scope = e.scope.chain.at(-1)!.writtenIn; scope; scope = scope.parent ?? scope.writtenIn) {
    const local = scope.locals.get(name)
    if (scope.parent && local?.isDefined) return local.variable
  }
  return undefined
}

/** The scope of the loop that `loop` means here, where that is known while compiling. */
export function currentLoop(e: Emitter): Scope | undefined {
  if (e.scope.alias('loop') !== undefined) return undefined
  return e.scope.reach.find((scope) => scope.kind === 'loop' || scope.slot('loop') !== undefined)
}

/**
 * `{% set name = … %}`, where `value` is a JavaScript variable. It updates the nearest variable that is set.
 * Directly in a block, a call block or an included template it stays local, but not from a loop inside them.
 */
export function writeName(e: Emitter, name: string, value: string): string {
  const { scope } = e
  const alias = scope.alias(name)
  const own = scope.slot(name)!
  const code = alias === undefined ? '' : `${alias}=${value};`
  const writeOuter = (floor: string): string => e.call('writeOuter', scope.outer, floor, quote(name), value)
  if (scope.kind === 'root') {
    return `${code}if(f===c.floor||${own}!==void 0||!${writeOuter('c.floor')})${own}=${value};c.publish(${quote(name)},${value});`
  }
  if (scope.kind !== 'loop' && scope.kind !== 'branch') return `${code}${own}=${value};`
  let nearest = ''
  for (const outer of scope.reach) {
    const slot = outer.slot(name)
    if (slot !== undefined) nearest += `if(${slot}!==void 0)${slot}=${value};else `
    if (outer.kind === 'with' || outer.kind === 'macro') return `${code}${nearest}${own}=${value};`
  }
  return `${code}${nearest}if(!${writeOuter('null')})${own}=${value};`
}
