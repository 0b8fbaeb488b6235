// The attribute or the element that a print stands in.
import type { Token } from '../html/tokens.js'
import type { Range } from '../text/ranges.js'
import type { CompiledTemplate, RenderFacts } from './rule.js'
import { htmlNear, piecesOf, tokenAt, type Piece } from './surroundings.js'

const INLINE = ['a', 'span', 'strong', 'em', 'b', 'i', 'small']
const BRANCHES = ['elif', 'elseif', 'else']
/** The tags that print nothing by themselves. */
const SILENT = ['{#', 'if', 'endif', 'block', 'endblock', ...BRANCHES]

const blockName = ({ name, code }: Piece): string | undefined =>
  name === 'block' ? /block\s+([\w-]+)/.exec(code)?.[1] : undefined

/** The nearest tag in a direction that opens or closes what `from` stands in. */
function partnerOf(pieces: Piece[], from: Piece, step: number, tag: string): Piece {
  for (let [index, depth] = [from.index + step, 1]; pieces[index]; index += step) {
    const { name } = pieces[index]
    depth += name === tag ? step : name === `end${tag}` ? -step : 0
    if (depth === 0) return pieces[index]
  }
  return from
}

/** The offset of the nearest thing beside a piece that shows in the page. Other branches of its `if` do not. */
function nextShown(template: CompiledTemplate, from: Piece, step: 1 | -1): number {
  const [{ source }, pieces] = [template, piecesOf(template)]
  for (let piece = from; ;) {
    let offset = step > 0 ? piece.end : piece.start - 1
    while (/\s/.test(source[offset] ?? '')) offset += step
    const next = pieces[piece.index + step]
    if (!next || offset !== (step > 0 ? next.start : next.end - 1) || !SILENT.includes(next.name))
      return offset
    piece = BRANCHES.includes(next.name) ? partnerOf(pieces, next, step, 'if') : next
  }
}

/** From the last thing that shows before some pieces, to the first after them. */
const gapAround = (template: CompiledTemplate, first: Piece, last = first): Range => ({
  start: nextShown(template, first, -1) + 1,
  end: nextShown(template, last, 1),
})

export interface Spot {
  template: CompiledTemplate
  piece: Piece
  /** The end of a block. */
  last?: Piece
}

/** The name of the block that a print is the whole of. */
export function blockAround(template: CompiledTemplate, piece: Piece): string | undefined {
  if (template.outline.blocks.size === 0) return undefined
  const pieces = piecesOf(template)
  const gap = gapAround(template, piece)
  if (!(pieces[piece.index - 1]?.start >= gap.start)) return undefined
  const block = partnerOf(pieces, piece, -1, 'block')
  const isWhole = gap.start <= block.start && gap.end >= partnerOf(pieces, piece, 1, 'block').end
  return isWhole ? blockName(block) : undefined
}

/** A print, and its block in each layout of the page. */
export function spotsOf(
  template: CompiledTemplate,
  piece: Piece,
  name: string | undefined,
  { layouts }: RenderFacts,
): Spot[] {
  const outer = [...new Set(name ? layouts.values() : [])].flatMap((layout) => {
    const start = layout === template ? undefined : piecesOf(layout).find((one) => blockName(one) === name)
    return start
      ? [{ template: layout, piece: start, last: partnerOf(piecesOf(layout), start, 1, 'block') }]
      : []
  })
  return [{ template, piece }, ...outer]
}

/** The attribute whose value holds a piece, with the range of that value. */
export function attributeAround({
  template,
  piece,
}: Spot): (Range & { name: string; quote: string; tag: Token }) | undefined {
  const tag = tokenAt(template, piece.start)
  const attribute = tag?.attributes.find(({ start, end }) => start < piece.start && piece.start < end)
  const head = attribute && /^[^=]*=\s*(["']?)/.exec(template.source.slice(attribute.start, piece.start))
  if (!head) return undefined
  return {
    name: attribute.name,
    quote: head[1],
    tag: tag!,
    start: attribute.start + head[0].length,
    end: attribute.end - head[1].length,
  }
}

/** A print in place of its level makes `<h{{ n }}>` an `<hxxxxxxx>`. */
const kindOf = (name: string): string => (/^hx+$/.test(name) ? 'h' : name)

/** The outermost of the tags that stand side by side from an offset on, as far as they are inline ones. */
function tagBeside(template: CompiledTemplate, offset: number, kind: 'start' | 'end'): Token | undefined {
  const step = kind === 'start' ? -1 : 1
  for (let at = offset; ;) {
    while (/\s/.test(template.source[at] ?? '')) at += step
    const token = tokenAt(template, at)
    if (token?.kind !== kind || at !== (step < 0 ? token.end - 1 : token.start)) return undefined
    if (!INLINE.includes(token.name)) return token
    at = step < 0 ? token.start - 1 : token.end
  }
}

function markdownHolderOf({ source }: CompiledTemplate, { start, end }: Range): string | undefined {
  const [before, after] = [
    source.slice(source.lastIndexOf('\n', start) + 1, start),
    source.slice(end, end + 80),
  ]
  if (/^#{1,6} +$/.test(before) && /^ *(\r?\n|$)/.test(after)) return 'h'
  const [, image] = /(!?)\[[^[\]]*\]\($/.exec(before.slice(-600)) ?? []
  return image !== undefined && after[0] === ')' ? (image ? 'src' : 'href') : undefined
}

/** What must not be empty, and has nothing but a spot in it: `href`, `src`, `content`, `title`, `h1` to `h6`, or `h` for any heading. */
export function holderOf(spot: Spot): string | undefined {
  const { template, piece, last } = spot
  const gap = gapAround(template, piece, last)
  const [before, after] = [
    template.source.slice(Math.max(gap.start - 30, 0), gap.start),
    template.source.slice(gap.end, gap.end + 200),
  ]
  // Only a suspect is worth parsing its template.
  const attribute = /(href|src|content)\s*=\s*["']?$/i.test(before) ? attributeAround(spot) : undefined
  if (attribute) {
    const { name, tag, start, end } = attribute
    const isVital = name === 'href' || name === 'src' || (name === 'content' && tag.name === 'meta')
    return isVital && gap.start <= start && gap.end >= end ? name : undefined
  }
  const start = /^(<\/\w+>\s*)*<\/(h[^a-z]|title)/i.test(after)
    ? tagBeside(template, gap.start - 1, 'start')
    : undefined
  const kind = start && kindOf(start.name)
  if (
    kind &&
    /^(h[1-6]?|title)$/.test(kind) &&
    kind === kindOf(tagBeside(template, gap.end, 'end')?.name ?? '')
  )
    return isIcon(template, start) ? undefined : kind
  return /\.(md|markdown)(\.|$)/.test(template.path) ? markdownHolderOf(template, piece) : undefined
}

/** The title of an icon is optional. */
function isIcon(template: CompiledTemplate, title: Token): boolean {
  const isDrawing = ({ name, start }: Token): boolean =>
    start < title.start && (name === 'svg' || name === 'symbol')
  return title.name === 'title' && htmlNear(template, title.start).findLast(isDrawing)?.kind === 'start'
}
