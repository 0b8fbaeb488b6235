import type { Stray } from '../../compiler/outline.js'
import type { Finding, RuleDefinition } from '../rule.js'
import { isBetween, offsetOf, positionAt } from '../typed.js'

const HTML_COMMENT = /<!--[^]*?(-->|$)/g

/** Where it starts to print something, if it does. */
function lostAt(stray: Stray, source: string): number | undefined {
  const { text } = stray
  if (text === undefined) return offsetOf(source, stray)
  const start = source.indexOf(text, offsetOf(source, stray))
  const opened = isBetween(source, start, '<!--', '-->') ? '<!--' : ''
  const shown = (opened + text).replace(HTML_COMMENT, (comment) => ' '.repeat(comment.length)).search(/\S/)
  return shown < 0 || start < 0 ? undefined : start + shown - opened.length
}

export const outsideBlocks: RuleDefinition = {
  about: 'In a template that extends a layout, text, output and includes outside its blocks are dropped.',
  template({ source, outline }) {
    if (!outline.alwaysExtends) return []
    const findings: Finding[] = []
    // All that lies between two blocks is one mistake.
    let isReported = false
    for (const part of outline.beside) {
      if ('name' in part) isReported = false
      const offset = isReported || 'name' in part ? undefined : lostAt(part, source)
      if (offset === undefined || isBetween(source, offset, '<!--', '-->')) continue
      isReported = true
      const message =
        'this stands outside every block of a template that extends a layout, so it is lost. Move it into a block'
      findings.push({ at: positionAt(source, offset), message })
    }
    return findings
  },
}
