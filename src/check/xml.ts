import type * as Saxes from 'saxes'
import { lazyPackage } from '../text/lazy.js'
import { mistakeAt, type Mistake } from './mistake.js'

const saxes = lazyPackage<typeof Saxes>('saxes')

const ENTITY = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)(\w+;)?/g

const malformedAt = (offset: number, reason: string): Mistake =>
  mistakeAt('malformed-xml', `this is not well-formed XML: ${reason}`, offset)

/** The first mistake, at which a feed reader stops too. */
export function xmlMistakesIn(xml: string): Mistake[] {
  const parser = new (saxes().SaxesParser)({ xmlns: true, position: false })
  let mistake: Mistake | undefined
  /** Where each open element starts. */
  const open: number[] = []
  let soundUpTo = 0
  let hasDoctype = false
  let lastClosed = ''
  const advance = (): void => void (soundUpTo = parser.position)
  const tagStart = (): number => Math.max(xml.lastIndexOf('<', parser.position - 1), 0)

  function explain(reason: string): Mistake {
    // After an "&" the parser reads on to the next ";", and fails far from the cause.
    const entities = [...xml.slice(soundUpTo, parser.position).matchAll(ENTITY)]
    const entity = entities.find(([, name]) => !name || !hasDoctype)
    if (entity) {
      const remedy = entity[1]
        ? `XML has no entity ${entity[0]} Write the character itself`
        : 'write "&" as &amp;'
      return malformedAt(soundUpTo + entity.index, remedy)
    }
    if (reason === 'unexpected close tag')
      return malformedAt(tagStart(), `<${lastClosed}> is still open at this end tag`)
    if (reason.startsWith('unclosed tag')) return malformedAt(open.at(-1)!, reason)
    if (reason === 'disallowed character') return malformedAt(parser.position - 1, reason)
    if (reason.startsWith('text data outside'))
      return malformedAt(soundUpTo + xml.slice(soundUpTo).search(/\S/), reason)
    return malformedAt(tagStart(), reason)
  }

  for (const event of ['xmldecl', 'cdata', 'comment', 'processinginstruction'] as const)
    parser.on(event, advance)
  parser.on('opentag', () => {
    open.push(tagStart())
    advance()
  })
  parser.on('closetag', ({ name }) => {
    open.pop()
    lastClosed = name
    advance()
  })
  parser.on('doctype', () => {
    hasDoctype = true
    advance()
  })
  parser.on('error', ({ message }) => {
    // A doctype may declare entities, and the parser does not read those.
    if (!hasDoctype || !message.startsWith('undefined entity'))
      mistake ??= explain(message.replace(/\.$/, ''))
  })
  parser.write(xml).close()
  return mistake ? [mistake] : []
}
