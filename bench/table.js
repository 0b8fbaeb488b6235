import { COPY, PLUGINS } from './plugins.js'

const CONTENDERS = [
  ...Object.keys(PLUGINS),
  'compat',
  'nunjucks',
  'Eta',
  'Eleventy',
  'Hugo',
  'no warnings',
  'JSON.parse',
  COPY,
]
const HEADINGS = ['Row', 'Work', ...CONTENDERS, 'Ratio', 'Target', 'Result']

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2
}

function formatFigure(value, unit) {
  if (Number.isNaN(value)) return ''
  if (unit === 'x') return `${value.toFixed(2)}x`
  return `${Math.round(value).toLocaleString('en')}${unit === '/s' ? '' : ' '}${unit}`
}

function verdict(ratio, { atLeast, atMost }) {
  const result = (isMet) => (isMet ? 'met' : 'missed')
  if (atLeast) return [`>= ${atLeast}x`, result(ratio >= atLeast)]
  if (atMost) return [`<= ${atMost}x`, result(ratio <= atMost)]
  return []
}

/** The cells of one line, with a further line for each comparison after the first. A comparison may bring its own `read`. */
export function cellsOf(row, { work, unit, read, comparisons }, rounds) {
  const figures = CONTENDERS.map((name) =>
    formatFigure(median(rounds.map((round) => read(round, name))), unit),
  )
  const [first = [], ...others] = comparisons.map((comparison) => {
    const ratio = comparison.ratio((name, other = read) => median(rounds.map((round) => other(round, name))))
    return [`${formatFigure(ratio, 'x')} ${comparison.name}`, ...verdict(ratio, comparison)]
  })
  const lead = [row, work, ...figures]
  return [[...lead, ...first], ...others.map((cells) => [...lead.map(() => ''), ...cells])]
}

/** A Markdown table that also lines up in a terminal. */
export function formatTable(lines) {
  const widths = HEADINGS.map((heading, i) =>
    Math.max(heading.length, ...lines.map((cells) => cells[i]?.length ?? 0)),
  )
  const pad = (cell = '', i) =>
    CONTENDERS.includes(HEADINGS[i]) ? cell.padStart(widths[i]) : cell.padEnd(widths[i])
  return [HEADINGS, widths.map((width) => '-'.repeat(width)), ...lines]
    .map((cells) => `| ${HEADINGS.map((_, i) => pad(cells[i], i)).join(' | ')} |`)
    .join('\n')
}
