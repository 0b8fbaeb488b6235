// Gives every page its path and its place in the list, once all sources have come.
import { sep } from 'node:path'
import { placeOf } from '../../data/context/file-metadata.js'
import { messageOf } from '../../errors/fault.js'
import type { Translator } from '../../gettext/render/translator.js'
import { pending } from '../../runtime/async/promises.js'
import { variablesOf } from '../job.js'
import { keyError } from '../key-error.js'
import { claim, shareAmong } from '../outputs.js'
import type { Site } from '../site.js'
import type { Document, Failure, Planned, Output } from '../stages.js'
import { withComputed } from '../computed.js'
import { withTopFilesOnce } from '../top-files.js'
import type { Listed } from './entry.js'
import { PageList } from './list.js'
import {
  checkPaginate,
  defaultPathOf,
  linkSheets,
  numberedPathOf,
  outputFor,
  seriesOf,
  type Paginate,
  type Sheet,
} from './paginate.js'
import { permalinkOf, prettyPathOf, refuseDoubledFolder } from './permalink.js'

/** A plan in one locale. */
interface Version {
  list: PageList
  page: Listed
  translator: Translator | undefined
  outputs: Output[]
}

/** A source's own page, or one from `expand`, with the keys that decide its paths. */
interface Plan {
  document: Document
  output: Output
  permalink: unknown
  paginate: Paginate | undefined
  versions: Version[]
}

function plansOf(site: Site, { document, outputs }: Planned): Plan[] {
  const prettyUrls = typeof site.options.pages === 'object' && site.options.pages.prettyUrls
  return outputs.map((output) => {
    const variables = variablesOf(site, document, output)
    const paginate = checkPaginate(document, variables.get('paginate'))
    const permalink = variables.get('permalink')
    const path =
      prettyUrls && !output.labels && (permalink ?? false) === false ? prettyPathOf(output.path) : output.path
    return { document, output: { ...output, path }, permalink, paginate, versions: [] }
  })
}

/** `paginate` reads the list, so plain pages get their paths first. Pages of items may leave it, so they come next. */
const turnOf = ({ paginate }: Plan): number => (paginate ? (paginate.as ? 1 : 2) : 0)

/** The same order on every system. */
function inOrderOfPath(held: Planned[]): Planned[] {
  const keyed = held.map((one) => ({ one, key: one.document.source.path.replaceAll(sep, '/') }))
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ one }) => one)
}

class Placing {
  readonly failures: Failure[] = []
  private readonly plans = new Map<Document, Plan[]>()
  private readonly lists: { list: PageList; translator: Translator | undefined }[]

  constructor(
    private readonly site: Site,
    private readonly held: Planned[],
  ) {
    const changedAt = held.reduce(
      (newest, { document }) => Math.max(newest, document.source.mtime?.getTime() ?? 0),
      0,
    )
    this.lists = (site.locales?.translators ?? [undefined]).map((translator) => ({
      list: new PageList(site, changedAt),
      translator,
    }))
  }

  async run(): Promise<Planned[]> {
    for (const source of inOrderOfPath(this.held))
      this.attempt(source.document, () => this.plans.set(source.document, plansOf(this.site, source)))
    const translators = this.site.locales?.translatorsOf([...this.plans.keys()])
    await this.forEach((plan) => this.enlist(plan, translators?.get(plan.document)))
    if (this.site.options.computed) await this.forEach((plan) => plan.paginate ?? this.compute(plan))
    await this.forEach((plan) => this.place(plan), turnOf)
    const placed: Planned[] = []
    for (const [document, plans] of this.plans)
      this.attempt(document, () => placed.push(this.claim(document, plans)))
    this.site.locales?.linkEditions(placed)
    for (const { list } of this.lists) list.open()
    return placed
  }

  private async forEach(
    work: (plan: Plan) => unknown,
    turnOf: (plan: Plan) => number = () => 0,
  ): Promise<void> {
    for (const plan of [...this.plans.values()].flat().sort((a, b) => turnOf(a) - turnOf(b))) {
      try {
        const done = this.plans.has(plan.document) && work(plan)
        if (pending(done)) await done
      } catch (thrown) {
        this.drop(plan.document, thrown)
      }
    }
  }

