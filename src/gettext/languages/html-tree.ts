import type * as Parse5 from 'parse5'
import { parse5 } from '../../html/reader.js'
import type { Range } from '../../text/ranges.js'

type Node = Parse5.DefaultTreeAdapterMap['node']
type Parsed = Parse5.DefaultTreeAdapterMap['element']

export interface Attribute extends Range {
  /** With its entities decoded. The range is that of the value as it was typed. */
  value: string
}

export interface Element {
  name: string
  start: number
  attributes: Map<string, Attribute>
  content: Range
  parent: Element | undefined
}

const RAW_TEXT = ['script', 'style', 'textarea', 'title', 'xmp', 'iframe', 'noembed', 'noframes', 'plaintext']
/** With scripting on, the content of `noscript` would be text. */
const OPTIONS = { sourceCodeLocationInfo: true, scriptingEnabled: false }

function attributesOf(
  { attrs, sourceCodeLocation }: Parsed,
  text: string,
  base: number,
): Element['attributes'] {
  const places = sourceCodeLocation!.attrs ?? {}
  return new Map(
    attrs.flatMap(({ name, prefix, value }) => {
      const typedName = (prefix ? `${prefix}:${name}` : name).toLowerCase()
      if (!Object.hasOwn(places, typedName)) return []
      const [start, end] = [
        base + places[typedName].startOffset + typedName.length,
        base + places[typedName].endOffset,
      ]
      const [{ length }, quote] = /^(?:\s*=\s*(["']?))?/.exec(text.slice(start, end))!
      return [[typedName, { value, start: start + length, end: quote ? end - 1 : end }]]
    }),
  )
}

/** The elements and comments of a text, by their offsets. */
export class HtmlTree {
  readonly elements = new Map<number, Element>()
  readonly comments = new Map<number, Range>()
  /** Marks each place where `<x` opens no new element. */
  private readonly explained: Uint8Array

  constructor(private readonly text: string) {
    this.explained = new Uint8Array(text.length)
    const { parse, parseFragment } = parse5()
    this.collect(
      /<(!doctype|html|head|body)\b/i.test(text) ? parse(text, OPTIONS) : parseFragment(text, OPTIONS),
      0,
    )
    // HTML drops a tag that is out of place, such as a cell outside a table, but a partial may well hold one.
    for (const { index } of text.matchAll(/<[a-z]/gi)) {
      if (!this.explained[index]) this.collect(parseFragment(text.slice(index), OPTIONS), index)
    }
  }

  private collect(root: Node, base: number): void {
    const waiting: [Node, Element | undefined][] = [[root, undefined]]
    for (const [node, parent] of waiting) {
      const place = 'sourceCodeLocation' in node ? node.sourceCodeLocation : undefined
      if (place && node.nodeName === '#comment' && !this.explained[base + place.startOffset]) {
        this.comments.set(base + place.startOffset, {
          start: base + place.startOffset,
          end: base + place.endOffset,
        })
        this.explained.fill(1, base + place.startOffset, base + place.endOffset)
      }
      const element =
        'tagName' in node && node.sourceCodeLocation?.startTag ? this.add(node, parent, base) : parent
      const holder = 'content' in node ? node.content : node
      if ('childNodes' in holder) for (const child of holder.childNodes) waiting.push([child, element])
    }
  }

  private add(node: Parsed, parent: Element | undefined, base: number): Element | undefined {
    const { startTag, endTag, endOffset } = node.sourceCodeLocation!
    const start = base + startTag!.startOffset
    // The parser opens `<b>` again in each block that it spans.
    if (this.explained[start]) return this.elements.get(start)
    const name = node.tagName.toLowerCase()
    const lastChildEnd = node.childNodes.at(-1)?.sourceCodeLocation?.endOffset ?? 0
    const content = {
      start: base + startTag!.endOffset,
      end: base + (endTag?.startOffset ?? Math.max(endOffset, lastChildEnd, startTag!.endOffset)),
    }
    this.explained.fill(1, start, RAW_TEXT.includes(name) ? content.end : content.start)
    const element = { name, start, attributes: attributesOf(node, this.text, base), content, parent }
    this.elements.set(start, element)
    return element
  }
}
