/** A place in a file. Lines and columns count from 1. */
export interface Place {
  fileName?: string
  lineNumber?: number
  column?: number
}

/** One step on the way from a fault back to the page. */
export interface Step extends Place {
  /** How the step was taken, such as `included from`. */
  via: string
}

export interface Report extends Place {
  reason: string
  excerpt?: string
  chain: Step[]
}

export interface Style {
  /** Any text that may be the user's. */
  text(text: string): string
  path(fileName: string): string
  alert(text: string): string
  quiet(text: string): string
}

const same = (text: string): string => text
export const PLAIN: Style = { text: same, path: same, alert: same, quiet: same }

const STEPS_SHOWN = 20

function formatPlace(place: Place, style: Style): string {
  const file = place.fileName === undefined ? '<string>' : style.path(place.fileName)
  return [file, place.lineNumber, place.column].filter((part) => part !== undefined).join(':')
}

function formatChain(chain: Step[], style: Style): string[] {
  const lines: string[] = []
  const steps = chain.map((step) => `  ${style.text(step.via)} ${formatPlace(step, style)}`)
  for (let start = 0, end = 1; start < steps.length; start = end++) {
    while (steps[end] === steps[start]) end++
    lines.push(steps[start] + (end - start > 1 ? ` (${end - start} times)` : ''))
  }
  const hidden = lines.length - STEPS_SHOWN
  if (hidden > 1) lines.splice(STEPS_SHOWN / 2, hidden, `  … ${hidden} more`)
  return lines.map(style.quiet)
}

export function formatReport(report: Report, style: Style = PLAIN): string {
  const isPlaced = report.fileName !== undefined || report.lineNumber !== undefined
  const lines = [(isPlaced ? `${formatPlace(report, style)}: ` : '') + style.alert(style.text(report.reason))]
  if (report.excerpt) lines.push(style.text(report.excerpt).replace(/^>|\^$(?!\n)/gm, style.alert))
  return [...lines, ...formatChain(report.chain, style)].join('\n')
}
