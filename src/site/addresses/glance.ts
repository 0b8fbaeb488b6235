// To parse a page takes longer than to render it, so a pattern first says which pages cannot have an address to change.
import { refresh, spaced, srcset, type Syntax } from '../../html/address-syntax.js'
import { decoded } from '../../html/typed-text.js'
import { matchesOf } from '../../text/matches.js'

/**
 * The end of each name that may hold addresses, and its value. It looks ahead, so that a false start in a script or a
 * comment hides nothing. Each pattern starts at a sign, which is found much faster than a name in any letter case.
 */
const ATTRIBUTE =
  /=(?<=(href|src|srcset|poster|action|data|cite|ping|background|content)\s*=)\s*(?=(?:"([^"]*)|'([^']*)|([^\s>]{0,2000})))/gi
const IN_CSS = /\((?<=url\()(?=\s*(?:"([^"]*)|'([^']*)|([^)]{0,2000})))/gi
/** Only the parser can find the addresses in these, or say where they lead. */
const INTRICATE = /<base\s|=(?<=srcdoc\s*=)|@import|\((?<=image-set\()/i
const SYNTAXES = new Map<string, Syntax>(Object.entries({ srcset, ping: spaced, content: refresh }))

/** False if no address in some HTML can pass a test. The test also gets texts that are no addresses. */
export function mayHaveAddress(html: string, test: (value: string) => boolean): boolean {
  if (INTRICATE.test(html)) return true
  for (const match of matchesOf(html, ATTRIBUTE)) {
    const typed = match[2] ?? match[3] ?? match[4]
    const text = typed.includes('&') ? decoded(typed) : typed
    if (test(text.trim()) || SYNTAXES.get(match[1].toLowerCase())?.(text).some(({ value }) => test(value)))
      return true
  }
  for (const match of matchesOf(html, IN_CSS)) {
    const typed = match[1] ?? match[2] ?? match[3]
    if (/[&\\]/.test(typed) || test(typed.trim())) return true
  }
  return false
}
