// An author types an address as it is in the sources. This step writes it for the place where the page ends up.
import { addressesIn, type Address } from '../../html/addresses.js'
import { escapeHtml } from '../../runtime/values/escape.js'
import type { Edit } from '../../text/edits.js'
import { withEdits, type Mapped } from '../../text/text-map.js'
import type { OutputPaths } from '../outputs/output-paths.js'
import type { Job } from '../stages.js'
import { mayHaveAddress } from './glance.js'
import { Rewriter, type Change } from './rewriter.js'
import { Targets } from './targets.js'

/** Encoded like this, a path is safe in CSS and in a `srcset`, within any quotes or none. */
const inert = (path: string): string =>
  path.replace(/[\s"'`<>()\\&]|,$/g, (sign) =>
    sign < '\x80' ? `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}` : encodeURI(sign),
  )

function editOf(html: string, { start, end, value, attribute }: Address, { path, folder }: Change): Edit[] {
  const written = attribute === 'href' || attribute === 'src' ? escapeHtml : inert
  if (path === undefined) return folder ? [{ start, end: start, text: written(folder) }] : []
  const [rest] = /[?#][^]*|$/.exec(value)!
  // The query and the fragment keep their bytes. The sign of an entity such as &#39; starts neither.
  const restAt = html.slice(start, end).search(/\?|(?<!&)#/)
  if (restAt >= 0) return [{ start, end: start + restAt, text: written(path) }]
  return [{ start, end, text: written(path) + escapeHtml(rest) }]
}

/** The addresses of one build with the option `pages`. */
export class Addresses {
  readonly targets: Targets

  constructor(prefix: string, outputPaths: OutputPaths) {
    this.targets = new Targets(prefix, outputPaths)
  }

  /** A finished page. */
  inPage(html: Mapped, job: Job): Mapped {
    return this.rewritten(html, job, false)
  }

  /** HTML that another page may print, or that will be escaped, as in a feed. */
  inContent(html: Mapped, job: Job): Mapped {
    return this.rewritten(html, job, true)
  }

  private rewritten(mapped: Mapped, job: Job, travels: boolean): Mapped {
    const html = mapped.text
    const rewriter = new Rewriter(job, this.targets, travels)
    if (!mayHaveAddress(html, (value) => rewriter.changeOf(value) !== undefined)) return mapped
    const addresses = addressesIn(html)
    const base = addresses.find(({ tag, attribute }) => tag === 'base' && attribute === 'href')
    if (base) rewriter.startAt(base.value)
    const edits = addresses.flatMap((address) => {
      const change = rewriter.changeOf(address.value)
      if (change?.dead && address.tag === 'a' && !job.deadLinks.has(change.dead.name)) {
        if (job.isContent) job.deadLinks.add(change.dead.name)
        else
          job.reads.inspection?.deadSources.push({
            ...change.dead,
            sources: job.output.listing!.list.urlsBySource(),
          })
      }
      return change ? editOf(html, address, change) : []
    })
    return withEdits(mapped, edits)
  }
}
