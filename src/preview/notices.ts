// Errors, warnings and places, as the browser shows them.
import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { formatReport, type Place, type Report } from '../errors/format.js'
import { shortPath } from '../text/short-path.js'
import type { LoggedWarning } from '../warnings/log.js'
import type { Link, Notice } from './protocol.js'

/** A fault in data may break thousands of pages, each in its own way, and a recursion has as many steps. */
const MOST_ERRORS = 20
const MOST_STEPS = 20

const unique = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] => {
  const keys = new Set<string>()
  return items.filter((item) => keys.size < keys.add(keyOf(item)).size)
}

export class Notices {
  constructor(private readonly editor: string) {}

  of({ reason, excerpt, chain, ...place }: Report): Notice {
    const steps =
      chain.length > MOST_STEPS ? chain.toSpliced(MOST_STEPS - 2, chain.length - MOST_STEPS) : chain
    return {
      message: reason,
      place: place.fileName === undefined ? undefined : this.linkTo(place),
      excerpt,
      chain: steps.map((step) => ({ via: step.via, ...this.linkTo(step) })),
    }
  }

  /** A fault that breaks many pages comes once. Those of the page that is made from `source` come first. */
  ofErrors(errors: Report[], source: string | undefined): Notice[] {
    const isOwn = (report: Report): boolean =>
      !!source && [report, ...report.chain].some(({ fileName }) => fileName === source)
    return unique([...errors.filter(isOwn), ...errors], (report) => formatReport({ ...report, chain: [] }))
      .slice(0, MOST_ERRORS)
      .map((report) => this.of(report))
  }

  ofWarnings(warnings: LoggedWarning[]): Notice[] {
    const reports = warnings.map((warning) => ({ ...warning, reason: warning.message, chain: [] }))
    return unique(reports, (report) => formatReport(report)).map((one) => ({
      ...this.of(one),
      rule: one.rule,
    }))
  }

  private linkTo({ fileName = '<string>', lineNumber, column }: Place): Link {
    const label = [shortPath(fileName), lineNumber, column].filter((part) => part !== undefined).join(':')
    if (!isAbsolute(fileName)) return { label }
    // The path may stand in a query, and starts with a slash of its own.
    const file = pathToFileURL(fileName).pathname.replace(/[&+]/g, encodeURIComponent)
    const href = this.editor
      .replaceAll('{line}', String(lineNumber ?? 1))
      .replaceAll('{column}', String(column ?? 1))
      .replace(/\/?\{file\}/g, () => file)
    return { label, href }
  }
}
