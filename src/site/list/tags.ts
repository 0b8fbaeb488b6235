import { tagKeyOf } from '../../text/tag-key.js'
import type { Selection } from './selection.js'

/** An entry of `pages`, or whatever else a template has put into a list. */
export type Item = { data?: { tags?: unknown }; current?: boolean } | null | undefined

interface Tag {
  pages: Item[]
  /** How many of those have each spelling. */
  spellings: Map<string, number>
}

function spellingsOf(page: Item): Set<string> {
  const [tags, spellings] = [page?.data?.tags, new Set<string>()]
  for (const tag of Array.isArray(tags) ? tags : [tags])
    if (tag !== undefined && tag !== null) spellings.add(String(tag))
  return spellings
}

/** One pass serves all the names, of which there may be as many as there are pages. */
const known = new WeakMap<Selection, Map<string, Tag>>()

/** The tags of some pages, by their keys. */
export function tagsIn(pages: Item[], selection: Selection | undefined): Map<string, Tag> {
  if (selection && known.has(selection)) return known.get(selection)!
  const tags = new Map<string, Tag>()
  const bySpelling = new Map<string, Tag>()
  for (const page of pages) {
    const own: Tag[] = []
    for (const spelling of spellingsOf(page)) {
      let tag = bySpelling.get(spelling)
      if (!tag) {
        const key = tagKeyOf(spelling)
        tag = tags.get(key) ?? { pages: [], spellings: new Map() }
        tags.set(key, tag)
        bySpelling.set(spelling, tag)
      }
      tag.spellings.set(spelling, (tag.spellings.get(spelling) ?? 0) + 1)
      if (!own.includes(tag)) own.push(tag)
    }
    for (const tag of own) tag.pages.push(page)
  }
  if (selection) known.set(selection, tags)
  return tags
}

/** The spelling of most pages. In a tie, the first letter that differs is the small one. */
export const nameOfTag = ({ spellings }: Tag): string =>
  [...spellings].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b, 'en') || (a > b ? -1 : 1))[0][0]
