// In a watched template, values pass through `W` on their way to be printed, joined, filtered and so on.
import type { Use } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'
import type { Emitter } from './emitter.js'
import { readName } from './variables.js'

/** Makes `code`, the value of `node`, known to the render's observer whenever it is unusual. */
export function watched(e: Emitter, use: Use, node: N.Node, owner: N.Node, code: string): string {
  if (!e.options.isWatched || node.typename === 'Literal') return code
  const { scope } = e
  const start = `W(c,${e.spots.push({ use, node, owner, scope }) - 1},`
  if (node.typename === 'Symbol') return `${start}${code},${scope.outer})`
  const root = rootOf(node)
  if (root === undefined) return `${start}${code})`
  const first = readName(e, root.value)
  // A look-up can be observed, so the start of `a.b.c` is read again only if that has come to nothing.
  return first.includes('(')
    ? `${start}t=${code},${scope.outer},t===void 0?${first}:0)`
    : `${start}${code},null,${first})`
}

/** The `a` of `a.b.c`. */
function rootOf(node: N.Node): N.Name | undefined {
  let root = node
  while (root.typename === 'LookupVal') root = (root as N.LookupVal).target
  return N.isName(root) ? root : undefined
}
