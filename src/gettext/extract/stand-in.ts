import { TemplateError } from '../../errors/template-error.js'
import type { KeywordSpec } from './keywords.js'
import { groupUses, Parser, printWarning, type ParsedMessage } from './parser.js'

/** Finds the messages of templates in one language. */
export interface StandInParser {
  /** The keywords in use, with their positions. */
  keywordSpec: KeywordSpec
  /** The messages, each under its `messageToKey`. */
  parse(template: string): Record<string, ParsedMessage>
}

/** What gettext-nunjucks, gettext-handlebars and gettext-swig export. `new` is optional. */
export interface StandIn {
  new (keywordSpec?: KeywordSpec | null): StandInParser
  (keywordSpec?: KeywordSpec | null): StandInParser
  prototype: StandInParser
  /** The keywords of a parser that is given none. */
  keywordSpec: KeywordSpec
  /** What stands between a context and a msgid in a key. Default: U+0004. */
  contextDelimiter: string
  /** A message's key in the result of `parse`. An empty context counts as none. */
  messageToKey(msgid: string, msgctxt?: string | null): string
}

/** The static members are read at each use, because the originals let their users replace them. */
export function standInFor(language: string): StandIn {
  const standIn = function (this: unknown, keywordSpec?: KeywordSpec | null) {
    if (!(this instanceof standIn)) return new standIn(keywordSpec)
    this.keywordSpec = new Parser({ keyword: keywordSpec || standIn.keywordSpec }).keywordSpec
  } as StandIn

  standIn.keywordSpec = new Parser().keywordSpec
  standIn.contextDelimiter = '\u0004'
  standIn.messageToKey = (msgid, msgctxt) => (msgctxt ? msgctxt + standIn.contextDelimiter + msgid : msgid)

  standIn.prototype.parse = function (template) {
    const { uses, warnings } = new Parser({ language, keyword: this.keywordSpec }).read(template, undefined)
    warnings.forEach(printWarning)
    return groupUses(
      uses,
      ({ msgid, msgctxt }) => standIn.messageToKey(msgid, msgctxt),
      ({ msgid, msgid_plural, line }, known) => {
        const [id, first, second] = [msgid, known.msgid_plural, msgid_plural].map((text) =>
          JSON.stringify(text),
        )
        const reason = `${id} has two plurals, ${first} and ${second}. Give every use the same one`
        throw new TemplateError(reason, line, 1).placeIn({ path: undefined, source: template })
      },
    )
  }
  return standIn
}
