import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { messageOf } from '../../errors/fault.js'
import { TemplateError } from '../../errors/template-error.js'
import { withLineFeeds } from '../../text/position.js'
import { flawOf, keyOf } from '../message.js'
import { createEntry, hasText, isFuzzy, type Contents, type Entry, type EntryFields } from './entry.js'
import { formOfFraction } from './fractions.js'
import { mergeEntries } from './merge.js'
import { parsePluralRule, type PluralRule } from './plural-rule.js'
import { isMo, readMo } from './read-mo.js'
import { readPo } from './read-po.js'
import { replaceFile } from './replace-file.js'
import { writePo } from './write-po.js'

/** How many entries are in each state. A plural that lacks a form is missing. */
export interface CatalogStatistics {
  translated: number
  fuzzy: number
  missing: number
  obsolete: number
}

const MOST_PLURAL_FORMS = 100
const TEMPLATE_HEADERS = ['Report-Msgid-Bugs-To', 'POT-Creation-Date']

/** A gettext catalog: a PO, POT or MO file. */
export class Catalog {
  /** The headers, in their order. */
  readonly headers: Map<string, string>
  /** The file that it was loaded from. */
  path?: string
  private list = new Set<Entry>()
  private readonly byKey = new Map<string, Entry>()
  /** Holds the comments and flags at the top of the file. */
  private head = createEntry({ msgid: '' })
  /** Lines of the header entry that are no headers, kept for when it is written. */
  private strayHeaderLines: string[] = []
  private contents: Contents = { entries: [] }
  private parsedRule?: [expression: string, rule: PluralRule]

  constructor(headers: Record<string, string> = {}) {
    this.headers = new Map(Object.entries(headers))
  }

  /** Reads a PO, POT or MO file. A broken one is a `TemplateError` with its place. */
  static load(path: string): Catalog {
    return Catalog.parse(readFileSync(path), resolve(path))
  }

  /** Reads the text of a PO file, or the bytes of a PO or MO file. */
  static parse(input: string | Uint8Array, path?: string): Catalog {
    const given = typeof input === 'string' ? input : Buffer.from(input)
    const isBinary = typeof given !== 'string' && (isMo(given) || /\.mo$/i.test(path ?? ''))
    const catalog = new Catalog()
    catalog.path = path
    catalog.contents = isBinary ? readMo(given, path) : readPo(given, path)
    const head = catalog.contents.entries.find((entry) => keyOf(entry) === '' && !entry.obsolete)
    if (head) catalog.readHead(head)
    catalog.hold(catalog.contents.entries.filter((entry) => entry !== head))
    return catalog
  }

  private readHead(head: Entry): void {
    this.head = head
    for (const line of head.msgstr[0].split('\n').filter(Boolean)) {
      const [, name, value] = /^([^:]+):(.*)$/s.exec(line) ?? []
      if (name === undefined || this.headers.has(name)) this.strayHeaderLines.push(line)
      else this.headers.set(name, value.trim())
    }
  }

  private hold(entries: Entry[]): void {
    this.list = new Set(entries)
    this.byKey.clear()
    for (const entry of entries)
      if (!entry.obsolete || !this.byKey.has(keyOf(entry))) this.byKey.set(keyOf(entry), entry)
  }

  private headerName(name: string): string {
    return [...this.headers.keys()].find((other) => other.trim().toLowerCase() === name.toLowerCase()) ?? name
  }

  /** The comments at the top of the file, line by line. */
  get comments(): string[] {
    return this.head.comments
  }

  /** All entries in order, obsolete ones too. Change an entry's fields in place, but its msgid and context never. */
  get entries(): Entry[] {
    return [...this.list]
  }

  /** The entry of a message, unless it is obsolete. */
  get(msgid: string, msgctxt?: string): Entry | undefined {
    const entry = this.byKey.get(keyOf({ msgid, msgctxt }))
    return entry?.obsolete ? undefined : entry
  }

  /** Adds an entry, or changes the given fields of the one that it has. */
  set(fields: EntryFields): Entry {
    const old = this.byKey.get(keyOf(fields))
    const given = Object.entries(fields).filter(([, value]) => value !== undefined)
    const entry = createEntry({ msgid: fields.msgid, ...old, obsolete: false, ...Object.fromEntries(given) })
    if (entry.msgid_plural !== undefined) while (entry.msgstr.length < this.pluralCount) entry.msgstr.push('')
    this.check(entry)
    this.byKey.set(keyOf(entry), old ? Object.assign(old, entry) : entry)
    this.list.add(old ?? entry)
    return old ?? entry
  }

  /** Removes a message, obsolete or not. False if it has none such. */
  delete(msgid: string, msgctxt?: string): boolean {
    const key = keyOf({ msgid, msgctxt })
    return this.list.delete(this.byKey.get(key)!) && this.byKey.delete(key)
  }

