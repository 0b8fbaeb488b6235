// A source file without what it cannot print. Every character that is left keeps its offset.
import { tokensOf, type Token } from '../html/tokens.js'
import { MARKDOWN_FILE } from '../runtime/values/marks.js'
import { edited } from '../text/edits.js'
import type { Range } from '../text/ranges.js'
import { dataCommentsIn } from './data-comments.js'
import { partsOf } from './template-parts.js'

/** Stands for each character of a template's tag, whose output is unknown. */
export const HOLE = '\ue000'

const MARKDOWN_CODE = /(?<![`~])(`{3,}|~{3,})(?![`~])[^]*?\1|`[^`\n]+`/g
const AFTER_TAG_NAME = new RegExp(`(<[a-z][\\w-]*)${HOLE}`, 'gi')

export interface Sketch {
  /** With spaces for what cannot have become an address or an id, such as comments and scripts. */
  text: string
  /** With spaces for comments and holes for the template's tags, so that it can be read as HTML. */
  html: string
  tokens: Token[]
  /** What stands after each `else` or `elif`. */
  branches: Range[]
}

const filled = (text: string, ranges: Range[], filler = ' '): string =>
  edited(
    text,
    ranges.map(({ start, end }) => ({ start, end, text: filler.repeat(end - start) })),
  )

/** One that holds the start of another has lost its own end, and may be the mistake that is looked for. */
const isWholeComment = ({ kind, text, end }: Token, html: string): boolean =>
  kind === 'comment' && html.endsWith('-->', end) && !text.includes('<!--')

const isScriptOrStyle = ({ kind, parent }: Token): boolean =>
  kind === 'text' && parent?.partner !== undefined && (parent.name === 'script' || parent.name === 'style')

export function sketchOf(path: string, source: string): Sketch {
  let text = filled(source, dataCommentsIn(path, source))
  if (MARKDOWN_FILE.test(path)) text = text.replace(MARKDOWN_CODE, ({ length }) => ' '.repeat(length))
  const { unprinted, code, branches } = partsOf(text)
  text = filled(text, unprinted)
  const html = filled(text, code, HOLE).replace(AFTER_TAG_NAME, '$1 ')
  const tokens = html.includes('<') ? tokensOf(html) : []
  const comments = tokens.filter((token) => isWholeComment(token, html))
  return {
    text: filled(text, [...comments, ...tokens.filter(isScriptOrStyle)]),
    html: filled(html, comments),
    tokens,
    branches,
  }
}
