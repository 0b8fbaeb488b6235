// The filters that read a page's HTML.
import { Fault } from '../../errors/fault.js'
import { isHeading } from '../../html/elements.js'
import { seenLineOf, without } from '../../html/seen-text.js'
import { valueOf } from '../../html/token.js'
import { ancestorsOf, contentOf, tokensOf, type Token } from '../../html/tokens.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { copySafeness, isSafe } from '../../runtime/values/safe-string.js'
import { shown } from '../key-error.js'
import { jobIn } from '../render/render.js'
import type { Job } from '../stages.js'

function htmlOf(filter: string, value: unknown): string {
  if (typeof value === 'string' || isSafe(value)) return String(value)
  throw new Fault(`${filter} takes HTML, such as a page's content, not ${shown(value)}`)
}

/** A link to a fragment that shows no word, but a sign such as `#` or `§`. */
const isAnchorLink = (tokens: Token[], index: number): boolean =>
  tokens[index].name === 'a' &&
  (valueOf(tokens[index], 'href') ?? '').includes('#') &&
  !/[\p{L}\p{N}]/u.test(seenLineOf(contentOf(tokens, index)))

function titleOf(content: Token[]): string {
  const spoken = without(content, (tag) => valueOf(tag, 'aria-hidden') === 'true')
  // A heading that is only a sign may be its own link.
  return seenLineOf(without(spoken, (_, index) => isAnchorLink(spoken, index))) || seenLineOf(spoken)
}

/** A heading may give up its id once the layout has run. The page is then rendered again, and gets the new one here. */
function finalId(id: string | undefined, job: Job | undefined): string | undefined {
  if (id === undefined || !job) return id
  const listed = (job.listedIds ??= new Map())
  if (!listed.has(id)) listed.set(id, id)
  return listed.get(id)
}

export const headings = trust(function (this: unknown, value: unknown) {
  const job = jobIn(this as Context | undefined)
  const tokens = tokensOf(htmlOf('headings', value))
  return tokens.flatMap((tag, index) => {
    if (tag.kind !== 'start' || !tag.partner || !isHeading(tag.name)) return []
    return {
      level: Number(tag.name[1]),
      id: finalId(valueOf(tag, 'id'), job),
      text: titleOf(contentOf(tokens, index)),
    }
  })
})

function firstParagraphOf(html: string, tokens: Token[]): string {
  const paragraphs = tokens.filter(({ kind, name }) => kind === 'start' && name === 'p')
  // One inside a quote or a component counts only if the text has none of its own.
  const first = paragraphs.find(({ parent }) => !parent) ?? paragraphs[0]
  if (!first) return ''
  if (first.partner) return html.slice(first.start, first.partner.end)
  const last = contentOf(tokens, tokens.indexOf(first)).at(-1) ?? first
  return `${html.slice(first.start, last.end).trimEnd()}</p>`
}

const closedAt = (html: string, cut: Token): string =>
  ancestorsOf(cut).reduce((text, { name }) => `${text}</${name}>`, html.slice(0, cut.start))

export const excerpt = trust((value: unknown) => {
  const html = htmlOf('excerpt', value)
  const tokens = tokensOf(html)
  const more = tokens.find(({ kind, text }) => kind === 'comment' && text.trim() === 'more')
  return copySafeness(value, more ? closedAt(html, more) : firstParagraphOf(html, tokens))
})
