// Keeps a value inside the address or the title of its link.
import { edited } from '../../text/edits.js'
import type { Parser } from '../../text/markdown-it.js'
import { probeOf, probesIn, survey } from '../../text/markdown-survey.js'
import { Origin, type Manuscript } from './manuscript.js'
import { pin } from './pins.js'

export function mendAddresses(script: Manuscript, parser: Parser): void {
  const values = script
    .runsOf(Origin.value)
    .map((run) => ({ ...run, text: script.text.slice(run.start, run.end) }))
    // Safe text with quotes may bring a title of its own.
    .filter(
      ({ start, text }) =>
        /[\s()]/.test(text) && !text.includes('"') && /\][(:]|</.test(script.before(start)),
    )
  if (values.length === 0) return
  // Between `<` and `>`, the scheme makes it an address.
  const probes = values.map((value, index) => ({
    ...value,
    text: (/^\w+:/.exec(value.text) ?? '') + probeOf(index),
  }))
  const env: { references?: Record<string, { href: string; title: string }> } = {}
  const links = survey(parser, edited(script.text, probes), env)
    .filter(({ type, markup }) => type === 'image' || (type === 'link_open' && markup !== 'linkify'))
    .map((link) => ({ href: link.attrGet('href') ?? link.attrGet('src'), title: link.attrGet('title') }))
  const references = Object.entries(env.references ?? {}).flatMap(([label, link]) =>
    label[0] === '^' ? [] : link,
  )
  const placed = new Set([...links, ...references].flatMap(({ href, title }) => probesIn(`${href} ${title}`)))
  script.edit(
    [...placed].map((index) => ({
      ...values[index],
      text: values[index].text.trim().replace(/[\s()]/g, pin),
    })),
  )
}