  private check(entry: Entry): void {
    const hasSpareForms = entry.msgid_plural === undefined && entry.msgstr.length > 1
    const flaw = hasSpareForms ? 'several translations need a msgid_plural' : flawOf(entry, entry.msgstr)
    if (flaw) throw this.errorAt(entry, `${JSON.stringify(entry.msgid)}: ${flaw}`)
  }

  /** @internal An error at an entry, or at the Plural-Forms header. */
  errorAt(entry: Entry | undefined, reason: string): TemplateError {
    const source = withLineFeeds(this.contents.source ?? '')
    const header = source.split('\n').findIndex((text) => /^[^#]*Plural-Forms:/i.test(text)) + 1
    const line = entry ? this.contents.lines?.get(entry) : header || undefined
    return new TemplateError(reason, line, line && 1).placeIn({ path: this.path, source })
  }

  /** @internal Undefined also where it is a template's placeholder. */
  get pluralForms(): string | undefined {
    const forms = this.headers.get(this.headerName('Plural-Forms'))
    return forms && !forms.includes('INTEGER') ? forms : undefined
  }

  /** The `nplurals` of Plural-Forms; 2 without that header. */
  get pluralCount(): number {
    const count = Number(/nplurals\s*=\s*(\d+)/.exec(this.pluralForms ?? 'nplurals=2')?.[1])
    if (count >= 1 && count <= MOST_PLURAL_FORMS) return count
    throw this.errorAt(undefined, `Plural-Forms needs nplurals, from 1 to ${MOST_PLURAL_FORMS}`)
  }

  /**
   * Which form a count takes, by Plural-Forms; as in English without that header.
   * That of a fraction depends on the language too, which is by default the header Language.
   */
  pluralIndex(count: number, locale?: string): number {
    const expression = /\bplural\s*=([^;]*)/.exec(this.pluralForms ?? 'plural=n != 1')?.[1] ?? ''
    try {
      if (this.parsedRule?.[0] !== expression) this.parsedRule = [expression, parsePluralRule(expression)]
    } catch (fault) {
      throw this.errorAt(undefined, `the rule of Plural-Forms is not valid: ${messageOf(fault)}`)
    }
    const [, rule] = this.parsedRule
    const index =
      count % 1
        ? formOfFraction(
            count,
            locale ?? this.headers.get(this.headerName('Language')) ?? '',
            rule,
            this.pluralCount,
          )
        : rule(Math.abs(count))
    if (index >= 0 && index < this.pluralCount) return index
    throw this.errorAt(
      undefined,
      `Plural-Forms gives the form ${index} for n = ${count}, but nplurals is ${this.pluralCount}`,
    )
  }

  statistics(): CatalogStatistics {
    const counts = { translated: 0, fuzzy: 0, missing: 0, obsolete: 0 }
    for (const entry of this.list) {
      const needed = entry.msgid_plural === undefined ? 1 : this.pluralCount
      const isWhole = entry.msgstr.slice(0, needed).filter(Boolean).length === needed
      counts[
        entry.obsolete
          ? 'obsolete'
          : isFuzzy(entry) && hasText(entry)
            ? 'fuzzy'
            : isWhole
              ? 'translated'
              : 'missing'
      ]++
    }
    return counts
  }

  /** Takes the messages of a template, in its order, and keeps every translation. */
  merge(template: Catalog): this {
    this.hold(mergeEntries(this.entries, template.entries, this.pluralCount))
    for (const name of TEMPLATE_HEADERS) {
      const value = template.headers.get(template.headerName(name))
      if (value) this.headers.set(this.headerName(name), value)
    }
    return this
  }

  /** The text of its PO file, whose header names UTF-8. */
  toString(): string {
    const headers = new Map(this.headers).set(this.headerName('Content-Type'), 'text/plain; charset=UTF-8')
    const lines = [...headers].map(([name, value]) => `${name}: ${value}`.replace(/\s*\n\s*/g, ' '))
    const head = { ...this.head, msgstr: [[...lines, ...this.strayHeaderLines, ''].join('\n')] }
    const { entries } = this
    for (const entry of entries) if (keyOf(entry) !== '') this.check(entry)
    const { trailer = [], source } = this.contents
    const ordered = entries.sort((a, b) => Number(a.obsolete) - Number(b.obsolete))
    return writePo([head, ...ordered], trailer, source?.includes('\r\n') ? '\r\n' : '\n')
  }

  /** Writes a PO file atomically, by default where it was loaded from. */
  save(path = this.path): void {
    if (path === undefined || /\.mo$/i.test(path))
      throw new TypeError('save() needs the path of a .po or .pot file')
    replaceFile(path, this.toString())
  }
}
