import { readFileSync } from 'node:fs'
import { relative, resolve, sep } from 'node:path'
import { decodeFile } from '../../engine/decode-file.js'
import { mistakeIn } from '../../errors/options.js'
import { isBinary } from '../../text/binary.js'
import { Catalog } from '../catalog/catalog.js'
import { bareMessage, flawOf, keyOf, type Message } from '../message.js'
import { findFiles } from './find-files.js'
import { EXTRACTOR_OPTIONS } from './option-rules.js'
import type { ExtractorOptions, ParserOptions, Warning } from './options.js'
import { Parser, pluralConflict, printWarning, warningAt, type Source } from './parser.js'

/** A message of all the sources. */
export interface ExtractedMessage extends Message {
  /** Places such as `pages/about.njk:3`. */
  references: string[]
  /** The comments for translators, line by line. */
  comments: string[]
}

export interface ExtractorStatistics {
  files: number
  filesWithMessages: number
  messages: number
  plurals: number
  usages: number
  /** Having no context counts as one. */
  contexts: number
}

// There is no date, so that the same sources give the same bytes. msgfmt refuses a placeholder for Plural-Forms.
const HEADERS = {
  'Project-Id-Version': 'PACKAGE VERSION',
  'PO-Revision-Date': 'YEAR-MO-DA HO:MI+ZONE',
  'Last-Translator': 'FULL NAME <EMAIL@ADDRESS>',
  'Language-Team': 'LANGUAGE <LL@li.org>',
  Language: '',
  'MIME-Version': '1.0',
  'Content-Type': 'text/plain; charset=UTF-8',
  'Content-Transfer-Encoding': '8bit',
}

/** Collects the messages of many sources, in the order in which it meets them. */
export class Extractor {
  /** All the warnings so far. */
  readonly warnings: Warning[] = []
  private readonly found = new Map<
    string,
    { message: Message; references: Set<string>; comments: Set<string> }
  >()
  private readonly counts = { files: 0, filesWithMessages: 0, usages: 0 }
  private readonly cwd: string
  private readonly headers: Record<string, string>
  private readonly options: ParserOptions
  private readonly parser: Parser

  constructor(options: ExtractorOptions = {}) {
    const mistake = mistakeIn(options, EXTRACTOR_OPTIONS)
    if (mistake) throw new TypeError(mistake)
    const { cwd, headers, ...rest } = options
    this.cwd = resolve(cwd ?? '')
    this.headers = { ...HEADERS, ...headers }
    this.options = rest
    this.parser = new Parser(rest)
  }

  /** `path` chooses the language, and goes into the references. `options` hold for this text alone. */
  parseString(text: string, path?: string, options?: ParserOptions): this {
    return this.addSource(this.read(text, path, options), options)
  }

  parseFile(path: string, options?: ParserOptions): this {
    const file = resolve(this.cwd, path)
    return this.parseString(decodeFile(readFileSync(file), file), file, options)
  }

  /** Parses the text files that match, in the order of their paths. */
  parseGlob(
    patterns: string | readonly string[],
    { ignore, ...options }: ParserOptions & { ignore?: string | readonly string[] } = {},
  ): this {
    for (const file of findFiles([patterns].flat(), [ignore ?? []].flat(), this.cwd)) {
      const bytes = readFileSync(file)
      if (!isBinary(bytes, file)) this.parseString(decodeFile(bytes, file), file, options)
    }
    return this
  }

  /** Adds a message that no parser can find, such as one from a data file. */
  addMessage(message: Message & Partial<ExtractedMessage>): this {
    const flaw = typeof message?.msgid === 'string' ? flawOf(message) : 'a message needs a msgid'
    if (flaw) throw new TypeError(flaw)
    const { references = [], comments = [] } = message
    const conflict = this.add(message, [references].flat(), [comments].flat())
    if (conflict) throw new TypeError(conflict)
    return this
  }

  /** @internal */
  read(text: string, path: string | undefined, options?: ParserOptions): Source {
    const parser = options ? new Parser({ ...this.options, ...options }) : this.parser
    const file = path && resolve(this.cwd, path)
    return parser.read(text, file, file && relative(this.cwd, file).replaceAll(sep, '/'))
  }

  /** @internal */
  addSource({ path, uses, warnings }: Source, options?: ParserOptions): this {
    this.counts.files++
    if (uses.length > 0) this.counts.filesWithMessages++
    for (const use of uses) {
      const conflict = this.add(use, path === undefined ? [] : [`${path}:${use.line}`], use.comments)
      if (conflict) warnings.push(warningAt(path, use.line, 1, conflict))
    }
    for (const warning of warnings) {
      this.warnings.push(warning)
      ;(options?.onWarning ?? this.options.onWarning ?? printWarning)(warning)
    }
    return this
  }

  /** Returns a conflict with the plural that the message has. */
  private add(message: Message, references: string[], comments: string[]): string | undefined {
    const known = this.found.get(keyOf(message)) ?? {
      message: bareMessage(message),
      references: new Set(),
      comments: new Set(),
    }
    this.found.set(keyOf(message), known)
    this.counts.usages++
    known.message.msgid_plural ??= message.msgid_plural
    for (const reference of references) known.references.add(reference)
    for (const comment of comments) known.comments.add(comment)
    return pluralConflict(known.message, message)
  }

  messages(): ExtractedMessage[] {
    return Array.from(this.found.values(), ({ message, references, comments }) => ({
      ...bareMessage(message),
      references: [...references],
      comments: [...comments],
    }))
  }

  /** The messages by context. Those without one have the `msgctxt` undefined. */
  contexts(): { msgctxt: string | undefined; messages: ExtractedMessage[] }[] {
    const groups = new Map<string | undefined, ExtractedMessage[]>()
    for (const message of this.messages()) {
      if (!groups.get(message.msgctxt)?.push(message)) groups.set(message.msgctxt, [message])
    }
    return Array.from(groups, ([msgctxt, messages]) => ({ msgctxt, messages }))
  }

  statistics(): ExtractorStatistics {
    const plurals = this.messages().filter(({ msgid_plural }) => msgid_plural !== undefined)
    return {
      ...this.counts,
      messages: this.found.size,
      plurals: plurals.length,
      contexts: this.contexts().length,
    }
  }

  /** The template, for `Catalog#merge`. */
  toCatalog(): Catalog {
    const catalog = new Catalog(this.headers)
    for (const { comments, ...fields } of this.messages())
      catalog.set({ ...fields, extractedComments: comments })
    return catalog
  }

  /** The text of the .pot file. */
  toString(): string {
    return this.toCatalog().toString()
  }

  /** Writes the .pot file atomically. */
  save(path: string): void {
    this.toCatalog().save(resolve(this.cwd, path))
  }
}
