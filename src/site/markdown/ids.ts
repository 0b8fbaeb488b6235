import type * as Slugger from 'github-slugger'
import { isHeading } from '../../html/elements.js'
import { readTags } from '../../html/reader.js'
import { attributeOf, type Token } from '../../html/token.js'
import { escapeHtml } from '../../runtime/values/escape.js'
import { lazyPackage } from '../../text/lazy.js'
import { matchesOf } from '../../text/matches.js'
import { withEdits, type Mapped } from '../../text/text-map.js'
import type { Job } from '../stages.js'

const slugger = lazyPackage<typeof Slugger>('github-slugger')

/** As on GitHub, except that a heading of nothing but signs gets an id too. */
export const idFor = (heading: string): string => slugger().slug(heading) || 'section'

/** Gives `a`, `a-1`, `a-2` and so on, and none that is taken. */
export class IdMaker {
  private readonly taken: Set<string>
  private readonly counts = new Map<string, number>()

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken)
  }

  make(slug: string): string {
    let count = this.counts.get(slug) ?? 0
    let id = count === 0 ? slug : `${slug}-${count}`
    while (this.taken.has(id)) id = `${slug}-${++count}`
    this.counts.set(slug, count)
    this.taken.add(id)
    return id
  }
}

/** Of two elements with one id, the lower keeps it. */
const Rank = { element: 0, ownHeading: 1, otherHeading: 2 }

const ID = /=(?<=\sid=)["']?([^\s"'>]+)/g

/** Spares most pages the parser. */
function mayRepeat(html: string, ids: Set<string>): boolean {
  const seen = new Set<string>()
  for (const { 1: id } of matchesOf(html, ID)) {
    if (ids.has(id) && seen.has(id)) return true
    seen.add(id)
  }
  return false
}

/**
 * Gives a new id to each heading that has one of the `ids` from Markdown along with another element. The headings of
 * `body` come first, because a table of contents and other pages link to them.
 */
export function withUniqueIds(page: Mapped, { headingIds: ids, listedIds }: Job, body: string): Mapped {
  const html = page.text
  if (ids.size === 0 || !mayRepeat(html, ids)) return page
  const start = html.indexOf(body)
  const rankOf = (tag: Token): number => {
    if (!isHeading(tag.name)) return Rank.element
    const isInBody = start >= 0 && tag.start >= start && tag.start < start + body.length
    return isInBody ? Rank.ownHeading : Rank.otherHeading
  }
  const tags = readTags(html).tokens.filter((tag) => attributeOf(tag, 'id'))
  const maker = new IdMaker(tags.map((tag) => attributeOf(tag, 'id')!.value))
  const keepers = new Map<string, Token>()
  const edits = tags
    .sort((a, b) => rankOf(a) - rankOf(b))
    .flatMap((tag) => {
      const id = attributeOf(tag, 'id')!
      const keeper = keepers.get(id.value)
      if (!keeper) keepers.set(id.value, tag)
      if (!keeper || rankOf(tag) === Rank.element || !ids.has(id.value)) return []
      const fresh = maker.make(id.value)
      ids.add(fresh)
      // What was listed is the first heading that had the id.
      if (rankOf(keeper) === Rank.element && listedIds?.get(id.value) === id.value)
        listedIds.set(id.value, fresh)
      return { ...id, text: `id="${escapeHtml(fresh)}"` }
    })
  return withEdits(page, edits)
}
