// Questions to markdown-it about a text. It keeps no offsets within a line, so a probe, which is a word, marks a place.
import { edited } from './edits.js'
import type { Parser } from './markdown-it.js'
import type { Range } from './ranges.js'

export type Token = ReturnType<Parser['parse']>[number]

const probeOf = (number: number): string => `njkprobe${number}x`
const probesIn = (text: string): number[] =>
  Array.from(text.matchAll(/njkprobe(\d+)x/g), ([, number]) => Number(number))

/** The blocks, and then all inline tokens. The later steps of plugins, which may have effects, do not run. */
export function survey(parser: Parser, text: string): Token[] {
  const blocks: Token[] = []
  const env = { surveyed: [blocks] }
  parser.block.parse(text, parser, env, blocks)
  for (const { type, content } of blocks) if (type === 'inline') parser.inline.parse(content, parser, env, [])
  return env.surveyed.flat()
}

const IS_READ_ON = /^(inline|text|text_special|image|html_\w+|reference_definition)$/

/** The token's content is not read as Markdown or as HTML: it is code, or what a plugin takes, such as a formula. */
export const isVerbatim = ({ type, nesting, children, content }: Token): boolean =>
  nesting === 0 && !!content && !children?.length && !IS_READ_ON.test(type)

/** The offset of each line, and then the text's end. */
export const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1),
  text.length,
]

const withLineFeeds = (text: string): string => text.replaceAll('\r\n', ' \n').replaceAll('\r', '\n')

/** Those of some offsets that lie in what a plugin takes verbatim. */
export function takenByPlugins(parser: Parser, text: string, offsets: number[]): number[] {
  const collect = (probed: string): number[] =>
    survey(parser, probed).flatMap((token) => {
      if (token.type === 'code_block') return collect(token.content)
      return isVerbatim(token) && !/^(fence|code_inline)$/.test(token.type) ? probesIn(token.content) : []
    })
  // Inside the braces, since a plugin may look at what stands before them.
  const probes = offsets.map((at) => ({ start: at + 1, end: at + 1, text: probeOf(at) }))
  return collect(edited(withLineFeeds(text), probes))
}

/** The ranges of a text's fences and code spans, in order. */
export function codeIn(parser: Parser, given: string): Range[] {
  if (!given.includes('`') && !given.includes('~~~')) return []
  const text = withLineFeeds(given)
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
