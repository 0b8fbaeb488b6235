// Which of the tags of one name has no partner. A tag takes that of the next one out, so the one that is left over
// may be an innocent layout's. Partners are written in the same file, and with the same indentation.
import type { Token } from '../html/token.js'
import { positionOf, startOfLine } from '../text/position.js'
import type { TextMap } from '../text/text-map.js'

interface Written {
  path: string | undefined
  line: number
  indent: string
}

const INDENT = /[ \t]*/y

function writtenAt(html: string, map: TextMap | undefined, { start }: Token): Written {
  const writer = map?.writerAt(start)
  // The tags within one value have only the lines of the page.
  const { source, line } =
    writer && writer.value === undefined ? writer : { source: html, ...positionOf(html, start) }
  INDENT.lastIndex = startOfLine(source, line)
  return { path: writer?.path, line, indent: INDENT.exec(source)![0] }
}

const fitOf = (a: Written, b: Written): number => (a.path !== b.path ? 0 : a.indent === b.indent ? 3 : 2)

/**
 * `tags` begins with the one that is left over, and runs backwards if that is an end tag. Gives the tag without which
 * the others pair best, and whether another line of its file would do as well.
 */
export function oddTagOf(
  tags: Token[],
  html: string,
  map: TextMap | undefined,
): { tag: Token; isTied: boolean } {
  const [first, ...rest] = tags.map((tag) => ({ tag, gain: 0, ...writtenAt(html, map, tag) }))
  const open = [first]
  const pairs = new Map<typeof first, { outer: typeof first; partner?: Written }>()
  for (const one of rest) {
    if (one.tag.kind === first.tag.kind) {
      pairs.set(one, { outer: open.at(-1)! })
      open.push(one)
    } else if (open.length > 1) pairs.get(open.pop()!)!.partner = one
  }
  let [best, isTied] = [first, false]
  for (const [one, { outer, partner }] of pairs) {
    if (!partner) continue
    // Without this one, each tag around it takes the partner of the next one in.
    one.gain = outer.gain + fitOf(outer, partner) - fitOf(one, partner)
    if (html.endsWith('/>', one.tag.end)) return { tag: one.tag, isTied: false }
    // Where a footer closes what a header opens, the file between them is the one that is out of balance.
    if (
      one.gain > best.gain ||
      (one.gain === best.gain && one.path !== best.path && one.path !== partner.path)
    )
      [best, isTied] = [one, false]
    else isTied ||= one.gain === best.gain && one.line !== best.line
  }
  return { tag: best.tag, isTied }
}
