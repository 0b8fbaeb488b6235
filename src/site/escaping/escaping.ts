// A value is escaped for the type of its output.
import type { Escaper } from '../../runtime/program.js'
import { asHtml, Markup, type SafeString } from '../../runtime/values/safe-string.js'
import type { OutputType } from '../../text/output-types.js'
import { withQuotedCells, withStandIns } from './cells.js'

export interface Escaping {
  /** Without one, values get the escapes of HTML. */
  escaper?: Escaper
  /** What is left to do once the whole text is there. */
  finish?(text: string, escapes: boolean): string
}

// eslint-disable-next-line no-control-regex -- XML cannot hold these, even as entities
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g

const asUnicode = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`
const inJsonString = (text: string): string => JSON.stringify(text).slice(1, -1)

/** It suits all three kinds of quotes, and a script that a later plugin puts into a page. */
const inScriptString = (text: string): string =>
  inJsonString(text).replace(/['`\u2028\u2029]|\$(?=\{|$)|^\{|<(?=\/?script)/gi, asUnicode)

const XML: Escaping = { finish: (text, escapes) => (escapes ? text.replace(NOT_XML, '') : text) }

const ESCAPINGS: Record<OutputType, Escaping> = {
  html: {},
  xhtml: XML,
  xml: XML,
  json: { escaper: { escape: inJsonString, takesJson: true } },
  script: { escaper: { escape: inScriptString, takesJson: true } },
  csv: { escaper: { escape: withStandIns }, finish: (text) => withQuotedCells(text) },
  tsv: { escaper: { escape: withStandIns }, finish: (text) => withQuotedCells(text, '\t') },
  text: { escaper: { escape: String, isPlain: true } },
}

export const escapingOf = (type: OutputType | undefined): Escaping => ESCAPINGS[type ?? 'html']

/** A page's own text as its layout gets it. Only a plain string can be false. */
export function asContent(text: string, escaper: Escaper | undefined): SafeString | string {
  if (!escaper) return asHtml(text)
  return escaper.isPlain || text === '' ? text : new Markup(text)
}
