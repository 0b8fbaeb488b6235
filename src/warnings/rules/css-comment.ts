import type { RuleDefinition } from '../rule.js'
import { commentsIn, isBetween, positionAt } from '../typed.js'

/** What follows `{#` up to the brace. A list of selectors may go on after a comma, on the next line. */
const SELECTORS = String.raw`\{#[a-z_-](?:[^{}\n]|(?<=,[ \t\r]*)\n)*(?:\n\s*)?\{`
const MAY_BE_CSS = new RegExp(SELECTORS, 'i')
/** A selector and the start of its first declaration. */
const CSS_RULE = new RegExp(String.raw`^${SELECTORS}\s*[a-z-]+\s*:`, 'i')
const SELECTOR = new RegExp(String.raw`^${SELECTORS}(?![{%#])`, 'i')

export const cssComment: RuleDefinition = {
  about: 'CSS such as `{#nav{` opens a comment, which hides everything up to the next `#}`.',
  template({ source, env, bodyStart }) {
    if (env.opts.tags?.commentStart || !source.includes('{#') || !MAY_BE_CSS.test(source)) return []
    return commentsIn(source).flatMap(({ 0: text, index }) => {
      const isCss =
        CSS_RULE.test(text) || (SELECTOR.test(text) && isBetween(source, index, '<style', '</style'))
      if (index < bodyStart || !isCss) return []
      // A comment that hides a whole rule on purpose does not follow an at-rule or a selector.
      const opensBlock = /(@[a-z-]+[^{};]*|[\w)\]])\s*$/i.test(source.slice(Math.max(0, index - 200), index))
      if (!opensBlock) return []
      const message =
        'this CSS opens a comment, so all up to the next "#}" is lost. Put a space between "{" and "#"'
      return [{ at: positionAt(source, index), message }]
    })
  },
}
