// Gives every page its path and its place in the list, once all sources have come.
import { sep } from 'node:path'
import { placeOf } from '../../data/context/file-metadata.js'
import { messageOf } from '../../errors/fault.js'
import type { Translator } from '../../gettext/render/translator.js'
import { variablesOf } from '../draft.js'
import { keyError, shown } from '../key-error.js'
import { claim, shareAmong } from '../outputs.js'
import type { Site } from '../site.js'
import type { Document, Failure, Held, Output } from '../stages.js'
import type { Listed } from './contents.js'
import { PageList } from './list.js'
import { checkPaginate, linkSlices, nameOfItem, pathBeside, slicesOf, type Paginate } from './paginate.js'
import { permalinkOf } from './permalink.js'
import { Snippets } from './snippets.js'

/** A source's own page, or one from `expand`, with the keys that decide its paths. */
interface Plan {
  document: Document
  output: Output
  permalink: unknown
  paginate: Paginate | undefined
  locales: { list: PageList; page: Listed; translator: Translator | undefined; outputs: Output[] }[]
}

function plansOf(site: Site, { document, outputs }: Held): Plan[] {
  const { pages } = site.options
  return outputs.flatMap((output) => {
    const variables = variablesOf(site, document, output)
    const draft = variables.get('draft') ?? false
    if (typeof draft !== 'boolean')
      throw keyError(document, 'draft', `"draft" must be true or false, not ${shown(draft)}`)
    if (draft && !(typeof pages === 'object' && pages.drafts)) return []
    const paginate = checkPaginate(document, variables.get('paginate'))
    return { document, output, permalink: variables.get('permalink'), paginate, locales: [] }
  })
}

/** `paginate` reads the list, so plain pages get their paths first. Pages of items may leave it, so they come next. */
const turnOf = ({ paginate }: Plan): number => (paginate ? (paginate.as ? 1 : 2) : 0)

/** The same order on every system. */
function inOrderOfPath(held: Held[]): Held[] {
  const keyed = held.map((one) => ({ one, key: one.document.source.path.replaceAll(sep, '/') }))
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ one }) => one)
}

class Placing {
  readonly failures: Failure[] = []
  private readonly plans = new Map<Document, Plan[]>()
  private readonly snippets: Snippets
  private readonly lists: { list: PageList; translator: Translator | undefined }[]

  constructor(
    private readonly site: Site,
    private readonly held: Held[],
  ) {
    const changedAt = held.reduce(
      (newest, { document }) => Math.max(newest, document.source.mtime?.getTime() ?? 0),
      0,
    )
    this.snippets = new Snippets(site)
    this.lists = (site.locales?.translators ?? [undefined]).map((translator) => ({
      list: new PageList(site, changedAt),
      translator,
    }))
  }

  async run(): Promise<Held[]> {
    for (const source of inOrderOfPath(this.held))
      await this.attempt(source.document, () => this.enlist(source))
    for (const plan of [...this.plans.values()].flat().sort((a, b) => turnOf(a) - turnOf(b)))
      if (this.plans.has(plan.document)) await this.attempt(plan.document, () => this.place(plan))
    const placed: Held[] = []
    for (const [document, plans] of this.plans)
      await this.attempt(document, () => placed.push(this.claim(document, plans)))
    for (const { list } of this.lists) list.open()
    return placed
  }

  /** A source that fails leaves the list, so that no page links to it. */
  private async attempt(document: Document, work: () => unknown): Promise<void> {
    try {
      await work()
    } catch (thrown) {
      this.failures.push({ page: document.source.origin, thrown })
      for (const { locales } of this.plans.get(document) ?? [])
        for (const { list, page } of locales) list.move(page, [])
      this.plans.delete(document)
    }
  }

  private enlist(source: Held): void {
    const { document } = source
    const plans = plansOf(this.site, source)
    if (plans.length > 0) this.plans.set(document, plans)
    for (const plan of plans) {
      for (const { list, translator } of this.lists) {
        const page = list.add(document, this.inLocale(document, plan.output, plan.output.path, translator))
        plan.locales.push({ list, page, translator, outputs: [] })
      }
    }
  }

  private inLocale({ source }: Document, output: Output, path: string, translator?: Translator): Output {
    if (!translator) return { ...output, path }
    const edition = this.site.locales!.editionOf(translator, path, source.base)
    return { ...output, path: edition.path, edition, labels: [...(output.labels ?? []), edition.locale] }
  }

  private async place(plan: Plan): Promise<void> {
    const { document, output, permalink, paginate, locales } = plan
    for (const locale of locales) {
      const { list, page, translator } = locale
      const start = { ...page.output, path: output.path, labels: output.labels }
      if (paginate) locale.outputs = await this.paginated(plan, start, paginate, translator)
      else {
        const path = (await permalinkOf(this.snippets, document, start, permalink)) ?? start.path
        locale.outputs = [this.inLocale(document, start, path, translator)]
      }
      list.move(page, locale.outputs)
    }
    if (!this.site.locales) return
    for (const { outputs } of locales) {
      outputs.forEach(
        (one, index) => (one.editions = locales.flatMap((other) => other.outputs[index]?.edition ?? [])),
      )
    }
  }

  private async paginated(
    { document, permalink }: Plan,
    start: Output,
    paginate: Paginate,
    translator: Translator | undefined,
  ): Promise<Output[]> {
    const { as } = paginate
    const slices = await slicesOf(this.snippets, document, start, paginate)
    const outputs: Output[] = []
    let first: string | undefined
    for (const slice of slices) {
      const paging = { pagination: slice, ...(as && { [as]: slice.items[0] }) }
      const label = as ? `the ${as} ${shown(nameOfItem(slice))}` : `page ${slice.number}`
      const output = { ...start, paging, labels: [...(start.labels ?? []), label] }
      // The file's shared copies must not be made while `pagination` still lacks its addresses.
      const given = await permalinkOf(
        this.snippets,
        document,
        { ...output, paging: { ...paging, pagination: { ...slice } } },
        permalink,
      )
      first ??= given ?? start.path
      const isOwn = given !== undefined && (as || given !== first)
      outputs.push(
        this.inLocale(document, output, isOwn ? given : pathBeside(first, slice, !!as), translator),
      )
    }
    linkSlices(
      slices,
      outputs.map(({ path }) => placeOf(document.source.base, path).url),
    )
    return outputs
  }

  private claim(document: Document, plans: Plan[]): Held {
    const outputs = plans.flatMap(({ locales }) => locales.flatMap((locale) => locale.outputs))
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
export async function placePages(site: Site, held: Held[]): Promise<{ placed: Held[]; failures: Failure[] }> {
  const placing = new Placing(site, held)
  return { placed: await placing.run(), failures: placing.failures }
}
