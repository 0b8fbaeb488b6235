import { formatReport, type Style } from '../errors/format.js'
import { counted } from '../text/counted.js'
import { annotate } from './annotation.js'
import type { Finding, Warning } from './rule.js'

export interface Entry extends Pick<Finding, 'advice' | 'names' | 'lacks'> {
  place: string
  /** Where several rules fit one place, the lowest wins. */
  rank: number
  isIgnored: boolean
  warning: Warning
  excerpt(): string | undefined
}

/** A warning of a build as plain data. */
export interface LoggedWarning extends Warning {
  excerpt: string | undefined
  /** The pages that it touches, in the order of their names. */
  pages: string[]
}

/** An entry with its pages. The first of those is the one that it was found in. */
type Touching = [entry: Entry, pages: string[]]

export const fullMessageOf = ({ warning, advice }: Entry): string => warning.message + (advice?.() ?? '')

const MOST_SHOWN = 20

/** By file, line and column. */
export function byPlace({ warning: a }: Entry, { warning: b }: Entry): number {
  if (a.fileName !== b.fileName) return a.fileName < b.fileName ? -1 : 1
  return a.lineNumber - b.lineNumber || a.column - b.column
}

const asData = ([entry, pages]: Touching): LoggedWarning => ({
  ...entry.warning,
  message: fullMessageOf(entry),
  excerpt: entry.excerpt(),
  pages: pages.toSorted(),
})

/** The warnings of a build, each place with the pages that it has touched. */
export class Log {
  /** What each page has said of each place. */
  private readonly places = new Map<string, Map<string, Entry>>()

  add(entry: Entry, page: string): void {
    const pages = this.places.get(entry.place) ?? new Map<string, Entry>()
    if (entry.rank < (pages.get(page)?.rank ?? Infinity)) this.places.set(entry.place, pages.set(page, entry))
  }

  /** Takes back what some pages have said of a value that is undefined, if `name` is a part of it. */
  retract(name: string, pages: readonly string[]): void {
    for (const [place, known] of this.places) {
      for (const page of pages) if (known.get(page)?.lacks?.includes(name)) known.delete(page)
      if (known.size === 0) this.places.delete(place)
    }
  }

  /** The widest first. What is said of a place does not depend on which page came first. */
  private sorted(): Touching[] {
    return Array.from(this.places.values(), (known): Touching => {
      const pages = [...known.keys()].sort().sort((a, b) => known.get(a)!.rank - known.get(b)!.rank)
      return [known.get(pages[0])!, pages]
    }).sort((a, b) => b[1].length - a[1].length || byPlace(a[0], b[0]))
  }

  /** All that has been added since the last `take`. */
  list(): LoggedWarning[] {
    return this.sorted().map(asData)
  }

  /** The same as a text, after which the log is empty. A clean build has none. */
  take(styleOf: () => Style): string | undefined {
    const all = this.sorted()
    this.places.clear()
    if (all.length === 0) return undefined
    const [style, shown] = [styleOf(), all.slice(0, MOST_SHOWN).map(asData)]
    for (const [index, [{ warning }]] of all.entries())
      annotate('warning', warning, `gulp-njk: ${warning.rule}`, (shown[index] ?? warning).message)
    const parts = shown.map(({ pages, ...warning }, index) => {
      const report = formatReport(
        { ...warning, reason: `${warning.rule}: ${warning.message}`, chain: [] },
        style,
      )
      const page = style.path(all[index][1][0])
      return `${report}\n  in ${counted(pages.length, 'page')}${pages.length === 1 ? ':' : ', such as'} ${page}\n`
    })
    if (all.length > MOST_SHOWN)
      parts.push(
        `… and ${counted(all.length - MOST_SHOWN, 'more warning')}. They show once these are mended or silenced.`,
      )
    const { size } = new Set(all.flatMap(([, pages]) => pages))
    return [...parts, `gulp-njk: ${counted(all.length, 'warning')} in ${counted(size, 'page')}`].join('\n')
  }
}
