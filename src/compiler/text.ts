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

/** The text ends the line of a tag. To Markdown such a line may look empty, though the author has typed none. */
const followsTag = (e: Emitter, { colno, value }: N.TemplateData): boolean =>
  !!e.options.isMarked && colno > 0 && /^[ \t]*[\r\n]/.test(String(value))

/** A text that is not joined to its neighbours. */
export function compileTyped(e: Emitter, node: N.TemplateData): string {
  const { buffer, sheet } = e.fn
  const { lineno, colno } = node
  const text = String(node.value)
  const mark = followsTag(e, node) ? `${buffer}+=${e.call('markedTag', 'r')};` : ''
  if (!e.options.isMapped || text === '') return mark + compileText(e, text)
  return `${mark}${buffer}+=${sheet}.text(${buffer},${e.constant({ lineno, colno, text })});`
}

/** The text of a statement that can be joined to its neighbours. In a map, each text needs its own place. */
export function joinableTextIn(e: Emitter, node: N.Node | undefined): string | undefined {
  const text = e.options.isMapped ? undefined : N.textIn(node)
  return text && followsTag(e, (node as N.Output).children[0] as N.TemplateData) ? undefined : text
}

export function shortTextIn(e: Emitter, node: N.Node | undefined): string {
  const text = joinableTextIn(e, node) ?? ''
  return text.length <= SHORT_TEXT ? text : ''
}

/** Joins the text that ends a loop's turn to the one that starts the next. `body` is what lies between. */
export function joinTurns(
  e: Emitter,
  { children }: N.NodeList,
  index: string,
  { before, after }: Around,
): { body: N.Node; eachTurn: string; atEnd: string } {
  const start = shortTextIn(e, children[0])
  const end = children.length > 1 ? shortTextIn(e, children.at(-1)) : ''
  const print = (text: string): string =>
    before + end + text === ''
      ? ''
      : `${e.fn.buffer}+=${index}===0?${quote(before + text)}:${quote(end + text)};`
  const body = new N.NodeList(0, 0, children.slice(start ? 1 : 0, end ? -1 : undefined))
  return { body, eachTurn: print(start), atEnd: print(after) }
}
