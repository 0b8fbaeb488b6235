// Where the value of a watched expression has come from.
import * as N from '../syntax/nodes.js'

/** The part that an expression falls back on. If the whole is undefined, that part is most likely the reason. */
export function lastResortOf(node: N.Node): N.Node {
  switch (node.typename) {
    case 'Or':
      return lastResortOf((node as N.BinOp).right)
    case 'InlineIf': {
      const { body, else_ } = node as N.InlineIf
      return lastResortOf(else_ && else_.typename !== 'Literal' ? else_ : body)
    }
    case 'Group':
      return lastResortOf((node as N.Group).children.at(-1) ?? new N.Node())
    case 'Filter': {
      const standIn = (node as N.Filter).args.children[1]
      return standIn && ['default', 'd'].includes(N.filterName(node).value) ? lastResortOf(standIn) : node
    }
    default:
      return node
  }
}

export const hasConstantKey = (node: N.Node): node is N.LookupVal =>
  node.typename === 'LookupVal' && N.constantKey(node as N.LookupVal) !== undefined

/** What is left without the keys that are written out at its end: `a` of `a.b.c`, and `a[0]` of `a[0].b`. */
export function baseOf(node: N.Node): N.Node {
  let base = node
  while (hasConstantKey(base)) base = base.target
  return base
}

/** The variable and the keys of `a.b.c`. `a[0].b` starts from no variable, and has empty text in its place. */
export function namesOf(node: N.Node): string[] {
  const names: string[] = []
  let base = node
  for (; hasConstantKey(base); base = base.target) names.push(N.constantKey(base)!)
  names.push(N.isName(base) ? base.value : '')
  return names.reverse()
}

/** The input of a run of filters. */
export function inputOf(node: N.Node): N.Node {
  let input = node
  while (input.typename === 'Filter') input = (input as N.Filter).args.children[0]
  return input
}
