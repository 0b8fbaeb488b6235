// Keeps the template engine out of a Markdown page's code spans and fences.
import { USUAL, type Delimiters } from '../../syntax/delimiters.js'

/** Unicode keeps these for a program's own use. One stands for one character, so every place stays where it is. */
const STAND_INS = '\ufdd0\ufdd1\ufdd2'
const STAND_IN = /[\ufdd0-\ufdd2]/g

const quote = (text: string): string => text.replace(/[^\w\s]/g, '\\$&')

const FENCE = /^(?<lead>(?:[ \t>]|[-*+] |\d+[.)] )*)(?<fence>`{3,}(?=[^`\n]*$)|~{3,})/.source
/** A blank line, a fence, a list item, a heading or a table's row, none of which a code span runs into. */
const NEW_BLOCK = /\n[ \t>\r]*(?:\n|```|~~~|[-*+] |\d+[.)] |#+ |\|)/.source
const SPAN = `(?<span>(?<ticks>\`+)(?!\`)(?:(?!${NEW_BLOCK})[^])*?(?<!\`)\\k<ticks>(?!\`))|\`+`
/** A backtick starts no code after a backslash, or where Markdown leaves HTML alone. */
const NO_CODE = /\\[\\`]|^ {0,3}<(?<element>script|style|pre)\b[^]*?<\/\k<element>>/.source

/** A fence that is never closed ends with its block quote, or else with the page. */
function endOfFence(text: string, from: number, lead: string, fence: string): number {
  const closing = `\\n[ \\t>]{0,${lead.length + 3}}${fence}${fence[0]}*[ \\t]*$`
  const end = new RegExp(lead.includes('>') ? `${closing}|\\n(?![ \\t]*>)` : closing, 'gm')
  end.lastIndex = from
  return end.test(text) ? end.lastIndex : text.length
}

export class CodeMask {
  private readonly openers: string[]
  private readonly opener: RegExp
  private readonly part: RegExp

  constructor(given: Delimiters | undefined) {
    const delimiter = (name: keyof Delimiters): string => given?.[name] || USUAL[name]
    const kinds = ['block', 'variable', 'comment'] as const
    this.openers = kinds.map((kind) => delimiter(`${kind}Start`))
    this.opener = new RegExp(`(?=${this.openers.map(quote).join('|')})[^]`, 'g')
    const [open, close] = [quote(delimiter('blockStart')), quote(delimiter('blockEnd'))]
    const raw = `${open}[-+]?\\s*(?<raw>raw|verbatim)\\s*[-+]?${close}[^]*?${open}[-+]?\\s*end\\k<raw>`
    const tags = kinds.map(
      (kind, index) => `${quote(this.openers[index])}[^]*?${quote(delimiter(`${kind}End`))}`,
    )
    this.part = new RegExp([FENCE, raw, ...tags, NO_CODE, SPAN].join('|'), 'gm')
  }

  /** The text with a stand-in for the first character of each tag in its code. */
  hide(text: string): string {
    if (!this.openers.some((opener) => text.includes(opener))) return text
    const { part } = this
    let [hidden, done] = ['', 0]
    // A lone CR ends a line too. This copy has the same length.
    const lines = text.replace(/\r(?!\n)/g, '\n')
    part.lastIndex = 0
    for (let match; (match = part.exec(lines));) {
      const { lead, fence, span } = match.groups!
      if (fence) part.lastIndex = endOfFence(lines, part.lastIndex, lead, fence)
      else if (!span) continue
      hidden += text.slice(done, match.index) + this.hideAll(text.slice(match.index, part.lastIndex))
      done = part.lastIndex
    }
    return hidden + text.slice(done)
  }

  private hideAll(code: string): string {
    return code.replace(
      this.opener,
      (_, at: number) => STAND_INS[this.openers.findIndex((opener) => code.startsWith(opener, at))],
    )
  }

  reveal(text: string): string {
    return text.replace(STAND_IN, (standIn) => this.openers[STAND_INS.indexOf(standIn)][0])
  }
}
