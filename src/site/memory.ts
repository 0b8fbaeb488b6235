import type { PageCache, PageRecord } from '../dependencies/cache.js'
import { CustomTags } from '../dependencies/custom-tags.js'
import { Reading } from '../dependencies/reading.js'
import { isFor, recipeOf, stillHold, type Recipe } from '../dependencies/recipe.js'
import type { Environment } from '../engine/environment.js'
import type { Awaitable } from './options.js'
import { dependenciesOf, pageOf } from './render.js'
import type { Job, Output, Page, Source } from './stages.js'

const localeOf = ({ edition }: Output): string | undefined =>
  edition && [edition.locale, edition.translator.isSource, ...edition.translator.paths].join('\0')

function printOf(
  { variables, output }: Job,
  names: Set<string>,
  texts: Reading | undefined,
): string | undefined {
  const print = variables.printOf(names)
  return print === undefined || !texts?.keys.size ? print : print + output.listing!.printOfTexts(texts)
}

/** One build's use of a cache. */
export class Memory {
  private readonly counts = new Map<string, number>()
  private readonly sources = new Set<string>()
  private readonly build = Symbol('build')
  private readonly settings: object
  private readonly tags: CustomTags

  constructor(
    private readonly cache: PageCache,
    private readonly env: Environment,
    options: unknown[],
  ) {
    this.tags = new CustomTags(env)
    this.settings = cache.attach(env, [...options, ...this.tags.signature])
  }

  /** A source that makes no page must still lose those that it made before. */
  noteSource({ origin }: Source): void {
    this.sources.add(origin)
  }

  /** No more sources will come. */
  close(): void {
    this.cache.prune(this.counts, this.sources)
  }

  /** The page of an earlier build if it must be the same, or else a new one. */
  async recallOr(job: Job, render: () => Awaitable<Page>): Promise<Page> {
    const record = this.recordFor(job)
    const { document, variables, reads } = job
    const isVolatile = document.isVolatile || (variables.has('noCache') && !!variables.get('noCache'))
    const { recipe } = record
    const unchecked = record.lookups.filter(({ heldIn }) => heldIn !== this.build)
    const isSame =
      !isVolatile &&
      !!recipe &&
      this.fits(recipe, job) &&
      (unchecked.length === 0 ||
        (await stillHold(unchecked, document.template.env, document.source.base, this.build)))
    const page = (isSame && this.recall(recipe, job)) || (await this.remember(job, record, render))
    if (isVolatile || reads.isVolatile) record.delivery = undefined
    record.dependencies = page.dependencies
    record.readsList = page.listChangedAt !== undefined
    return { ...page, record }
  }

  /** One file may come several times, as a copy for each language that is renamed afterwards. */
  private recordFor({ output: { path }, document }: Job): PageRecord {
    const count = this.counts.get(path) ?? 0
    const key = count === 0 ? path : `${path}\0${count}`
    this.counts.set(key, 1).set(path, count + 1)
    return this.cache.recordAt(key, document.source.origin)
  }

  private fits(recipe: Recipe, job: Job): boolean {
    return (
      recipe.settings === this.settings &&
      (recipe.map !== undefined || !this.env.isMapped || recipe.text === '') &&
      recipe.locale === localeOf(job.output) &&
      isFor(recipe, job.document.template) &&
      recipe.data === printOf(job, recipe.names, recipe.texts)
    )
  }

  private recall(recipe: Recipe, job: Job): Page | undefined {
    if (recipe.answers && !job.site!.locales!.givesAgain(job, recipe.answers)) return undefined
    if (recipe.targets && !job.site!.addresses!.targets.areAsBefore(job, recipe.targets)) return undefined
    this.cache.kept.hold(recipe.kept)
    return pageOf(job, recipe, recipe.paths, recipe.names)
  }

  private async remember(job: Job, record: PageRecord, render: () => Awaitable<Page>): Promise<Page> {
    const { document, output, variables, reads } = job
    const { settings, tags } = this
    if (output.listing) reads.texts = new Reading()
    if (output.listing) reads.targets = new Map()
    if (output.edition) reads.answers = new Map()
    record.recipe = undefined
    try {
      const page = await render()
      const names = variables.asked
      const isRepeatable =
        reads.isRepeatable &&
        ![document.template.source, ...reads.sources()].some((text) => tags.mayBeIn(text))
      const data = isRepeatable ? printOf(job, names, reads.texts) : undefined
      if (data !== undefined)
        record.recipe = recipeOf(document.template, reads, {
          settings,
          names,
          data,
          locale: localeOf(output),
          text: page.text,
          map: page.map,
          faults: page.faults,
          templates: page.templates,
        })
      return page
    } catch (thrown) {
      // A page that fails still counts among the dependents of what it read.
      record.dependencies = dependenciesOf(job)
      record.delivery = undefined
      throw thrown
    } finally {
      record.lookups = reads.recordedLookups(this.env)
    }
  }
}
