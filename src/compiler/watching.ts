// In a watched template, `V` prints values, `J` passes on those that become text and `W` the others, and `M` marks events.
import type { EventUse, Use, ValueUse } from '../runtime/program.js'
import type * as N from '../syntax/nodes.js'
import type { Emitter } from './emitter.js'
import type { Scope } from './scope.js'
import { ELIDED, sketchOf, type Details } from './spots.js'

export const isWatched = (e: Emitter, node: N.Node): boolean =>
  e.outline !== undefined && node.typename !== 'Literal'

function addSpot<U extends Use>(e: Emitter, use: U, at: N.Node, node: N.Node, detail: Details[U]): number {
  return e.spots.push({ use, lineno: at.lineno, colno: at.colno, node, scope: e.scope, detail }) - 1
}

/** The JavaScript variable that a name means here, if it is a local one. */
const localNamed = (scope: Scope, name: string): string | undefined =>
  scope.alias(name) ?? scope.reach.find((one) => one.slot(name) !== undefined)?.slot(name)

/** The last arguments of `V` or `J`. For `a.b.c`, they let the observer find `a`. */
function whereToFind(e: Emitter, node: N.Node): string {
  let root = node
  while (root.typename === 'LookupVal') root = (root as N.LookupVal).target
  if (root.typename !== 'Symbol') return ''
  const local = root === node ? undefined : localNamed(e.scope, (root as N.Name).value)
  return local === undefined ? `,void 0,${e.scope.outer}` : `,${local}`
}

/** `code`, the value of `node`, as printed text. */
export const printedWatched = (e: Emitter, node: N.Node, code: string): string =>
  `V(c,${addSpot(e, 'print', node, sketchOf(node), null)},${code}${whereToFind(e, node)})`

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
  return use === 'print' || use === 'join' || use === 'text'
    ? `J${start}${whereToFind(e, node)})`
    : `W${start})`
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
