import { isStackOverflow, messageOf } from '../../errors/fault.js'
import { isObject, mistakeIn } from '../../errors/options.js'
import { TemplateError } from '../../errors/template-error.js'
import { withoutByteOrderMark } from '../../text/decode.js'
import { withLineFeeds } from '../../text/position.js'
import { printable } from '../../text/printable.js'
import { bareMessage, keyOf, type Message } from '../message.js'
import { formsOf, keywordsOf, type Keywords, type KeywordSpec } from './keywords.js'
import { addLanguage, languageFor } from './languages.js'
import { PARSER_OPTIONS } from './option-rules.js'
import type { ParserOptions, Warning } from './options.js'
import { Scan, type Language } from './scan.js'

/** A message of one text. It has only the fields that apply. */
export interface ParsedMessage extends Message {
  /** The line of each use, from 1. */
  line: number[]
  /** The same as `msgid_plural`. */
  plural?: string
  /** The comments for translators, line by line. */
  comments?: string[]
}

/** A parser of your own. It returns what `Parser#parse` does, and may leave to the key what that says. */
export interface CustomParser {
  parse(text: string, options: { keywordSpec: KeywordSpec }): Record<string, Partial<ParsedMessage>>
}

/** One use of a message. */
export interface Use extends Message {
  line: number
  comments: string[]
}

/** What one text holds. */
export interface Source {
  path: string | undefined
  uses: Use[]
  warnings: Warning[]
}

export function warningAt(
  fileName: string | undefined,
  lineNumber: number,
  column: number,
  reason: string,
): Warning {
  return {
    message: `${fileName ?? '<string>'}:${lineNumber}: warning: ${reason}`,
    reason,
    fileName,
    lineNumber,
    column,
  }
}

export const printWarning = ({ message }: Warning): void => console.warn(printable(message))

export function pluralConflict(known: Message, { msgid, msgid_plural }: Message): string | undefined {
  if (msgid_plural === undefined || (known.msgid_plural ?? msgid_plural) === msgid_plural) return undefined
  return `${JSON.stringify(msgid)} already has the plural ${JSON.stringify(known.msgid_plural)}, which is kept`
}

/** One message for each key. `onConflict` gets a use whose plural is not the one that its message has. */
export function groupUses(
  uses: Use[],
  keyFor: (use: Use) => string,
  onConflict: (use: Use, known: Message) => void,
): Record<string, ParsedMessage> {
  const messages = new Map<string, ParsedMessage>()
  for (const use of uses) {
    const key = keyFor(use)
    const message = messages.get(key) ?? { ...bareMessage(use), line: [] }
    messages.set(key, message)
    if (pluralConflict(message, use)) onConflict(use, message)
    else if (use.msgid_plural !== undefined) message.plural = message.msgid_plural = use.msgid_plural
    message.line.push(use.line)
    if (use.comments.length > 0)
      message.comments = [...new Set([...(message.comments ?? []), ...use.comments])]
  }
  return Object.fromEntries(messages)
}

function adapt(parser: CustomParser): Language {
  return (scan) => {
    for (const [key, given] of Object.entries(
      parser.parse(scan.text, { keywordSpec: specOf(scan.keywords) }),
    )) {
      const [msgid, msgctxt] = key.split('\u0004').reverse()
      const message = {
        msgid: given.msgid ?? msgid,
        msgctxt: given.msgctxt ?? msgctxt,
        msgid_plural: given.msgid_plural ?? given.plural,
      }
      for (const line of [given.line ?? 1].flat()) {
        const at = scan.offsetOf({ lineno: line - 1, colno: 0 })
        scan.message({ ...message, at, anchor: at, comments: [given.comments ?? []].flat() })
      }
    }
  }
}

function specOf(keywords: Keywords): KeywordSpec {
  return Object.fromEntries(
    [...keywords].map(([name, forms]) => [name, forms.length === 1 ? forms[0] : forms]),
  )
}

/** A keyword may be called `language`, so the values tell the two kinds of argument apart. */
function optionsOf(given: KeywordSpec | ParserOptions): ParserOptions {
  if (!isObject(given as unknown)) throw new TypeError('a Parser takes a keywordSpec or an object of options')
  const isKeyword = ([name, value]: [string, unknown]): boolean =>
    !!formsOf(value) ||
    (!Object.hasOwn(PARSER_OPTIONS, name) &&
      typeof value === 'object' &&
      (Array.isArray(value) ? typeof value[0] === 'number' : /msg/.test(Object.keys(value ?? {}).join())))
  const entries = Object.entries(given)
  if (entries.length > 0 && entries.every(isKeyword)) return { keyword: given as KeywordSpec }
  const mistake = mistakeIn(given, PARSER_OPTIONS)
  if (mistake) throw new TypeError(mistake)
  return given
}

/** Finds the messages of one text. */
export class Parser {
  /** The keywords in use, with their positions. */
  readonly keywordSpec: KeywordSpec
  /** Those of the last text. */
  warnings: Warning[] = []
  private readonly options: ParserOptions
  private readonly keywords: Keywords

  constructor(keywordSpecOrOptions?: KeywordSpec | ParserOptions | null) {
    this.options = optionsOf(keywordSpecOrOptions ?? {})
    this.keywords = keywordsOf(this.options.keyword)
    this.keywordSpec = specOf(this.keywords)
    languageFor(this.options.language)
  }

  /** Makes a language known, by name and for files with these extensions, to every parser of the process. */
  static register(language: string, parser: CustomParser, extensions: readonly string[] = []): void {
    if (typeof parser?.parse !== 'function')
      throw new TypeError(`the parser for ${language} needs a parse method`)
    addLanguage(language, adapt(parser), [extensions].flat())
  }

  /** The messages by msgid, or by msgctxt, U+0004 and msgid. `path` chooses the language and locates errors. */
  parse(text: string, path?: string): Record<string, ParsedMessage> {
    const { uses, warnings } = this.read(text, typeof path === 'string' ? path : undefined)
    const messages = groupUses(uses, keyOf, (use, known) =>
      warnings.push(warningAt(path, use.line, 1, pluralConflict(known, use)!)),
    )
    this.warnings = warnings
    for (const warning of warnings) (this.options.onWarning ?? printWarning)(warning)
    return messages
  }

  /** @internal `shownPath` is the file's name in references and warnings. */
  read(text: string, path: string | undefined, shownPath = path): Source {
    if (typeof text !== 'string')
      throw new TypeError(`the text to parse must be a string, not ${typeof text}`)
    const source = withLineFeeds(withoutByteOrderMark(text))
    const scan = new Scan(source, this.keywords, this.options)
    try {
      languageFor(this.options.language, path)(scan)
    } catch (cause) {
      if (cause instanceof TemplateError) throw cause.isPlaced ? cause : cause.placeIn({ path, source })
      const error = isStackOverflow(cause)
        ? scan.error(0, 'this file is nested too deeply')
        : new TemplateError(messageOf(cause))
      throw Object.assign(error.placeIn({ path, source }), { cause })
    }
    const uses = scan.finish().map((found) => ({
      ...bareMessage(found),
      line: scan.placeOf(found.at).lineNumber,
      comments: found.comments,
    }))
    const warnings = scan.warnings.map(({ at, reason }) => {
      const { lineNumber, column } = scan.placeOf(at)
      return warningAt(shownPath, lineNumber, column, reason)
    })
    return { path: shownPath, uses, warnings }
  }
}
