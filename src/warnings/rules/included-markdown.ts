import { ancestorsOf, attributeOf, holdsText, type Token } from '../../html/tokens.js'
import { MARKDOWN_FILE } from '../../runtime/values/marks.js'
import { plainParser } from '../../text/markdown-it.js'
import { lastFrom } from '../../text/ranges.js'
import type { RuleDefinition, ShownPage } from '../rule.js'

function hasMarkup(line: string): boolean {
  const [first, inline] = plainParser().parse(line, {})
  if (first?.type !== 'paragraph_open') return /^(heading|\w+_list|blockquote)_open$/.test(first?.type)
  return inline.children!.some(({ type }) => type !== 'text' && type !== 'html_inline')
}

/** It shows its text as it is, or is left to a script. */
const takesMarkdown = (tag: Token): boolean =>
  ['pre', 'code', 'template'].includes(tag.name) ||
  holdsText(tag.name) ||
  tag.name.includes('-') ||
  !!attributeOf(tag, 'data-markdown')

/** A line of the source that has markup is in the page as it was typed. */
function showsAsTyped(source: string, page: ShownPage): boolean {
  const line = source
    .split(/\r?\n/, 200)
    .find((one) => one.trim().length > 3 && page.text.includes(one) && hasMarkup(one))
  const at = line === undefined ? -1 : page.text.indexOf(line)
  const token = at < 0 ? undefined : lastFrom(page.tokens, at)
  return token?.kind === 'text' && !ancestorsOf(token).some(takesMarkdown)
}

export const includedMarkdown: RuleDefinition = {
  about: 'A Markdown file that is included in an HTML page is printed as it was typed.',
  include(spot, { path = '', source }, { output }) {
    if (!MARKDOWN_FILE.test(path) || !/\.html?$/.test(output)) return undefined
    const message =
      'this Markdown is printed as it was typed. Put the include between {% markdown %} and {% endmarkdown %}, which need the option markdown: true'
    return { at: spot, message, showsIn: (page) => showsAsTyped(source, page) }
  },
}
