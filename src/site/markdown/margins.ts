// Keeps a component in the list, the quote or the loop where it is printed.
import type { Parser } from '../../text/markdown-it.js'
import type { Range } from '../../text/ranges.js'
import type { Edit } from '../../text/edits.js'
import { hasHeldBlock } from './held.js'
import { Origin, type Manuscript } from './manuscript.js'
import { marginsIn } from './blocks.js'

/** A component that is indented under a tag, as in the body of a loop, stands where that tag does. */
export function alignComponents(script: Manuscript): void {
  const indents = script.matches(/(?<=^[ \t]*\n)[ \t]+(?=<(?:hr )?njk-held-)/gm)
  script.edit(
    indents.flatMap((indent) => {
      const { start, end } = indent
      const tagIndent = script.before(start - 1).length
      // That line is the end of another component, which says nothing about the margin.
      const isUnderComponent = !script.isTyped(start - tagIndent - 2) && end - start < 4
      if (!script.is(start - 1, Origin.afterTag) || isUnderComponent) return []
      return { ...indent, start: Math.min(end, start + tagIndent) }
    }),
  )
}

function marginEdits(script: Manuscript, run: Range, margin: string): Edit[] {
  // An empty line before the next item would give every item of the list a paragraph.
  const endsItem = script.text[run.end] === '\n' && !script.text.startsWith(margin, run.end + 1)
  return script
    .matches(/\n/g, run)
    .filter(({ start }) => !script.isTyped(start))
    .map((lineEnd) => ({ ...lineEnd, text: endsItem && lineEnd.end === run.end ? '' : `\n${margin}` }))
}

/** In a list or a quote, each line of a component gets the margin of its first. */
export function continueMargins(script: Manuscript, parser: Parser): void {
  const marginAt = marginsIn(script.text, parser)
  script.edit(
    script.runsOf(Origin.printed).flatMap((run) => {
      const margin = hasHeldBlock(script.text.slice(run.start, run.end)) && marginAt(run.start)
      return margin ? marginEdits(script, run, margin) : []
    }),
  )
}
