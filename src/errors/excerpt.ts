const LINES_BEFORE = 2
const WIDTH = 110

/** The lines up to `line`, numbered, with a caret under `column`. Both count from 1. */
export function excerptOf(source: string, line: number, column: number): string {
  const first = Math.max(1, line - LINES_BEFORE)
  const lines = source.split('\n', line).slice(first - 1)
  const gutter = String(line).length
  const start = column > WIDTH - 10 ? column - WIDTH / 2 : 0
  let shown = ''
  const rows = lines.map((text, index) => {
    // Control characters would move a terminal's cursor.
    shown = text.slice(start, start + WIDTH).replace(/(?!\t)\p{Cc}/gu, ' ')
    const mark = first + index === line ? '>' : ' '
    return `${mark} ${String(first + index).padStart(gutter)} | ${shown}`.trimEnd()
  })
  const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/gu, ' ')
  return `${rows.join('\n')}\n  ${' '.repeat(gutter)} | ${indent}^`
}
