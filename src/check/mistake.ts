import type { Range } from '../text/ranges.js'
import type { Writer } from '../text/text-map.js'
import type { RuleName } from './rules.js'

/** Where a part of an output was written. */
export interface Origin extends Writer {
  /** That of its last character. Markdown has none. */
  lastColumn?: number
}

/** A part of an output. */
export interface Spot extends Range {
  /** What it says, such as an address or an id. */
  text: string
  /** What kind of thing it is, such as `a href`. It finds the same spot in the rendered text, and is then cleared. */
  holder: string
  /** Once that is settled for good. Until then, the page's map is asked. */
  origin?: Origin | undefined
}

export interface Mistake {
  rule: RuleName
  message: string
  spot: Spot
  /** Two mistakes at one place are the same if they have the same subject. Default: the message. */
  subject?: string
  /** For a repeated id: where the page has it first. */
  first?: Spot
  /** What follows the message, if it takes time to work out. */
  advice?: () => string
}

/** A mistake in the markup at an offset, where `text` stands. */
export function mistakeAt(rule: RuleName, message: string, start: number, text = ''): Mistake {
  return { rule, message, spot: { start, end: start + 1, text, holder: message } }
}
