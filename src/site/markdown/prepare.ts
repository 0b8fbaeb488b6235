// What is done to rendered text before Markdown reads it. Each step is a file beside this one.
import { MARK } from '../../runtime/values/marks.js'
import type { Parser } from '../../text/markdown-it.js'
import type { Mapped } from '../../text/text-map.js'
import { HeldHtml, holdFinished, holdIfOnlyHtml, holdPrinted } from './held.js'
import { dropTypedIndent } from './indent.js'
import { pinLiterals } from './literals.js'
import { Manuscript } from './manuscript.js'
import { alignComponents, continueMargins } from './margins.js'
import { mendTables } from './tables.js'
import { mendTypedHtml } from './typed-html.js'

export interface Prepared extends Mapped {
  held: HeldHtml
  /** It has no pins and no placeholders. */
  isAsTyped: boolean
}

/** `isBlock` says that the text fills a block of a layout. */
export function prepare(marked: Mapped, parser: () => Parser, isBlock: boolean): Prepared {
  const held = new HeldHtml()
  if (!isBlock && !marked.text.includes(MARK)) return { ...marked, held, isAsTyped: true }
  const script = new Manuscript(marked)
  pinLiterals(script, parser())
  if (isBlock) dropTypedIndent(script)
  holdFinished(script, held)
  holdPrinted(script, held, parser())
  mendTypedHtml(script, parser())
  if (!held.isEmpty) {
    alignComponents(script)
    continueMargins(script, parser())
  }
  if (isBlock) holdIfOnlyHtml(script, held, parser())
  mendTables(script, parser())
  return { text: script.text, map: script.map, held, isAsTyped: false }
}
