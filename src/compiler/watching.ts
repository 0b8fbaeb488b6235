// In a watched template, `V` prints values, `J` passes on those that become text and `W` the others, and `M` marks events.
import type { EventUse, Use, ValueUse } from '../runtime/program.js'
import type * as N from '../syntax/nodes.js'
import { wordOf } from './conditions.js'
import type { Emitter } from './emitter.js'
import { baseOf, hasConstantKey, inputOf, lastResortOf } from './origins.js'
import type { Scope } from './scope.js'
import { ELIDED, sketchOf, type Details, type Spot } from './spots.js'
import { isOnlyTested } from './vocabulary.js'

export const isWatched = (e: Emitter, node: N.Node): boolean =>
  e.outline !== undefined && node.typename !== 'Literal'

function addSpot<U extends Use>(e: Emitter, use: U, at: N.Node, node: N.Node, detail: Details[U]): number {
  return (
    e.spots.push({
      use,
      lineno: at.lineno,
      colno: at.colno,
      node,
      scope: e.scope,
      detail,
      isPrinted: false,
      attribute: '',
      quote: '',
    }) - 1
  )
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
export const printedWatched = (e: Emitter, node: N.Node, code: string): string =>
  `V(c,${e.fn.sheet},${e.fn.buffer},${addSpot(e, 'print', inputOf(node), sketchOf(node), null)},${code}${whereToFind(e, node)})`

/** Compiles a `{{ … }}`, and says of its spots that their values go into it. */
export function watchedOutput(e: Emitter, node: N.Node, compile: () => string): string {
  if (!e.outline) return compile()
  e.printed = inputOf(node)
  e.firstPrintedSpot = e.spots.length
  const code = compile()
  const opening = e.outline.vocabulary.openings.get(node)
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
  const start = `(c,${addSpot(e, use, node, sketchOf(node), detail)},${code}`
  if (use === 'print' || use === 'join' || use === 'text') return `J${start}${whereToFind(e, node)})`
  return `W${start}${use === 'input' ? whereToFind(e, node) : ''})`
}

/** Watches a variable or a key in a condition, unless the template has another use for it, such as to print it. */
export function watchedIfTested(e: Emitter, node: N.Node, code: string): string {
  const vocabulary = e.outline?.vocabulary
  const isFlag = vocabulary?.tested.has(node) && isOnlyTested(vocabulary, wordOf(node)!)
  return isFlag ? watched(e, 'condition', node, code, null) : code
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
    code += `${isUnset.join('')}W(c,${addSpot(e, 'unset', node, ELIDED, name)},${template},void 0,${scope.outer});`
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
  return e.outline ? `M(c,${addSpot(e, use, node, ELIDED, detail)},${code})` : code
}
