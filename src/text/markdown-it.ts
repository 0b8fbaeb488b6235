import type MarkdownIt from 'markdown-it'
import { lazyPackage } from './lazy.js'

export type Parser = ReturnType<typeof MarkdownIt>

type Plugin = (...args: never[]) => unknown

const markdownIt = lazyPackage<typeof MarkdownIt>('markdown-it')

/** CommonMark with tables and HTML, as markdown-it's options and plugins change it. */
export function parserWith({
  plugins = [],
  ...options
}: {
  html?: boolean
  plugins?: readonly (Plugin | readonly [Plugin, ...unknown[]])[]
}): Parser {
  const parser = markdownIt()({ html: true, ...options })
  for (const [plugin, ...settings] of plugins.map((one) => (typeof one === 'function' ? [one] : one)))
    parser.use(plugin as Parameters<Parser['use']>[0], ...settings)
  return parser
}

let plain: Parser | undefined
export const plainParser = (): Parser => (plain ??= parserWith({}))
