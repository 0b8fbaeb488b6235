// Keeps tag lines and safe values from ending the HTML that the author has typed around them.
import { ancestorsOf, holdsText, type Token } from '../../html/tokens.js'
import type { Edit } from '../../text/edits.js'
import type { Parser } from '../../text/markdown-it.js'
import { rangeAt } from '../../text/ranges.js'
import { Origin, type Manuscript } from './manuscript.js'
import { pin } from './pins.js'
import { HtmlFinder, type Stretch } from './stretches.js'

const keepsLines = (token: Token): boolean =>
  token.kind === 'comment' || ancestorsOf(token).some(({ name }) => name === 'pre' || holdsText(name))

function editsIn(script: Manuscript, stretch: Stretch): Edit[] {
  return script.matches(/\n/g, stretch).flatMap((lineEnd): Edit | [] => {
    const { start: at } = lineEnd
    const token = rangeAt(stretch.tokens, at)
    const pinned = { ...lineEnd, text: pin('\n') }
    const isBetweenAttributes = token?.kind === 'start' && !rangeAt(token.attributes, at)
    if (script.is(at, Origin.safe) && !isBetweenAttributes) return pinned
    const line = script.before(at)
    if (!script.is(at, Origin.afterTag | Origin.safe) || /\S/.test(line)) return []
    return token && keepsLines(token) ? pinned : { ...lineEnd, start: at - line.length }
  })
}

export function mendTypedHtml(script: Manuscript, parser: Parser): void {
  const { text } = script
  const isSuspect = ({ start }: Edit): boolean => script.is(start, Origin.afterTag | Origin.safe)
  if (!text.includes('<') || !script.matches(/\n/g).some(isSuspect)) return
  const stretches = new HtmlFinder(script, parser).stretchesIn({ start: 0, end: text.length }, false)
  script.edit(stretches.flatMap((stretch) => editsIn(script, stretch)))
}
