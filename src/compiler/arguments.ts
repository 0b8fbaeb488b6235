import * as N from '../syntax/nodes.js'
import { quote, type Emitter } from './emitter.js'
import { compileUsed, compileValue } from './expressions.js'
import { labelOf } from './labels.js'

export const SPREAD = '...'

export function compileSpread(e: Emitter, helper: 'spreadItems' | 'spreadMembers', node: N.Node): string {
  return SPREAD + e.call(helper, compileUsed(e, node), quote(labelOf(node)), e.site(node))
}

/** It stands for any number of arguments. Keywords that all come from `**object` may be none. */
export function isSpread(node: N.Node): boolean {
  if (!(node instanceof N.KeywordArgs)) return node instanceof N.Spread
  return node.children.length > 0 && node.children.every((pair) => pair instanceof N.SpreadPair)
}

/** The JavaScript for each argument. One that `isSpread` starts with `SPREAD`. */
export function compileArguments(e: Emitter, nodes: N.Node[]): string[] {
  return nodes.map((node) => {
    if (node instanceof N.Spread) return compileSpread(e, 'spreadItems', node.target)
    const code = compileValue(e, node)
    return isSpread(node) ? SPREAD + e.call('keywordsIfAny', code) : code
  })
}
