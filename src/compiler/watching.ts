// In a watched template, values pass through `W` on their way to be joined, filtered and so on, and `V` prints them.
import type { Use } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'
import type { Emitter } from './emitter.js'
import { localNamed } from './variables.js'

/** The arguments of `W` or `V`. For `a.b.c`, they let the observer find `a`. */
export function watchedArguments(e: Emitter, use: Use, node: N.Node, owner: N.Node, code: string): string {
  const { scope } = e
  const start = `c,${e.spots.push({ use, node, owner, scope }) - 1},${code}`
  let root = node
  while (root.typename === 'LookupVal') root = (root as N.LookupVal).target
  if (!N.isName(root) || (use !== 'print' && use !== 'join' && use !== 'text')) return start
  const local = root === node ? undefined : localNamed(e, root.value)
  return local === undefined ? `${start},${scope.outer}` : `${start},null,${local}`
}

export const isWatched = (e: Emitter, node: N.Node): boolean =>
  !!e.options.isWatched && node.typename !== 'Literal'

/** Makes `code`, the value of `node`, known to the render's observer whenever it is unusual. */
export function watched(e: Emitter, use: Use, node: N.Node, owner: N.Node, code: string): string {
  return isWatched(e, node) ? `W(${watchedArguments(e, use, node, owner, code)})` : code
}
