import { TemplateData, type Node } from '../../syntax/nodes.js'

function least(indents: string[]): RegExp {
  const width = indents.reduce((width, { length }) => Math.min(width, length), indents[0]?.length ?? 0)
  return new RegExp(`\\n[ \\t]{0,${width}}`, 'g')
}

/** A text without the indent that all its lines have. */
export function withoutIndent(text: string): string {
  return `\n${text}`.replace(least(text.match(/^[ \t]*(?=\S)/gm) ?? []), '\n').slice(1)
}

/** Drops the common indent from a tag's body as it is typed, since the lines of printed data have none. */
export function dropIndent(body: Node): void {
  const parts = body.findAll(TemplateData)
  const texts = parts.map(({ colno, value }) => `${colno === 0 ? '\n' : ''}${value as string}`)
  // An indent that ends a text stands before a tag. The last is that of the closing tag.
  const indents = texts.flatMap(
    (text, index) =>
      text.match(index < texts.length - 1 ? /(?<=\n)(?:[ \t]*(?=\S)|[ \t]+$)/g : /(?<=\n)[ \t]*(?=\S)/g) ??
      [],
  )
  const indent = least(indents)
  parts.forEach(
    (part, index) => (part.value = texts[index].replace(indent, '\n').slice(part.colno === 0 ? 1 : 0)),
  )
}
