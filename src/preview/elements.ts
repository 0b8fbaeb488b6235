// From an element in the browser to the template line that wrote it. Each start tag of a served page gets a number,
// which stays with its element wherever a script moves or copies that.
import { excerptOf } from '../errors/excerpt.js'
import type { Report } from '../errors/format.js'
import type { Rendition } from '../gulp/journal/journal.js'
import { readTags } from '../html/reader.js'
import type { Token } from '../html/token.js'
import { edited } from '../text/edits.js'
import type { Place } from '../text/position.js'
import { placeOfText } from '../text/text-map.js'
import { MARK } from './protocol.js'

/** How many served pages can be asked about. */
const MOST_KEPT = 100

const tagsIn = (html: string): Token[] => readTags(html).tokens.filter(({ kind }) => kind === 'start')

const nameOf = ({ name }: Token): string => name
const wordingOf = ({ name, attributes }: Token): string =>
  JSON.stringify([name, attributes.map(({ name, value }) => `${name}=${value}`).sort()])

/**
 * The rendered tag that a served one was before later plugins. It has the same position among those with its attributes,
 * or else among those with its name. Where their number has changed, the position would lead to a wrong line.
 */
function twinOf(tag: Token, served: Token[], rendered: Token[]): Token | undefined {
  for (const keyOf of [wordingOf, nameOf]) {
    const key = keyOf(tag)
    const [now, before] = [served, rendered].map((tags) => tags.filter((one) => keyOf(one) === key))
    if (now.length === before.length) return before[now.indexOf(tag)]
  }
  return undefined
}

const reported = ({ path, line, column }: Place): Partial<Report> => ({
  fileName: path,
  lineNumber: line,
  column,
})

export class Elements {
  /** The pages that have been served, the latest last. */
  private readonly served = new Map<string, { rendition: Rendition; html: string }>()

  /** `id` is the same for as long as the page is. */
  mark(html: string, id: string, rendition: Rendition): string {
    const { served } = this
    served.delete(id)
    if (served.set(id, { rendition, html }).size > MOST_KEPT) served.delete(served.keys().next().value!)
    const edits = tagsIn(html).map(({ start, name }, index) => {
      const at = start + 1 + name.length
      return { start: at, end: at, text: ` ${MARK}="${id}-${index}"` }
    })
    return edited(html, edits)
  }

  originOf(mark: string): Report {
    const [id, index] = mark.split('-')
    const known = this.served.get(id)
    const tags = known ? tagsIn(known.html) : []
    const tag = tags[Number(index)]
    if (!known || !tag) return { reason: 'The server no longer has this page. Reload it.', chain: [] }
    const { text, map, source } = known.rendition.page
    const page = { via: 'in the page', fileName: source.origin }
    if (!map) {
      const reason =
        'This page was built before preview() was called. Its lines are known after the next build.'
      return { reason, chain: [page] }
    }
    const twin = twinOf(tag, tags, tagsIn(text))
    const writer = twin && placeOfText(map, twin.start, text.slice(twin.start, twin.end))
    if (!writer)
      return {
        reason:
          'A step after render() has added or removed such elements, so the line of this one is not known.',
        chain: [page],
      }
    const calls = (writer.around ?? []).map((place) => ({ via: 'printed at', ...reported(place) }))
    return {
      reason: '',
      ...reported(writer),
      excerpt: writer.source ? excerptOf(writer.source, writer.line, writer.column) : undefined,
      chain: [...calls, ...(writer.path === source.origin ? [] : [page])],
    }
  }
}
