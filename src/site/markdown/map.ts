// The map of Markdown's HTML. markdown-it tells the lines of each block, and no columns.
import type { Parser } from '../../text/markdown-it.js'
import { lineStartsOf } from '../../text/markdown-survey.js'
import { PiecedMap, type Mapped, type Piece, type TextMap, type Writer } from '../../text/text-map.js'

/** For each token that knows its lines: the offset of its HTML, its first line, and the line after its last. */
export type Blocks = number[]

/** What is told of a render: the tokens of the whole text, where a plugin may render others too, and their blocks. */
export interface BlockLog {
  tokens?: unknown[]
  blocks?: Blocks
}

/** The renderer tells no offsets, so this takes the place of its loop over the blocks. */
export function logBlocks({ renderer }: Parser): void {
  renderer.render = (tokens, options, env) => {
    const log = env as BlockLog | undefined
    const blocks = log?.tokens === tokens ? (log.blocks = []) : ([] as Blocks)
    return tokens.reduce((html, { type, map, children }, index) => {
      if (map) blocks.push(html.length, map[0], map[1])
      if (type === 'inline') return html + renderer.renderInline(children!, options, env)
      const rule = renderer.rules[type]
      return (
        html +
        (rule ? rule(tokens, index, options, env, renderer) : renderer.renderToken(tokens, index, options))
      )
    }, '')
  }
}

/** A map whose writers say that they are sure of no more than some lines. */
function vague(map: TextMap, lines: number): TextMap {
  const writerAt = (offset: number): Writer | undefined => {
    const writer = map.writerAt(offset)
    return writer && { ...writer, lines }
  }
  return { writerAt, notedPrints: () => map.notedPrints(), hasNotes: map.hasNotes }
}

/** Each stretch of the HTML with the line of Markdown that it comes from. A block's line breaks are those of its source. */
function linesOf(html: string, blocks: Blocks): { start: number; line: number }[] {
  const lines: { start: number; line: number }[] = []
  for (let at = 0; at < blocks.length; at += 3) {
    const [from, first, after, end = html.length] = blocks.slice(at, at + 4)
    for (let [start, line] = [from, first]; start < end && line < after; line++) {
      if (lines.at(-1)?.line !== line) lines.push({ start, line })
      start = html.indexOf('\n', start) + 1 || end
    }
  }
  return lines
}

/** `source` is what markdown-it has read. A line that it has passed on as typed, as it does HTML, keeps its columns. */
export function withMapByLine(html: string, blocks: Blocks, source: Mapped): Mapped {
  const { text, map } = source
  if (!map) return { text: html }
  const pieces = (): Piece[] => {
    const [starts, byLine] = [lineStartsOf(text), vague(map, 1)]
    return linesOf(html, blocks).map(({ start, line }, index, all) => {
      const end = all[index + 1]?.start ?? html.length
      const whole = text.slice(starts[line], starts[line + 1]).replace(/\n$/, '')
      const typed = whole.trimEnd()
      const [made, last] = [html.slice(start, end).trimEnd(), starts[line] + typed.length]
      if (made !== '' && typed.endsWith(made))
        return { start, end, from: { start: last - made.length, end: last }, map }
      return {
        start,
        end,
        from: { start: last - typed.trimStart().length, end: starts[line] + whole.length },
        map: byLine,
        isLoose: true,
      }
    })
  }
  return { text: html, map: new PiecedMap(pieces, map.hasNotes) }
}

/** A function of the user's tells nothing of its blocks. */
export function mapOfWhole(html: string, { text, map }: Mapped): TextMap | undefined {
  const from = { start: text.length - text.trimStart().length, end: text.length }
  const piece = map && { start: 0, end: html.length, from, map: vague(map, Infinity), isLoose: true }
  return piece && new PiecedMap(() => [piece], map.hasNotes)
}
