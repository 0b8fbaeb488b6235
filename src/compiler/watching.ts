// In a watched template, `V` prints values, `W` passes on those that are joined, filtered and so on, and `M` marks events.
import type { EventUse, Use, ValueUse } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'
import type { Emitter } from './emitter.js'
import { sketchOf, type Details } from './spots.js'
import { localNamed } from './variables.js'

export const isWatched = (e: Emitter, node: N.Node): boolean =>
  !!e.options.isWatched && node.typename !== 'Literal'

function addSpot<U extends Use>(e: Emitter, use: U, node: N.Node, detail: Details[U]): number {
  const { lineno, colno } = node
  return e.spots.push({ use, lineno, colno, node: sketchOf(node), scope: e.scope, detail }) - 1
}

/** The last arguments of `W` or `V`. For `a.b.c`, they let the observer find `a`. */
function whereToFind(e: Emitter, node: N.Node): string {
  let root = node
  while (root.typename === 'LookupVal') root = (root as N.LookupVal).target
  if (!N.isName(root)) return ''
  const local = root === node ? undefined : localNamed(e, root.value)
  return local === undefined ? `,${e.scope.outer}` : `,null,${local}`
}

/** `code`, the value of `node`, as printed text. */
export const printedWatched = (e: Emitter, node: N.Node, code: string): string =>
  `V(c,${addSpot(e, 'print', node, null)},${code}${whereToFind(e, node)})`

/** Makes `code`, the value of `node`, known to the render's observer whenever it is unusual. */
export function watched<U extends ValueUse>(
  e: Emitter,
  use: U,
  node: N.Node,
  code: string,
  detail: Details[U],
): string {
  if (!isWatched(e, node)) return code
  const becomesText = use === 'print' || use === 'join' || use === 'text'
  return `W(c,${addSpot(e, use, node, detail)},${code}${becomesText ? whereToFind(e, node) : ''})`
}

/** Makes it known every time. */
export function marked<U extends EventUse>(
  e: Emitter,
  use: U,
  node: N.Node,
  code: string,
  detail: Details[U],
): string {
  return e.options.isWatched ? `M(c,${addSpot(e, use, node, detail)},${code})` : code
}
