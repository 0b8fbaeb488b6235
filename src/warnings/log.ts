import { formatReport, type Style } from '../errors/format.js'
import { annotate } from './annotation.js'
import type { Warning } from './rule.js'

export interface Entry {
  place: string
  /** Where several rules fit one place, the lowest wins. */
  rank: number
  isIgnored: boolean
  warning: Warning
  /** What follows the warning's message. */
  advice?(): string
  excerpt(): string | undefined
}

export const fullMessageOf = ({ warning, advice }: Entry): string => warning.message + (advice?.() ?? '')

const MOST_SHOWN = 20

/** By file, line and column. */
export function byPlace({ warning: a }: Entry, { warning: b }: Entry): number {
  if (a.fileName !== b.fileName) return a.fileName < b.fileName ? -1 : 1
  return a.lineNumber - b.lineNumber || a.column - b.column
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

/** The warnings of a build, each place with the pages that it has touched. */
export class Log {
  private readonly places = new Map<string, { entry: Entry; pages: Set<string> }>()

  add(entry: Entry, page: string): void {
    const known = this.places.get(entry.place)
    if (!known) return void this.places.set(entry.place, { entry, pages: new Set([page]) })
    known.pages.add(page)
    // What is said of a place does not depend on which page came first.
    const isBefore =
      entry.rank - known.entry.rank || (entry.warning.message < known.entry.warning.message ? -1 : 1)
    if (isBefore < 0) known.entry = entry
  }

  /** Takes back what some pages have said of a value that is undefined, if `name` is a part of it. */
  retract(name: string, pages: readonly string[]): void {
    for (const [place, known] of this.places) {
      const subject = /^"(.*?)" is undefined\b/.exec(known.entry.warning.message)?.[1]
      if (!subject?.split(/[\s.[\]"']/).includes(name)) continue
      for (const page of pages) known.pages.delete(page)
      if (known.pages.size === 0) this.places.delete(place)
    }
  }

  /** The text for all that has been added since the last call, with the widest first. A clean build has none. */
  take(styleOf: () => Style): string | undefined {
    const all = [...this.places.values()].sort(
      (a, b) => b.pages.size - a.pages.size || byPlace(a.entry, b.entry),
    )
    this.places.clear()
    for (const [index, { entry }] of all.entries()) {
      const { warning } = entry
      annotate(
        'warning',
        warning,
        `gulp-njk: ${warning.rule}`,
        index < MOST_SHOWN ? fullMessageOf(entry) : warning.message,
      )
    }
    if (all.length === 0) return undefined
    const style = styleOf()
    const parts = all.slice(0, MOST_SHOWN).map(({ entry, pages }) => {
      const { warning, excerpt } = entry
      const report = {
        ...warning,
        reason: `${warning.rule}: ${fullMessageOf(entry)}`,
        excerpt: excerpt(),
        chain: [],
      }
      const page = style.path([...pages].sort()[0])
      return `${formatReport(report, style)}\n  in ${counted(pages.size, 'page')}${pages.size === 1 ? ':' : ', such as'} ${page}\n`
    })
    if (all.length > MOST_SHOWN)
      parts.push(
        `… and ${counted(all.length - MOST_SHOWN, 'more warning')}. They show once these are mended or silenced.`,
      )
    const pages = new Set(all.flatMap(({ pages }) => [...pages]))
    return [...parts, `gulp-njk: ${counted(all.length, 'warning')} in ${counted(pages.size, 'page')}`].join(
      '\n',
    )
  }
}
