// A pin is a word that spells out some characters, so that neither Markdown nor a plugin acts on them.
import { escapeHtml } from '../../runtime/values/escape.js'
import { withReplaced, type Mapped } from '../../text/text-map.js'

/** Makes one side of a pin count as punctuation, which `_` and `*` need beside them. It goes when the pin does. */
export const EDGE = '\u2e0e'

/** A plugin may have changed the case. */
export const PIN = /\u2e0e?njkpin((?:[\da-f]{4})+)x\u2e0e?/gi

export const pin = (text: string): string =>
  `njkpin${text.replace(/[^]/g, (unit) => unit.charCodeAt(0).toString(16).padStart(4, '0'))}x`

const spelledBy = (codes: string): string =>
  codes.replace(/.{4}/g, (code) => String.fromCharCode(parseInt(code, 16)))

export const pinsAsText = (text: string): string => text.replace(PIN, (_, codes: string) => spelledBy(codes))

export const pinsAsHtml = (html: Mapped): Mapped =>
  withReplaced(html, PIN, ([, codes]) => ({ text: escapeHtml(spelledBy(codes)) }))
