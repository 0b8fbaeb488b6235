// In a watched template, `V` prints values, `J` passes on those that become text and `W` the others, and `M` marks events.
import type { EventUse, Use, ValueUse } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'
import { wordOf } from './conditions.js'
import type { Emitter } from './emitter.js'
import { labelOf } from './labels.js'
import { baseOf, hasConstantKey, inputOf, lastResortOf, namesOf } from './origins.js'
import type { Scope } from './scope.js'
import type { Details, Spot } from './spots.js'
import { isOnlyTested } from './vocabulary.js'

export const isWatched = (e: Emitter, node: N.Node): boolean =>
  e.outline !== undefined && node.typename !== 'Literal'

const NO_NAMES = ['']

/** `node` is the expression of the value, where a message may name that. */
function addSpot<U extends Use>(e: Emitter, use: U, at: N.Node, detail: Details[U], node?: N.Node): number {
  const label = node ? labelOf(node) : ''
  const resort = node && lastResortOf(node)
  return (
    e.spots.push({
      use,
      lineno: at.lineno,
      colno: at.colno,
      label,
      resort: resort && resort !== node ? labelOf(resort) : label,
      names: resort ? namesOf(resort) : NO_NAMES,
      scope: e.scope.outline,
      detail,
      isPrinted: false,
      attribute: '',
      quote: '',
      mayBeDefault: use === 'print' && mayBeEmptyDefault(e, node!, resort!),
    }) - 1
  )
}

function mayBeEmptyDefault(e: Emitter, node: N.Node, resort: N.Node): boolean {
  if (N.isName(resort)) return !!e.clues?.emptyDefaults.includes(resort.value)
  return resort.typename === 'Literal' && node.typename !== 'InlineIf'
}

/** The JavaScript variable that a name means here, if it is a local one. */
const localNamed = (scope: Scope, name: string): string | undefined =>
  scope.alias(name) ?? scope.reach.find((one) => one.slot(name) !== undefined)?.slot(name)

/** The last arguments of a watcher. For `a.b.c` they let the observer find `a`, and for `a[0].b` they give `a[0]`. */
function whereToFind(e: Emitter, node: N.Node): string {
  const origin = lastResortOf(node)
  const base = baseOf(origin)
  if (base.typename !== 'Symbol') return origin === node && base !== node ? ',u' : ''
  const local = base === origin ? undefined : localNamed(e.scope, (base as N.Name).value)
  return local === undefined ? `,void 0,${e.scope.outer}` : `,${local}`
}

/** Keeps `holder`, the value that `node` takes a key of, if the observer could not find it by a name. */
export function watchedHolder(e: Emitter, node: N.LookupVal, holder: string): string {
  const { target } = node
  const isNameless =
    e.outline && target.typename !== 'Symbol' && !hasConstantKey(target) && hasConstantKey(node)
  return isNameless ? `(u=${holder})` : holder
}

/** `code`, the value of `node`, as printed text. Its place is that of its filters' input, so that a mistake has one. */
export function printedWatched(e: Emitter, node: N.Node, code: string): string {
  const spot = addSpot(e, 'print', inputOf(node), null, node)
  return `V(c,${e.fn.sheet},${e.fn.buffer},${spot},${code}${whereToFind(e, node)})`
}

/** Compiles a `{{ … }}`, and says of its spots that their values go into it. */
export function watchedOutput(e: Emitter, node: N.Node, compile: () => string): string {
  if (!e.outline) return compile()
  e.printed = inputOf(node)
  e.firstPrintedSpot = e.spots.length
  const code = compile()
  const opening = e.clues!.openings.get(node)
  for (let i = e.firstPrintedSpot; i < e.spots.length; i++) {
    const spot = e.spots[i] as Spot
    spot.isPrinted = true
    if (opening) [, spot.attribute, spot.quote] = opening
  }
  return code
}

/** Makes `code`, the value of `node`, known to the render's observer whenever it is unusual. */
export function watched<U extends ValueUse>(
  e: Emitter,
  use: U,
  node: N.Node,
  code: string,
  detail: Details[U],
): string {
  if (!isWatched(e, node)) return code
  const start = `(c,${addSpot(e, use, node, detail, node)},${code}`
  if (use === 'print' || use === 'join' || use === 'text') return `J${start}${whereToFind(e, node)})`
  return `W${start}${use === 'input' ? whereToFind(e, node) : ''})`
}

/** Watches a variable or a key in a condition, unless the template has another use for it, such as to print it. */
export function watchedIfTested(e: Emitter, node: N.Node, code: string): string {
  if (!e.clues?.tested.has(node)) return code
  const word = wordOf(node)!
  return isOnlyTested(e.outline!.vocabulary, word) ? watched(e, 'condition', node, code, word) : code
}

/** `code` looks for a name beyond the local variables. */
export function watchedLookUp(e: Emitter, node: N.Name, code: string): string {
  const { scope } = e
  const name = node.value
  if (scope.has(name)) return scope.mayBeUnset(name) ? watched(e, 'outer', node, code, null) : code
  const { reads } = e.outline!
  if (!reads.get(name)?.push(node)) reads.set(name, [node])
  return code
}

/** Reports the `template` of an include for each local variable that a `set` has left undefined. */
export function watchedUnset(e: Emitter, node: N.Include, template: string): string {
  const { scope } = e
  let code = ''
  for (const name of e.outline ? new Set(scope.names()) : []) {
    if (!scope.mayBeUnset(name)) continue
    const isUnset = scope.reach.flatMap((one) => one.slot(name) ?? []).map((slot) => `${slot}===void 0&&`)
    code += `${isUnset.join('')}W(c,${addSpot(e, 'unset', node, name)},${template},void 0,${scope.outer});`
  }
  return code
}

/** Makes `code` known every time. */
export function marked<U extends EventUse>(
  e: Emitter,
  use: U,
  node: N.Node,
  code: string,
  detail: Details[U],
): string {
  return e.outline ? `M(c,${addSpot(e, use, node, detail)},${code})` : code
}
