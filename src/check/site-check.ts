// The check of one finished site: each file as it passes, then the links between them.
import { resolve } from 'node:path'
import { Causes, type CheckWarning, type IsSilent } from './causes.js'
import { Evidence, type Output, type Render } from './evidence.js'
import { Links } from './links.js'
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
  private readonly evidence: Evidence[] = []
  /** Most addresses and ids are on many pages. */
  private readonly texts = new Map<string, string>()

  constructor(private readonly options: CheckOptions) {}

  /** A file with no bytes can still be linked to. */
  read(output: Output, bytes: Buffer | undefined, render: Render | undefined): Evidence {
    const evidence = new Evidence(output, render)
    if (bytes) evidence.read(bytes, (text) => this.kept(text))
    this.evidence.push(evidence)
    return evidence
  }

  /** A part of a string would keep its whole page in memory. */
  private kept(text: string): string {
    let copy = this.texts.get(text)
    if (copy === undefined) this.texts.set((copy = structuredClone(text)), copy)
    return copy
  }

  /** The warnings of the site, the widest first. `earlier` is of the files that have not come again. */
  finish(earlier: Iterable<Evidence>, isSilent: IsSilent): CheckWarning[] {
    const { options } = this
    // The verdict must not depend on which files have come, or in what order.
    const all = [...this.evidence.splice(0), ...earlier].sort(byName)
    const files = new SiteFiles(
      [options.root ?? []].flat().map((root) => resolve(root)),
      all,
    )
    const links = new Links(files, { ...options, base: options.base ?? baseOf(all) })
    const causes = new Causes(isSilent)
    for (const file of all)
      for (const mistake of file.mistakes.concat(links.mistakesIn(file))) causes.add(mistake, file)
    return causes.warnings()
  }
}
