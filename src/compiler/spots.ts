// What is kept of each watched place. It is plain data, so the tree can be freed and the store reads it back quickly.
import type { Spot as RuntimeSpot, Use } from '../runtime/program.js'
import * as N from '../syntax/nodes.js'
import type { Position } from '../syntax/tokens.js'
import { keyTestedBy } from './conditions.js'
import { keyArgumentOf } from './key-argument.js'
import type { ScopeOutline } from './scope.js'

/** A name or a literal where it is written. */
export interface Word<Value = string> extends Position {
  value: Value
}

export interface AppliedFilter extends Position {
  name: string
}

/** An argument, if it is a text or a number that is written out. Null stands for any other expression. */
export type Argument = string | null

export interface ListFilter extends AppliedFilter {
  /** The positional arguments that follow the input. */
  args: Argument[]
  /** The names of its keyword arguments. */
  keywords: string[]
  /** The argument that names the key to go by, if there is one. */
  key: Argument | undefined
  /** The key of which it asks only whether that is true. */
  testedKey: string | undefined
}

/** What a spot says of the tag, filter or operator that uses its value. */
export interface Details extends Record<Use, unknown> {
  print: null
  /** The literal texts on both sides of the operand. */
  join: [before: string, after: string]
  text: AppliedFilter
  filter: ListFilter
  input: null
  /** What `wordOf` gives for it. */
  condition: string
  /** The name of its variable, and the last name of a list such as `a.b.c`. */
  loop: { item: string; list: string | undefined }
  set: Position & { names: string[] }
  capture: null
  outer: null
  /** The name of the variable. */
  unset: string
  /** The keys of the keyword arguments that are written out, if it has any. */
  call: Word[] | null
  include: { withoutContext: boolean }
  extend: null
  /** `isShared` says that the templates which the macro loads see its variables. */
  keywords: { macro: string; parameters: string[]; usesCaller: boolean; isShared: boolean }
}

/** Its position is that of the value. */
export interface Spot<U extends Use = Use> extends RuntimeSpot, Position {
  use: U
  /** The value's expression, as a message names it. */
  label: string
  /** The same for the part that it falls back on. If the whole is undefined, that part is most likely the reason. */
  resort: string
  /** The variable and the keys of that part. `a[0].b` starts from no variable, and has empty text in its place. */
  names: string[]
  scope: ScopeOutline
  detail: Details[U]
  /** Its value goes into the print that finishes next. */
  isPrinted: boolean
  /** The name of the attribute that `quote` belongs to. */
  attribute: string
}

function argumentOf(node: N.Node): Argument {
  const value = node.typename === 'Literal' ? (node as N.Literal).value : undefined
  return typeof value === 'string' || typeof value === 'number' ? String(value) : null
}

export function listFilterOf(node: N.Filter): ListFilter {
  const { lineno, colno } = node
  const [name, args] = [N.filterName(node).value, node.args.children.slice(1)]
  const last = args.at(-1)
  const pairs = last instanceof N.KeywordArgs ? last.children : []
  const key = keyArgumentOf(name, args)
  return {
    lineno,
    colno,
    name,
    args: (pairs.length > 0 ? args.slice(0, -1) : args).map(argumentOf),
    keywords: pairs.map((pair) => String((pair.key as N.Value).value)),
    key: key && argumentOf(key),
    testedKey: keyTestedBy(name, args),
  }
}

/** The literal text at one end of an operand of `~` or `+`. */
export function textAtEnd(operand: N.Node | undefined, end: 'left' | 'right'): string {
  let node = operand
  while (node?.typename === 'Concat' || node?.typename === 'Add') node = (node as N.BinOp)[end]
  return node?.typename === 'Literal' ? String((node as N.Literal).value) : ''
}
