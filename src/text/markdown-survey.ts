// Questions to markdown-it about a text. It keeps no offsets within a line, so a probe, which is a word, marks a place.
import type { Parser } from './markdown-it.js'
import type { Range } from './ranges.js'

export type Token = ReturnType<Parser['parse']>[number]

export const probeOf = (number: number): string => `njkprobe${number}x`
export const probesIn = (text: string): number[] =>
  Array.from(text.matchAll(/njkprobe(\d+)x/g), ([, number]) => Number(number))

/** All tokens, inline ones too. The later steps of plugins, which may have effects, do not run. */
export function survey(parser: Parser, text: string, env: object = {}): Token[] {
  const blocks: Token[] = []
  parser.block.parse(text, parser, env as never, blocks)
  for (const token of blocks)
    if (token.type === 'inline')
      parser.inline.parse(token.content, parser, env as never, (token.children = []))
  const withChildren = (token: Token): Token[] => [token, ...(token.children ?? []).flatMap(withChildren)]
  return blocks.flatMap(withChildren)
}

/** The offset of each line, and then the text's end. */
export const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1),
  text.length,
]

/** The ranges of a text's fences and code spans, in order. */
export function codeIn(parser: Parser, given: string): Range[] {
  if (!given.includes('`') && !given.includes('~~~')) return []
  const text = given.replaceAll('\r\n', ' \n').replaceAll('\r', '\n')
  const lineStarts = lineStartsOf(text)
  const ranges: Range[] = []
  const collect = (probed: string, firstLine: number): void => {
    for (const { type, content, map, markup } of survey(parser, probed)) {
      const [from, to] = (map ?? []).map((line) => line + firstLine)
      if (type === 'fence') ranges.push({ start: lineStarts[from], end: lineStarts[to] })
      // The indent may be that of a block or a tag, which is dropped before Markdown sees it.
      else if (type === 'code_block') collect(content, from)
      else if (type === 'code_inline' && content.startsWith('njkprobe')) {
        const [start] = probesIn(content)
        const closer = Object.assign(new RegExp(`(?<!\`)${markup}(?!\`)`, 'g'), { lastIndex: start })
        if (closer.test(text)) ranges.push({ start: start - markup.length, end: closer.lastIndex })
      }
    }
  }
  collect(
    text.replace(/`+(?!`|[ \t]*$)/gm, (run, at: number) => run + probeOf(at + run.length)),
    0,
  )
  return ranges.sort((a, b) => a.start - b.start)
}
