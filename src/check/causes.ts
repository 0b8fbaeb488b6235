// From the mistakes of all files to warnings. One place that makes one mistake is one warning, however many pages have it.
import { sep } from 'node:path'
import type { Place } from '../text/position.js'
import { shortPath } from '../text/short-path.js'
import { WHOLE_FILE } from '../warnings/ignore.js'
import { savedAt, type Evidence } from './evidence.js'
import type { Mistake, Origin } from './mistake.js'
import type { RuleName } from './rules.js'

/** A suggestion compares a name with all the others. */
const MOST_ADVISED = 40

export interface CheckWarning {
  rule: RuleName
  message: string
  place: Place
  /** The names of all the files that have it, in order. */
  pages: string[]
}

/** Whether a comment silences a rule at a place. */
export type IsSilent = (rule: RuleName, place: Place) => boolean

interface Occurrence extends Mistake {
  file: Evidence
  origin: Origin
}

const keyOf = ({ path, line, column }: Place): string => `${path}:${line}:${column}`
const isInstalled = ({ path }: Place): boolean => path.includes(`${sep}node_modules${sep}`)

/** The rules of `render()` that name the cause of what a rule here finds. */
const CAUSES: Partial<Record<RuleName, string>> = {
  'empty-address': 'empty-value',
  'dead-link': 'source-link',
}

/** `render()` has warned of something within the attribute. Markdown keeps no columns. */
const isToldAs = (
  rule: string,
  { warnings }: Evidence,
  { path, line, column, lastColumn }: Origin,
): boolean =>
  warnings.some((one) => {
    const isWithin = lastColumn === undefined || (one.column >= column && one.column <= lastColumn)
    return one.rule === rule && one.fileName === path && one.lineNumber === line && isWithin
  })

/** The other place that a reader needs: that of an id's first use, of a value in the data, or of a macro's call. */
function relatedTo({ file, origin, first, subject }: Occurrence): [string, Place] | [] {
  if (first) return ['The first is written at', file.originOf(first)]
  const { path, value, around = [] } = origin
  // The subject is an address without the locale that a filter has put in front of it.
  const data = value && (file.placeInData?.(value) ?? (subject && file.placeInData?.(subject)))
  if (data) return ['The value is written at', data]
  const { source } = file.output
  const call = around.find((one) => one.path === source || (isInstalled(origin) && !isInstalled(one)))
  return call && path !== source ? ['It is printed for', call] : []
}

export class Causes {
  private readonly causes = new Map<string, Occurrence[]>()
  private readonly saved = new Map<string, string>()
  private readonly hasComment = new Map<string, boolean>()

  constructor(private readonly isSilent: IsSilent) {}

  add(mistake: Mistake, file: Evidence): void {
    const { rule, message, subject = message, spot, first } = mistake
    const origin = file.originOf(spot)
    // Without columns, another link on that line must not pass for the one to a source.
    const cause = rule !== 'dead-link' || /\.(md|markdown)\b/.test(subject) ? CAUSES[rule] : undefined
    if (cause && isToldAs(cause, file, origin)) return
    const source = file.silencingSource()
    if (source && this.isSilent(rule, { path: file.output.source, source, line: WHOLE_FILE, column: 1 }))
      return
    const key = `${rule} ${keyOf(origin)} ${first && keyOf(file.originOf(first))} ${subject}`
    if (!this.causes.has(key)) this.causes.set(key, [])
    const all = this.causes.get(key)!
    if (all.at(-1)?.file !== file) all.push({ ...mistake, file, origin })
  }

  /** The widest first. */
  warnings(): CheckWarning[] {
    const warnings: CheckWarning[] = []
    const causes = [...this.causes.values()].sort(
      ({ 0: { origin: a }, length }, { 0: { origin: b }, length: other }) =>
        other - length || Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line,
    )
    for (const all of causes) {
      const start = all.findIndex((one) => {
        const places = [one.origin, relatedTo(one)[1]]
        return !places.some((place) => place && this.isSilentAt(one.rule, this.placeOf(place, one.file)))
      })
      if (start >= 0) warnings.push(this.warningOf(all.slice(start), warnings.length < MOST_ADVISED))
    }
    return warnings
  }

  /** One large data file may be behind thousands of warnings, and most files have no comment to read. */
  private isSilentAt(rule: RuleName, place: Place): boolean {
    const { source } = place
    if (!this.hasComment.has(source)) this.hasComment.set(source, source.includes('njk-ignore'))
    return this.hasComment.get(source)! && this.isSilent(rule, place)
  }

  private warningOf(all: Occurrence[], isAdvised: boolean): CheckWarning {
    const [{ rule, message, advice, file, origin }] = all
    const [lead, related] = relatedTo(all[0])
    const lines = [message + (isAdvised && advice ? advice() : '')]
    if (origin.path === file.output.name)
      lines.push(`That line is in the output, which is made from ${shortPath(file.output.source)}`)
    if (related && keyOf(related) === keyOf(origin)) lines.push('This place writes both')
    else if (related) lines.push(`${lead} ${keyOf({ ...related, path: shortPath(related.path) })}`)
    const pages = all.map(({ file }) => file.output.name)
    return { rule, message: lines.join('\n  '), place: this.placeOf(origin, file), pages }
  }

  /** The text of a file that is its own source is not kept. */
  private placeOf({ path, source, line, column }: Place, { output }: Evidence): Place {
    if (!source && path === output.source && !this.saved.has(path)) this.saved.set(path, savedAt(path))
    return { path, source: source || (this.saved.get(path) ?? ''), line, column }
  }
}
