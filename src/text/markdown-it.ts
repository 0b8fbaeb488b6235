import type MarkdownIt from 'markdown-it'
import { lazyPackage } from './lazy.js'

export type Parser = ReturnType<typeof MarkdownIt>

type Plugin = (...args: never[]) => unknown

const markdownIt = lazyPackage<typeof MarkdownIt>('markdown-it')

interface Options {
  html?: boolean
  plugins?: readonly (Plugin | readonly [Plugin, ...unknown[]])[]
}

/** CommonMark with tables and HTML, as markdown-it's options and plugins change it. `setUp` runs before the plugins. */
export function parserWith({ plugins = [], ...options }: Options, setUp?: (parser: Parser) => void): Parser {
  const parser = markdownIt()({ html: true, ...options })
  // A survey learns of every inline text this way, also of one that a plugin keeps aside, such as an inline footnote.
  parser.inline.ruler2.push(
    'njk_survey',
    ({ tokens, env }) => void (env?.surveyed as unknown[])?.push(tokens),
  )
  setUp?.(parser)
  for (const [plugin, ...settings] of plugins.map((one) => (typeof one === 'function' ? [one] : one)))
    parser.use(plugin as Parameters<Parser['use']>[0], ...settings)
  return parser
}

let plain: Parser | undefined
export const plainParser = (): Parser => (plain ??= parserWith({}))
