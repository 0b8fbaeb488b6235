import type { Catalog } from '../catalog/catalog.js'
import { isFuzzy, type Entry } from '../catalog/entry.js'
import { keyOf, type Message } from '../message.js'
import { PLACEHOLDER } from '../trans-tag.js'

export interface Request extends Message {
  domain?: string
  /** Given with `msgid_plural`. */
  count?: number
  /** It is the text of a trans block. */
  isBlock?: boolean
}

/** A catalog, and its name if it lies in LC_MESSAGES. */
export interface Domain {
  name?: string
  catalog: Catalog
}

const placeholdersIn = (text: string): string[] =>
  [...text.replaceAll('%%', '').matchAll(new RegExp(PLACEHOLDER, 'g'))].map(([, name]) => name)

function checkPlaceholders(
  text: string,
  { msgid, msgid_plural }: Request,
  entry: Entry,
  catalog: Catalog,
): void {
  if (!text.includes('%(')) return
  const known = [
    ...placeholdersIn(msgid),
    ...(msgid_plural === undefined ? [] : ['num', ...placeholdersIn(msgid_plural)]),
    ...(entry.msgid_plural !== undefined && placeholdersIn(msgid).length === 0 ? ['num'] : []),
  ]
  const source = `${msgid} ${msgid_plural}`
  for (const [found, name] of text.replaceAll('%%', '').matchAll(/%\(([^()\s]+)\)(?![sd])/g)) {
    if (source.includes(`${found}s`) || (known.includes(name) && !source.includes(found)))
      throw catalog.errorAt(entry, `the translation of ${JSON.stringify(msgid)} lacks the s after ${found}`)
  }
  const unknown = placeholdersIn(text).find((name) => !known.includes(name))
  if (unknown === undefined) return
  throw catalog.errorAt(
    entry,
    `the translation of ${JSON.stringify(msgid)} has the placeholder %(${unknown})s, which the source lacks`,
  )
}

/** The ends of a block's text depend on the extractor's `trimBlocks` and `lstripBlocks`, and Jinja doubles every `%`. */
const looseKeyOf = ({ msgid, msgctxt }: Message): string =>
  keyOf({ msgid: msgid.trim().replaceAll('%%', '%'), msgctxt })

const looseEntries = new WeakMap<Catalog, Map<string, Entry>>()

function entryFor(request: Request, catalog: Catalog): Entry | undefined {
  const { msgid, msgctxt } = request
  // Extraction reads every line end as LF, whatever a checkout has made of it.
  const entry = catalog.get(msgid, msgctxt) ?? catalog.get(msgid.replaceAll('\r\n', '\n'), msgctxt)
  if (entry || !request.isBlock) return entry
  if (!looseEntries.has(catalog)) {
    // "Hi" is another message than " Hi ", but the options trim only at line ends.
    const blocks = catalog.entries.filter(({ obsolete, msgid }) => !obsolete && /\n|%%/.test(msgid))
    looseEntries.set(catalog, new Map(blocks.map((block) => [looseKeyOf(block), block])))
  }
  const loose = looseEntries.get(catalog)!.get(looseKeyOf(request))
  // Without placeholders, %% would be printed as it is.
  return loose && (PLACEHOLDER.test(loose.msgid) || !loose.msgid.includes('%%')) ? loose : undefined
}

function formFor(
  count: number | undefined,
  entry: Entry,
  catalog: Catalog,
  locale: string,
): string | undefined {
  if (count === undefined) return entry.msgstr[entry.msgid_plural === undefined ? 0 : catalog.pluralIndex(1)]
  // A singular entry would give the wrong form for most counts.
  if (entry.msgid_plural === undefined) return count === 1 ? entry.msgstr[0] : undefined
  if (!catalog.pluralForms && entry.msgstr.length !== 2 && entry.msgstr[0]) {
    throw catalog.errorAt(
      entry,
      'the catalog has no Plural-Forms header to choose among the forms of this entry',
    )
  }
  return entry.msgstr[catalog.pluralIndex(count, locale)]
}

/** The catalogs of one locale. */
export class Translator {
  /** The messages that pages have asked for, and that the locale's own catalogs do not list. */
  private readonly unlisted = new Set<string>()
  /** Texts that are written in this locale, and so need no translation. */
  readonly ownTexts = new Set<string>()

  /** `levels` holds the catalogs of the locale, and then those of each that it falls back to. */
  constructor(
    readonly locale: string,
    private readonly levels: Domain[][],
    /** The templates are written in this locale. */
    readonly isSource = false,
  ) {}

  get paths(): string[] {
    return this.levels.flat().map(({ catalog }) => catalog.path!)
  }

  /** Undefined where every catalog's entry is missing, empty or fuzzy. */
  translate(request: Request): string | undefined {
    const isUnlisted = this.levels[0]?.every(({ catalog }) => !entryFor(request, catalog))
    if (isUnlisted && !this.ownTexts.has(request.msgid)) this.unlisted.add(keyOf(request))
    for (const level of this.levels) {
      // Extraction puts the messages of all domains in one catalog, so a domain is only where to look first.
      const named = level.filter(({ name }) => name !== undefined && name === request.domain)
      for (const { catalog } of [...named, ...level]) {
        const entry = entryFor(request, catalog)
        const text = entry && !isFuzzy(entry) && formFor(request.count, entry, catalog, this.locale)
        if (!text) continue
        checkPlaceholders(text, request, entry, catalog)
        return text
      }
    }
    return undefined
  }

  /** Undefined for a source language without a catalog. */
  report(): string | undefined {
    if (this.levels.length === 0) return undefined
    const all = this.levels[0].map(({ catalog }) => catalog.statistics())
    const total = (kind: 'translated' | 'fuzzy' | 'missing'): number =>
      all.reduce((sum, counts) => sum + counts[kind], 0)
    return `${this.locale}: ${total('translated')} translated, ${total('fuzzy')} fuzzy, ${total('missing') + this.unlisted.size} missing`
  }
}
