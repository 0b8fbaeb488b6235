// A function of the user's in the place of markdown-it. It may be a sanitiser or a highlighter too, so it gets the HTML
// itself in place of a placeholder, and entities, which every Markdown knows, in place of a pin.
import { Fault } from '../../errors/fault.js'
import { after } from '../../runtime/async/promises.js'
import { escapeHtml } from '../../runtime/values/escape.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { plainParser } from '../../text/markdown-it.js'
import { lineStartsOf, survey } from '../../text/markdown-survey.js'
import { rangeAt, type Range } from '../../text/ranges.js'
import { shown } from '../key-error.js'
import type { Awaitable } from '../options.js'
import { callOption } from '../user-options.js'
import { marginsIn } from './blocks.js'
import type { Converted } from './dialect.js'
import type { HeldHtml } from './held.js'
import { lineBefore } from './manuscript.js'
import { PIN, pinsAsText } from './pins.js'
import type { Prepared } from './prepare.js'

export type Convert = (text: string) => Awaitable<string>

/** Nobody types seven digits, so these entities can be turned back where Markdown leaves them alone. */
const asEntities = (text: string): string =>
  text.replace(/[\t\n -~\p{Z}\ufeff]/gu, (sign) => `&#${String(sign.charCodeAt(0)).padStart(7, '0')};`)

/** In code, the function has escaped them once more. */
const withoutEntities = (html: string): string =>
  html.replace(/&(?:amp;)?#(00\d{5});/g, (_, code: string) => escapeHtml(String.fromCharCode(Number(code))))

/** No line of the HTML may look empty, or leave its list. */
function withHtml(text: string, held: HeldHtml): string {
  const marginAt = marginsIn(text, plainParser())
  return held.restore(text, (html, at) =>
    html
      .replace(/(?<=\n[ \t]*)\n/g, asEntities)
      .trimStart()
      .replaceAll('\n', `\n${marginAt(at)}`),
  )
}

/** The code of each fence, with what a line needs before it to stay in there. */
function fencesIn(text: string): (Range & { margin: string })[] {
  if (!/```|~~~/.test(text)) return []
  const lineStarts = lineStartsOf(text)
  return survey(plainParser(), text)
    .filter(({ type }) => type === 'fence')
    .map(({ map, markup }) => {
      const [first, start, end] = [map![0], map![0] + 1, map![1]].map((line) => lineStarts[line])
      return { start, end, margin: text.slice(first, text.indexOf(markup, first)).replace(/[^\s>]/g, ' ') }
    })
}

function withoutPins(text: string): string {
  let fences: ReturnType<typeof fencesIn> | undefined
  return text.replace(PIN, (pin: string, _, at: number) => {
    const signs = pinsAsText(pin)
    const fence = rangeAt((fences ??= fencesIn(text)), at)
    if (fence) return signs.replace(/```+|~~~+/g, asEntities).replaceAll('\n', `\n${fence.margin}`)
    // Between words a space does no harm, unless they are an address.
    const isInProse =
      /^[\p{L}\p{N}]{2}$/u.test(text.charAt(at - 1) + text.charAt(at + pin.length)) &&
      !/(\][(:]\s*|<)\S*$/.test(lineBefore(text, at))
    return signs.replace(isInProse ? /[^ ]+/g : /[^]+/, asEntities)
  })
}

export function convertBy(convert: Convert, { text, held, isAsTyped }: Prepared): Awaitable<Converted> {
  return after(
    callOption('markdown', () => convert(isAsTyped ? text : withoutPins(withHtml(text, held)))),
    (html: unknown) => {
      if (typeof html !== 'string' && !isSafe(html))
        throw new Fault(`the option "markdown" must return HTML as text, not ${shown(html)}`)
      return { html: isAsTyped ? String(html) : withoutEntities(String(html)), ids: [] }
    },
  )
}
