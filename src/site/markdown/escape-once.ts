const ESCAPED_TWICE = /&amp;(?=(?:amp|lt|gt|quot|#39|#92);)/g
const CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", '#x27': "'" }

function textOf(html: string): string {
  return html
    .replace(/<[^>]*>/g, '')
    .replace(/&(amp|lt|gt|quot|#39|#x27);/g, (_, name: string) => CHARACTERS[name])
}

/**
 * Markdown takes an entity for its character, except in code, where it escapes what a template has escaped already.
 * This undoes that in `html`, but for the lines that are HTML in `markdown`, or are typed so in one of the `templates`.
 */
export function escapedOnce(html: string, markdown: string, templates: () => string[]): string {
  if (html.search(ESCAPED_TWICE) < 0) return html
  const sources = templates()
  const mend = (line: string): string => {
    if (line.search(ESCAPED_TWICE) < 0 || markdown.includes(line)) return line
    // A code span may run over the end of a line, which it turns into a space.
    const words = textOf(line).match(/\S*&\S*/g)!
    const isTyped = sources.some((source) => words.every((word) => source.includes(word)))
    return isTyped ? line : line.replace(ESCAPED_TWICE, '&')
  }
  return html.replace(
    /(<code\b[^>]*>)([^]*?)(?=<\/code>)/g,
    (_, tag: string, code: string) => tag + code.replace(/.+/g, mend),
  )
}
