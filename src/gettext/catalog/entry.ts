import { bareMessage, type Message } from '../message.js'

/** A message of a catalog, with its translation. */
export interface Entry extends Message {
  /** One translation, or one for each plural form. */
  msgstr: string[]
  /** `#`: the translator's own comments, line by line. */
  comments: string[]
  /** `#.`: the comments from the source. */
  extractedComments: string[]
  /** `#:`: places such as `pages/about.njk:3`. */
  references: string[]
  /** `#,` and `#=`: `fuzzy` and the like. */
  flags: string[]
  /** `#~`: no source has this message any more. */
  obsolete: boolean
  /** `#|`: the message that a fuzzy translation was made for. */
  previous?: Message
}

/** The fields of an entry, of which only `msgid` is needed. */
export type EntryFields = Message & Partial<Omit<Entry, 'msgstr'>> & { msgstr?: string | string[] }

/** An entry that shares nothing with `fields`. */
export function createEntry(fields: EntryFields): Entry {
  const listOf = (items: string | string[] | undefined): string[] =>
    Array.isArray(items) ? [...items] : items == null ? [] : [items]
  return {
    ...bareMessage(fields),
    msgstr: listOf(fields.msgstr ?? ''),
    comments: listOf(fields.comments),
    extractedComments: listOf(fields.extractedComments),
    references: listOf(fields.references),
    flags: listOf(fields.flags),
    obsolete: fields.obsolete ?? false,
    ...(fields.previous && { previous: bareMessage(fields.previous) }),
  }
}

export const isFuzzy = (entry: Entry): boolean => entry.flags.includes('fuzzy')
export const hasText = (entry: Entry): boolean => entry.msgstr.some(Boolean)

/** What a file holds. Its header is the entry with the empty msgid. */
export interface Contents {
  entries: Entry[]
  /** The line of each entry's msgid. */
  lines?: Map<Entry, number>
  /** The comments after the last entry, as they were typed. */
  trailer?: string[]
  source?: string
}
