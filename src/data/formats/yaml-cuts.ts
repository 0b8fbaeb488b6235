// In `title: Issue #5 is out`, YAML ends the title at the number sign.
import type * as Yaml from 'yaml'
import { positionOf, withLineFeeds } from '../../text/position.js'
import type { Cut } from '../../warnings/site-facts.js'
import { yaml } from './yaml-values.js'

/** Every page that reads a data file is told of each. */
const MOST_CUTS = 50

/** A real comment has a space after its sign, or is set off by several. */
const SUSPECT = /(?<=\S )#(?!TODO|FIXME|njk-ignore)[\p{L}\d]/u

/** Most suspects stand in quotes or in a block of text, which the lexer tells in a fraction of the parser's time. */
function hasSuspectComment(text: string): boolean {
  for (const lexeme of new (yaml().Lexer)().lex(text)) if (/^#[\p{L}\d]/u.test(lexeme)) return true
  return false
}

/** `start` is where the text begins in its `file`. */
export function cutsInYaml(text: string, path: string, file = text, start = 0): Cut[] {
  if (!text.includes(' #') || !SUSPECT.test(text) || !hasSuspectComment(text)) return []
  const cuts: Cut[] = []
  const source = withLineFeeds(file)
  const atEnd = new RegExp(` ?(${SUSPECT.source}.*)`, 'uy')
  const note = (key: unknown, { type, value, source: typed = '', range }: Yaml.Scalar): void => {
    if (key === 'key' || type !== 'PLAIN' || (typeof value !== 'string' && typed !== '')) return
    atEnd.lastIndex = range![1]
    const comment = atEnd.exec(text)?.[1]
    if (!comment) return
    const place = { path, source, ...positionOf(source, start + atEnd.lastIndex - comment.length) }
    cuts.push({ place, value: typed, comment })
  }
  for (const document of yaml().parseAllDocuments(text, { uniqueKeys: false, logLevel: 'silent' }))
    yaml().visit(document, { Scalar: note })
  return cuts.slice(0, MOST_CUTS)
}
