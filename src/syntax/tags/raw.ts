import type { Lexer } from '../lexer.js'
import * as N from '../nodes.js'
import type { Parser } from '../parser.js'
import type { Token } from '../tokens.js'

interface RawTag {
  start: number
  end: number
  trimsBefore: boolean
  trimsAfter: boolean
  /** How many raw blocks are open after this tag, counted from the top of the template. */
  level: number
  /** The first later tag with a lower level: what closes a block that is open here. */
  closer?: RawTag
}

/** The raw tags of one template, found once so that many raw blocks take linear time. */
class RawTags {
  private readonly tags: RawTag[] = []
  private readonly top: Pick<RawTag, 'level' | 'closer'> = { level: 0 }
  private next = 0

  constructor(source: string, pattern: RegExp) {
    const waiting = [this.top]
    let level = 0
    for (const match of source.matchAll(pattern)) {
      const [text, before, closes, after] = match
      level += closes ? -1 : 1
      const start = match.index
      const tag: RawTag = {
        start,
        end: start + text.length,
        trimsBefore: before === '-',
        trimsAfter: after === '-',
        level,
      }
      while (waiting.length > 0 && waiting.at(-1)!.level > level) waiting.pop()!.closer = tag
      waiting.push(tag)
      this.tags.push(tag)
    }
  }

  closerFrom(offset: number): RawTag | undefined {
    while (this.tags[this.next]?.start < offset) this.next++
    return (this.tags[this.next - 1] ?? this.top).closer
  }
}

const found = new WeakMap<Lexer, Map<string, RawTags>>()

function findCloser(lexer: Lexer, name: string, withDashes: boolean): RawTag | undefined {
  const quote = (text: string): string => text.replace(/[^\w\s]/g, '\\$&')
  const dash = withDashes ? '([-+]?)' : '()'
  const pattern = `${quote(lexer.tags.BLOCK_START)}${dash}\\s*(end)?${name}\\s*${dash}${quote(lexer.tags.BLOCK_END)}`
  const byPattern = found.get(lexer) ?? new Map<string, RawTags>()
  found.set(lexer, byPattern)
  if (!byPattern.has(pattern)) byPattern.set(pattern, new RawTags(lexer.str, new RegExp(pattern, 'g')))
  return byPattern.get(pattern)!.closerFrom(lexer.index)
}

/**
 * Nunjucks knows only end tags without dashes, and applies an opening `-%}` to the text after the block.
 * Where it finds an end, that holds. Otherwise dashes work as on any tag.
 */
export function parseRaw(parser: Parser, tag: Token): N.Node {
  const lexer = parser.tokens
  parser.advanceAfterBlockEnd(tag.value)
  const plain = findCloser(lexer, tag.value, false)
  const closer = plain ?? findCloser(lexer, tag.value, true)
  if (!closer) throw parser.unclosed([`end${tag.value}`])
  let text = lexer.str.slice(lexer.index, closer.start)
  if (closer !== plain) {
    if (parser.dropLeadingWhitespace) text = text.trimStart()
    if (closer.trimsBefore) text = text.trimEnd()
    parser.dropLeadingWhitespace = closer.trimsAfter
  }
  lexer.index = closer.end
  return new N.Output(tag.lineno, tag.colno, [new N.TemplateData(tag.lineno, tag.colno, text)])
}
