// What is kept of each watched place. It leaves out bodies and the arguments of calls, so that the tree can be freed.
import type { Spot as RuntimeSpot, Use } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'
import type { Position } from '../syntax/tokens.js'
import type { Scope } from './scope.js'

export interface AppliedFilter extends Position {
  name: string
  /** Those that follow the input. */
  args: N.Node[]
}

/** What a spot says of the tag, filter or operator that uses its value. */
export interface Details extends Record<Use, unknown> {
  print: null
  /** The whole run of `~` or `+`, and the operand. */
  join: { operator: N.Node; operand: N.Node }
  text: AppliedFilter
  filter: AppliedFilter
  input: null
  condition: null
  /** The name of its variable. */
  loop: string
  set: Position & { names: string[] }
  capture: null
  outer: null
  /** The name of the variable. */
  unset: string
  /** The keys of the keyword arguments that are written out, if it has any. */
  call: N.Name[] | null
  include: { withoutContext: boolean }
  extend: null
  keywords: { macro: string; parameters: string[] }
}

/** Its position is that of the value. */
export interface Spot<U extends Use = Use> extends RuntimeSpot, Position {
  use: U
  /** As much of the value's syntax as its label shows. */
  node: N.Node
  scope: Scope
  detail: Details[U]
  /** Its value goes into the print that finishes next. */
  isPrinted: boolean
  /** The name of the attribute that `quote` belongs to. */
  attribute: string
}

export const ELIDED = new N.Node()
const ELIDED_ARGUMENTS = new N.NodeList(0, 0, [ELIDED])
const BULKY = new Set(['Capture', 'Macro', 'Caller', 'Dict', 'Array'])

export function sketchOf(node: N.Node): N.Node {
  const { typename } = node
  if (typename !== 'FunCall' && typename !== 'Filter') return BULKY.has(typename) ? ELIDED : node
  const { name, args } = node as N.FunCall
  if (typename === 'FunCall')
    return args.children.length === 0 ? node : new N.FunCall(0, 0, name, ELIDED_ARGUMENTS)
  const input = sketchOf(args.children[0])
  return input === args.children[0] ? node : new N.Filter(0, 0, name, new N.NodeList(0, 0, [input]))
}
