// The check of one finished site: each file as it passes, then the links between them.
import { resolve } from 'node:path'
import type { TemplateError } from '../errors/template-error.js'
import type { Reporter } from '../warnings/reporter.js'
import { Causes } from './causes.js'
import { evidenceOf, type Evidence } from './evidence.js'
import { Links } from './links.js'
import { detached, type Output } from './mistake.js'
import type { CheckOptions } from './options.js'
import { SiteFiles } from './site-files.js'

const byName = ({ output: a }: Evidence, { output: b }: Evidence): number =>
  a.name < b.name ? -1 : Number(a.name > b.name)

/** The base that the pages were rendered with, if they agree on one. */
function baseOf(all: Evidence[]): string | undefined {
  const bases = new Set(all.flatMap(({ output }) => output.siteBase ?? []))
  return bases.size === 1 ? [...bases][0] : undefined
}

export class SiteCheck {
  private readonly files: SiteFiles
  private readonly causes = new Causes()
  private readonly evidence: Evidence[] = []
  /** Most addresses and ids are on many pages. */
  private readonly texts = new Map<string, string>()

  constructor(
    private readonly options: CheckOptions,
    private readonly reporter: Reporter,
  ) {
    this.files = new SiteFiles([options.root ?? []].flat().map((root) => resolve(root)))
  }

  read(output: Output, bytes: Buffer | undefined): Evidence {
    const evidence = evidenceOf(output, bytes, (text) => this.kept(text))
    this.evidence.push(evidence)
    return evidence
  }

  private kept(text: string): string {
    let copy = this.texts.get(text)
    if (copy === undefined) this.texts.set((copy = detached(text)), copy)
    return copy
  }

  private add(evidence: Evidence, links: Links): void {
    const { output, anchors, mistakes } = evidence
    this.files.add(output.name, anchors)
    links.add(evidence)
    for (const { mistake, line, column } of mistakes)
      if (this.reporter.ruleNamed(mistake.rule))
        this.causes.add(mistake, [{ output, line, column, count: 1 }])
  }

  /** Logs the warnings, and gives those that count as errors. `earlier` is of the files that have not come again. */
  *finish(earlier: Iterable<Evidence>): Generator<TemplateError> {
    const { reporter, causes, options } = this
    // The verdict must not depend on which files have come, or in what order.
    const all = [...this.evidence.splice(0), ...earlier].sort(byName)
    const links = new Links(this.files, { ...options, base: options.base ?? baseOf(all) })
    for (const evidence of all) this.add(evidence, links)
    for (const [mistake, occurrences] of links.mistakes())
      if (reporter.ruleNamed(mistake.rule)) causes.add(mistake, occurrences)
    for (const { rule, message, place, pages } of causes.all()) {
      for (const entry of reporter.entriesAt(rule, message, place)) {
        const error = reporter.deliverLate(entry, pages)
        const via = pages.size === 1 ? 'in 1 page:' : `in ${pages.size} pages, such as`
        error?.chain.push({ via, fileName: [...pages][0] })
        if (error) yield error
      }
    }
  }
}
