import { createRequire } from 'node:module'
import type PluginError from 'plugin-error'
import { messageOf } from '../errors/fault.js'
import { formatReport, PLAIN, type Place, type Report, type Style } from '../errors/format.js'
import { TemplateError } from '../errors/template-error.js'
import type { Failure } from '../site/stages.js'
import { printable } from '../text/printable.js'
import { shortPath } from '../text/short-path.js'
import { annotate } from '../warnings/annotation.js'

const PLUGIN = 'gulp-njk'

const IN_MESSAGES: Style = { ...PLAIN, text: printable, path: (path) => printable(shortPath(path)) }
const ON_TERMINAL: Style = {
  text: printable,
  path: (path) => `\x1b[36m${IN_MESSAGES.path(path)}\x1b[39m`,
  alert: (text) => `\x1b[31m${text}\x1b[39m`,
  quiet: (text) => `\x1b[2m${text}\x1b[22m`,
}

/** How to print to standard error. */
export function outputStyle(): Style {
  const hasColour = process.stderr.isTTY && process.stderr.hasColors() && !process.argv.includes('--no-color')
  return hasColour ? ON_TERMINAL : IN_MESSAGES
}

/** However it is printed, by gulp, by gulp-plumber or by `console.error`, it shows the report alone. */
function pluginError(describe: (style: Style) => string, details: object): PluginError {
  const Base = createRequire(import.meta.url)('plugin-error') as typeof PluginError
  const error = new Base(PLUGIN, describe(IN_MESSAGES), {
    showProperties: false,
    showStack: false,
  })
  const heading = `Error in plugin "${PLUGIN}"\n`
  const print = (): string => heading + describe(outputStyle())
  return Object.defineProperties(Object.assign(error, details), {
    // Node lists an uncaught error's enumerable properties.
    ...Object.fromEntries(
      ['cause', 'errors', '__safety']
        .filter((name) => name in error)
        .map((name) => [name, { enumerable: false }]),
    ),
    stack: { value: heading + error.message, writable: true, configurable: true },
    toString: { value: print, writable: true, configurable: true },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: print },
  })
}

export function setUpError(reason: string): PluginError {
  return pluginError(() => printable(reason), {})
}

export function reportOf({ page, output, thrown }: Failure): Report {
  const fault = thrown instanceof TemplateError ? thrown : new TemplateError(messageOf(thrown))
  const { reason, lineNumber, column, excerpt } = fault
  const fileName = fault.fileName ?? (lineNumber === undefined ? page : undefined)
  const chain = [...fault.chain]
  if (page !== undefined && (chain.at(-1)?.fileName ?? fileName) !== page)
    chain.push({ via: 'while rendering', fileName: page })
  if (output !== undefined) chain.push({ via: 'for the page', fileName: output })
  return { reason, fileName, lineNumber, column, excerpt, chain }
}

function detailsOf(failure: Failure): object {
  const report = reportOf(failure)
  // A template that was given as text has no file, so the place that rendered it stands in.
  const { fileName, lineNumber, column } = [report, ...report.chain].find((place) => place.fileName) ?? report
  const { page, thrown } = failure
  return {
    fileName,
    lineNumber,
    column,
    page,
    cause: thrown instanceof TemplateError && 'cause' in thrown ? thrown.cause : thrown,
  }
}

/** `known` has the faults that are annotated already, since one in a layout breaks many pages. */
export function annotateFailure(failure: Failure, known: Set<string>): void {
  const place = detailsOf(failure) as Place
  const { reason } = reportOf(failure)
  if (known.size < known.add(formatReport({ ...place, reason, chain: [] })).size)
    annotate('error', place, PLUGIN, reason)
}

export function pageError(failure: Failure): PluginError {
  return pluginError((style) => formatReport(reportOf(failure), style), detailsOf(failure))
}

/** One error for all the bad pages. A fault in a shared template is shown once, with the pages that it broke. */
export function pagesError(failures: Failure[]): PluginError {
  const byFault = new Map<string, [Report, string[]]>()
  for (const failure of failures) {
    const report = reportOf(failure)
    const key = formatReport({ ...report, chain: [] })
    const known = byFault.get(key)
    if (known) known[1].push(failure.output ?? failure.page!)
    else byFault.set(key, [report, []])
  }
  const describe = (style: Style): string => {
    const faults = [...byFault.values()].map(([report, others]) =>
      [formatReport(report, style), ...others.map((page) => `  also breaks ${style.path(page)}`)].join('\n'),
    )
    // What is found after the last file has stopped no page.
    const noun = failures.every(({ isLate }) => isLate) ? 'check' : 'page'
    return [`${failures.length} ${noun}${failures.length === 1 ? '' : 's'} failed`, ...faults].join('\n\n')
  }
  return pluginError(describe, { ...detailsOf(failures[0]), errors: failures.map(pageError) })
}
