// Questions to markdown-it about the blocks that printed text stands in.
import { plainParser, type Parser } from '../../text/markdown-it.js'
import { lineStartsOf, survey } from '../../text/markdown-survey.js'
import { rangeAt, type Range } from '../../text/ranges.js'
import { lineBefore } from './manuscript.js'

/** Indents, and the signs of quotes and list items. */
const MARGIN = /^(?:[ \t>]|[-+*][ \t]|\d+[.)][ \t])+$/

/** For a place that starts a line of a list or a quote, what the next line needs to stay in it. Elsewhere nothing. */
export function marginsIn(text: string, parser: Parser): (at: number) => string {
  let containers: Range[] | undefined
  const find = (): Range[] => {
    const lineStarts = lineStartsOf(text)
    return survey(parser, text)
      .filter(({ type, level }) => level === 0 && /^(\w+_list|blockquote)_open$/.test(type))
      .map(({ map }) => ({ start: lineStarts[map![0]], end: lineStarts[map![1]] }))
  }
  return (at) => {
    const before = lineBefore(text, at)
    return MARGIN.test(before) && rangeAt((containers ??= find()), at) ? before.replace(/[^\s>]/g, ' ') : ''
  }
}

const blockNames = new Map<string, boolean>()

/** Markdown puts no paragraph around a line that starts with this tag. */
export function isBlockTag(name: string): boolean {
  if (!blockNames.has(name))
    blockNames.set(name, survey(plainParser(), `<${name}>x`)[0].type === 'html_block')
  return blockNames.get(name)!
}

const NO_MARKUP = /^(paragraph_\w+|inline|text|text_special|softbreak|html_inline)$/

/** What Markdown sees in some lines that have no empty one between them. */
export function kindOf(lines: string): 'html' | 'text' | 'markup' {
  const tokens = survey(plainParser(), lines.replace(/^[ \t]+/gm, ''))
  if (tokens[0]?.type === 'html_block') return 'html'
  if (tokens.some(({ type }) => type !== 'html_block' && !NO_MARKUP.test(type))) return 'markup'
  return /^<.*>$/s.test(tokens[1]?.content ?? '') ? 'html' : 'text'
}
