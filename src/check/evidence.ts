// All that the check needs of one file. It follows from the file alone, so it holds for as long as that is unchanged.
import { readTags } from '../html/reader.js'
import { outputTypeOf } from '../text/output-types.js'
import { positionOf } from '../text/position.js'
import { Attributes, type Link } from './attributes.js'
import type { Mistake, MistakeAt, Output } from './mistake.js'
import { nestingMistakesIn } from './nesting.js'
import { isPage } from './site-files.js'
import { textIn } from './source-file.js'
import { xmlMistakesIn } from './xml.js'

export interface Evidence {
  output: Output
  /** What a fragment can name in it. Undefined if it is no page, or cannot be read. */
  anchors?: Set<string>
  /** The address in its `<base>`. */
  base?: string | undefined
  links: (Link & { line: number; column: number })[]
  /** Those that it shows by itself. */
  mistakes: { mistake: Mistake; line: number; column: number }[]
}

const isXml = (name: string): boolean => outputTypeOf(name) === 'xml' || outputTypeOf(name) === 'xhtml'

const placed = (mistakes: MistakeAt[], text: string): Evidence['mistakes'] =>
  mistakes.map((mistake) => ({ mistake, ...positionOf(text, mistake.offset) }))

/** `keep` gives a copy of a text that does not hold its page in memory. A file with no bytes can still be linked to. */
export function evidenceOf(
  output: Output,
  bytes: Buffer | undefined,
  keep: (text: string) => string,
): Evidence {
  const { name } = output
  const text = bytes && (isPage(name) || isXml(name)) ? textIn(bytes) : undefined
  if (text === undefined) return { output, links: [], mistakes: [] }
  if (!isPage(name)) return { output, links: [], mistakes: placed(xmlMistakesIn(text), text) }
  const markup = readTags(text)
  const { anchors, base, links, mistakes } = new Attributes(markup)
  return {
    output,
    anchors: new Set(anchors.map(keep)),
    base: base && keep(base),
    links: links.map(({ address, isNavigation, offset }) => {
      const { line, column } = positionOf(text, offset)
      return { address: keep(address), isNavigation, offset, line, column }
    }),
    mistakes: placed([...mistakes, ...nestingMistakesIn(markup)], text),
  }
}
