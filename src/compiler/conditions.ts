// The variables and keys of which a condition asks only whether they are true.
import * as N from '../syntax/nodes.js'

/** A variable as `show`, and a key of any object as `.show`. */
export function wordOf(node: N.Node): string | undefined {
  if (N.isName(node)) return node.value
  if (node.typename !== 'LookupVal' || N.isName((node as N.LookupVal).target, 'loop')) return undefined
  const key = N.constantKey(node as N.LookupVal)
  return key === undefined ? undefined : `.${key}`
}

function operandsOf(node: N.Node): N.Node[] | undefined {
  switch (node.typename) {
    case 'And':
    case 'Or':
      return [(node as N.BinOp).left, (node as N.BinOp).right]
    case 'Not':
      return [(node as N.Not).target]
    case 'Group':
      return (node as N.Group).children.slice(-1)
    case 'Filter':
      return ['default', 'd'].includes(N.filterName(node).value)
        ? (node as N.Filter).args.children.slice(0, 1)
        : []
    default:
      return undefined
  }
}

/** In `a.b and not (c or d == 1)`, these are `a.b`, `c` and the comparison. */
export function partsOf(condition: N.Node): N.Node[] {
  const parts: N.Node[] = []
  const nodes = [condition]
  for (const node of nodes) {
    const operands = operandsOf(node)
    if (operands) nodes.push(...operands)
    else parts.push(node)
  }
  return parts
}

/** The key of `selectattr("a.b")` or `rejectattr("a.b")` with no test. `args` are those after the input. */
export function keyTestedBy(filter: string, args: readonly N.Node[]): string | undefined {
  if ((filter !== 'selectattr' && filter !== 'rejectattr') || args.length !== 1) return undefined
  const { typename, value } = args[0] as N.Literal
  return typename === 'Literal' && typeof value === 'string' ? value : undefined
}

export const wordOfKey = (key: string): string => `.${key.split('.').at(-1)}`
