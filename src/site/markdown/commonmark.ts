import type MarkdownIt from 'markdown-it'
import { lazyPackage } from '../../text/lazy.js'
import { slugOf } from '../filters/slugify.js'

type Parser = ReturnType<typeof MarkdownIt>
type Token = ReturnType<Parser['parse']>[number]

const markdownIt = lazyPackage<typeof MarkdownIt>('markdown-it')
let parser: Parser | undefined

function textOf({ type, content }: Token): string {
  if (type === 'softbreak') return ' '
  return type === 'text' || type === 'code_inline' ? content : ''
}

function nameHeadings(tokens: Token[]): void {
  const taken = new Set<string>()
  tokens.forEach((token, index) => {
    if (token.type !== 'heading_open') return
    const slug = slugOf(tokens[index + 1].children!.map(textOf).join('')) || 'section'
    let id = slug
    for (let count = 1; taken.has(id); count++) id = `${slug}-${count}`
    taken.add(id)
    token.attrSet('id', id)
  })
}

/** CommonMark with tables, HTML and ids on headings. */
export function commonMark(text: string): string {
  if (!parser) {
    parser = markdownIt()({ html: true })
    parser.core.ruler.push('heading_ids', ({ tokens }) => nameHeadings(tokens))
  }
  return parser.render(text)
}
