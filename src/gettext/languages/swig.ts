// Swig has the delimiters, calls and filters of Nunjucks. What differs are its operators and some of its tags.
import * as T from '../../syntax/tokens.js'
import type { Token } from '../../syntax/tokens.js'
import type { Scan } from '../extract/scan.js'
import { RecordingLexer, scanTemplate } from './nunjucks.js'

const FOREIGN_TAGS = ['set', 'include', 'import', 'extends']
const COMPARISONS = ['gt', 'gte', 'lt', 'lte']
const THEN_IF = /\s+if\b/y
const THEN_OPERAND = /\s+(?!(?:and|or|in)\b)[\w$"'([]/y

/** Gives Swig's operators as tokens that Nunjucks' grammar takes. Their meaning does not matter here. */
class SwigLexer extends RecordingLexer {
  private isFollowedBy(pattern: RegExp): boolean {
    pattern.lastIndex = this.index
    return pattern.test(this.str)
  }

  private isTagName({ value }: Token): boolean {
    const before = this.str.lastIndexOf(this.tags.BLOCK_START, this.index) + this.tags.BLOCK_START.length
    return /^-?\s*$/.test(this.str.slice(before, this.index - value.length))
  }

  override nextToken(withWhitespace?: boolean): Token | null {
    const token = super.nextToken(withWhitespace)
    if (!token) return null
    const { type, value } = token
    const as = (type: string, value: string): Token => ({ ...token, type, value })
    if (type === T.TOKEN_PIPE && this._extractString('|')) return as(T.TOKEN_SYMBOL, 'or')
    if (type === T.TOKEN_OPERATOR && value === '!') return as(type, '-')
    if (type !== T.TOKEN_SYMBOL) return token
    // An end tag may hold any words, as in `{% endif user %}`.
    if (this.isTagName(token) && /^end(?!raw$)/.test(value))
      this.index = this.find(this.tags.BLOCK_END, this.index)
    // To Nunjucks, `a&&b` is one word.
    const and = value.indexOf('&&')
    if (and !== -1) {
      this.backN(value.length - (and || 2))
      return as(type, value.slice(0, and) || 'and')
    }
    if (COMPARISONS.includes(value) && this.isFollowedBy(THEN_OPERAND)) return as(T.TOKEN_OPERATOR, '<')
    if (value !== 'else' || !this.isFollowedBy(THEN_IF)) return token
    this.index = THEN_IF.lastIndex
    return as(type, 'elseif')
  }
}

export function swig(scan: Scan): void {
  scanTemplate(scan, new SwigLexer(scan.text, scan.options.envOptions ?? {}), { foreignTags: FOREIGN_TAGS })
}