  private attempt(document: Document, work: () => void): void {
    try {
      work()
    } catch (thrown) {
      this.drop(document, thrown)
    }
  }

  /** A source that fails leaves the list, so that no page links to it. */
  private drop(document: Document, thrown: unknown): void {
    this.failures.push({ page: document.source.origin, thrown })
    for (const { versions } of this.plans.get(document) ?? [])
      for (const { list, page } of versions) list.move(page, [])
    this.plans.delete(document)
  }

  private enlist({ document, output, versions }: Plan, wanted: Translator[] | undefined): void {
    for (const { list, translator } of this.lists) {
      if (wanted && !wanted.includes(translator!)) continue
      const page = list.add(document, this.inLocale(document, output, output.path, translator))
      versions.push({ list, page, translator, outputs: [] })
    }
  }

  private async compute({ document, versions }: Plan): Promise<void> {
    for (const { list, page } of versions)
      list.move(page, [await withComputed(this.site, document, page.output)])
  }

  private inLocale({ source }: Document, output: Output, path: string, translator?: Translator): Output {
    if (!translator) return { ...output, path }
    const edition = this.site.locales!.editionOf(translator, path, source.base)
    return { ...output, path: edition.path, edition, labels: [...(output.labels ?? []), edition.locale] }
  }

  private async place(plan: Plan): Promise<void> {
    const { document, output, permalink, paginate, versions } = plan
    for (const version of versions) {
      const { list, page, translator } = version
      const start = { ...page.output, path: output.path, labels: output.labels }
      if (permalink === false) {
        list.move(page, [page.output], false)
        continue
      }
      if (paginate) {
        for (const sheets of await seriesOf(this.site.snippets, document, start, paginate))
          for (const one of await this.paginated(plan, start, sheets, translator)) version.outputs.push(one)
      } else {
        const given = await permalinkOf(this.site, document, start, permalink)
        const placed = this.inLocale(document, { ...start, ...given }, given?.path ?? start.path, translator)
        if (given) refuseDoubledFolder(document, given.path, placed)
        version.outputs = [placed]
      }
      list.move(page, version.outputs)
    }
  }

  /** The outputs of one series. */
  private async paginated(
    { document, permalink, paginate }: Plan,
    start: Output,
    sheets: Sheet[],
    translator: Translator | undefined,
  ): Promise<Output[]> {
    const { size } = paginate!
    const outputs: Output[] = []
    let first: string | undefined
    for (const sheet of sheets) {
      const output = outputFor(start, sheet, paginate!)
      // The file's shared copies must not be made while `pagination` still lacks its addresses.
      const early = await withComputed(this.site, document, {
        ...output,
        paging: { ...output.paging, pagination: { ...sheet.pagination } },
      })
      const given = await permalinkOf(this.site, document, early, permalink)
      const own = given?.path ?? defaultPathOf(start.path, sheet)
      first ??= own
      const path = size && own === first ? numberedPathOf(first, sheet) : own
      // A permalink for a slice of one is another way to give each item a page.
      const item = sheet.item ?? (given && size === 1 ? { value: sheet.pagination.items[0] } : undefined)
      const placed = this.inLocale(
        document,
        { ...early, ...given, paging: output.paging, item },
        path,
        translator,
      )
      if (given) refuseDoubledFolder(document, path, placed)
      outputs.push(placed)
    }
    linkSheets(
      sheets,
      outputs.map(({ path }) => placeOf(document.source.base, path, this.site.prefix).url),
    )
    return outputs
  }

  private claim(document: Document, plans: Plan[]): Planned {
    const outputs = withTopFilesOnce(
      document.source.base,
      plans.flatMap(({ versions }) => versions.flatMap((version) => version.outputs)),
    )
    try {
      claim(this.site, document, outputs)
    } catch (thrown) {
      throw keyError(document, plans[0].permalink ? 'permalink' : 'paginate', messageOf(thrown))
    }
    shareAmong(this.site, document, outputs)
    return { document, outputs }
  }
}

/** The sources in order of path, each with its final outputs, and the failures of those that have none. */
export async function placePages(
  site: Site,
  held: Planned[],
): Promise<{ placed: Planned[]; failures: Failure[] }> {
  const placing = new Placing(site, held)
  return { placed: await placing.run(), failures: placing.failures }
}
