// Every piece of output costs a string join, so neighbouring texts are made one while compiling.
import * as N from '../syntax/nodes.js'
import { quote, type Emitter } from './emitter.js'

/** A text up to this long is worth repeating: in each branch of an `if`, or for a loop's first and last turn. */
export const SHORT_TEXT = 120
const LONGEST_INLINE = 2000

/** It prints nothing and cannot jump, so text may be moved past it. */
export function isSilent(node: N.Node): boolean {
  const { typename } = node
  if (typename === 'Set') return !(node as N.Assign).body
  return typename === 'Macro' || typename === 'Import' || typename === 'FromImport' || typename === 'Extends'
}

export function textValue(e: Emitter, text: string): string {
  return text.length > (e.options.isPage ? 0 : LONGEST_INLINE) ? e.constant(text) : quote(text)
}

export function compileText(e: Emitter, text: string): string {
  return text === '' ? '' : `${e.fn.buffer}+=${textValue(e, text)};`
}

/** The texts before and after a statement, which it prints as part of its own. */
export interface Around {
  before: string
  after: string
}

export function shortTextIn(node: N.Node | undefined): string {
  const text = N.textIn(node) ?? ''
  return text.length <= SHORT_TEXT ? text : ''
}

/** Joins the text that ends a loop's turn to the one that starts the next. `body` is what lies between. */
export function joinTurns(
  e: Emitter,
  { children }: N.NodeList,
  index: string,
  { before, after }: Around,
): { body: N.Node; eachTurn: string; atEnd: string } {
  const start = shortTextIn(children[0])
  const end = children.length > 1 ? shortTextIn(children.at(-1)) : ''
  const print = (text: string): string =>
    before + end + text === ''
      ? ''
      : `${e.fn.buffer}+=${index}===0?${quote(before + text)}:${quote(end + text)};`
  const body = new N.NodeList(0, 0, children.slice(start ? 1 : 0, end ? -1 : undefined))
  return { body, eachTurn: print(start), atEnd: print(after) }
}
