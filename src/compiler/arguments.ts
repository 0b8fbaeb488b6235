import * as N from '../syntax/nodes.js'
import { quote, type Emitter } from './emitter.js'
import { compileUsed, compileValue } from './expressions.js'
import { labelOf } from './labels.js'

export const SPREAD = '...'

export function compileSpread(e: Emitter, helper: 'spreadItems' | 'spreadMembers', node: N.Node): string {
  return SPREAD + e.call(helper, compileUsed(e, node), quote(labelOf(node)), e.site(node))
}

/** The JavaScript for each argument. One that stands for any number of them starts with `SPREAD`. */
export function compileArguments(e: Emitter, nodes: N.Node[]): string[] {
  return nodes.map((node) => {
    if (node instanceof N.Spread) return compileSpread(e, 'spreadItems', node.target)
    const code = compileValue(e, node)
    const mayBeEmpty =
      node instanceof N.KeywordArgs && node.children.every((pair) => pair instanceof N.SpreadPair)
    return mayBeEmpty && node.children.length > 0 ? SPREAD + e.call('keywordsIfAny', code) : code
  })
}
