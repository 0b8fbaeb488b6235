import type { Template } from '../../engine/environment.js'
import { MARKDOWN_FILE } from '../../runtime/values/marks.js'
import type { RuleDefinition } from '../rule.js'
import { commentsIn, positionAt } from '../typed.js'

const FENCE = /^[ \t>]*(```|~~~)/gm
const EMPTY_LINE = /\n[ \t\r]*\n/

/** Paragraphs that are left out on purpose hold whole fences, and their comment starts or ends on a line of its own. */
function isByAccident(comment: string, before: string): boolean {
  const fences = comment.match(FENCE)?.length ?? 0
  const isInProse = /[^\s}>][ \t]*$/.test(before) && !/\n\s*-?#\}$/.test(comment)
  return (
    EMPTY_LINE.test(comment) && (fences % 2 === 1 || (isInProse && (fences > 0 || comment.includes('{#', 2))))
  )
}

export const markdownComment: RuleDefinition = {
  about:
    'In the prose of a Markdown file, `{#` opens a comment, which hides all paragraphs up to the next `#}`.',
  template(template) {
    const { source, path, env, bodyStart } = template
    if (!env.markdown || env.opts.tags?.commentStart || !MARKDOWN_FILE.test(path) || !source.includes('#}'))
      return []
    const body = env.markdown.hide(template as Template, source.slice(bodyStart))
    return commentsIn(body)
      .filter(({ 0: text, index }) => isByAccident(text, body.slice(Math.max(index - 20, 0), index)))
      .map(({ 0: text, index }) => ({
        at: positionAt(source, bodyStart + index),
        message: `this "{#" opens a comment, so all up to line ${positionAt(source, bodyStart + index + text.length).lineno + 1} is lost. If it is meant as text, write "{\\#"`,
      }))
  },
}
