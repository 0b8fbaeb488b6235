// The lines that GitHub Actions shows on a pull request.
import { relative } from 'node:path'
import type { Place } from '../errors/format.js'
import { withoutControls } from '../text/printable.js'

/** What is encoded cannot end a property, or start another command. */
const encoded = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent)

export function annotate(level: 'warning' | 'error', place: Place, title: string, message: string): void {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE = '' } = process.env
  if (GITHUB_ACTIONS !== 'true') return
  const file = place.fileName && relative(GITHUB_WORKSPACE, place.fileName).replaceAll('\\', '/')
  const properties = Object.entries({
    file,
    line: file && place.lineNumber,
    col: file && place.column,
    title,
  })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${encoded(withoutControls(`${value}`), /[%\r\n:,]/g)}`)
  console.log(`::${level} ${properties.join()}::${encoded(withoutControls(message), /[%\r\n]/g)}`)
}
