// Gives the outputs of some documents their locales and their final paths, and with `pages` their places in the list.
import { sep } from 'node:path'
import { messageOf } from '../../errors/fault.js'
import type { Steps } from '../../runtime/program.js'
import { keyError } from '../key-error.js'
import { claim, nameOf, shareAmong } from '../outputs/outputs.js'
import type { Site } from '../site.js'
import type { Document, Failure, Output, Planned } from '../stages.js'
import { withTopFilesOnce } from '../locales/top-files.js'
import type { Member, PageList } from '../list/list.js'
import { addressed, expanded, inLocale, planOf, type Expanded, type Plan } from './plan.js'

/** A plan in one locale. */
interface Version {
  plan: Plan
  listed: { list: PageList; member: Member } | undefined
  /** Its one output, with the path that it has so far. */
  start: Output
  series: Expanded[][]
  outputs: Output[]
}

/** `paginate` reads the list, so plain pages get their paths first. Pages of items may leave it, so they come next. */
const turnOf = ({ plan: { paginate } }: Version): number => (paginate ? (paginate.as ? 1 : 2) : 0)

/** The same order on every system. */
function inOrderOfPath(planned: Planned[]): Planned[] {
  const keyed = planned.map((one) => ({ one, key: one.document.source.path.replaceAll(sep, '/') }))
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ one }) => one)
}

class Placing {
  readonly failures: Failure[] = []
  private readonly versions = new Map<Document, Version[]>()
  private readonly failed = new Set<Version>()
  /** With `pages`, by locale. */
  private readonly lists = new Map<string | undefined, PageList>()

  constructor(private readonly site: Site) {}

  *run(given: Planned[]): Steps<Planned[]> {
    const { options, locales } = this.site
    // Nothing else can move an output.
    if (!options.pages && !options.computed && !locales) return given.filter((one) => this.claim(one))
    const planned = options.pages ? inOrderOfPath(given) : given
    if (options.pages) this.openLists(planned)
    this.enlist(planned)
    // Without a list the paths are final already, so `computed` can see the other locales.
    if (!options.pages && options.computed) locales?.linkEditions(this.all((version) => [version.start]))
    const versions = [...this.versions.values()].flat()
    const plain = versions.filter((version) => turnOf(version) === 0)
    yield* this.each(plain, [this.expand])
    yield* this.each(plain, [this.address])
    for (const turn of options.pages ? [1, 2] : [])
      yield* this.each(
        versions.filter((version) => turnOf(version) === turn),
        [this.expand, this.address],
      )
    const placed = this.all((version) => version.outputs).filter((one) => this.claim(one))
    locales?.linkEditions(placed)
    for (const list of this.lists.values()) list.open()
    return placed
  }

  private openLists(planned: Planned[]): void {
    const { site } = this
    const { kept, memory, locales, PageList } = site
    const changedAt = planned.reduce(
      (newest, { document }) => Math.max(newest, document.source.mtime?.getTime() ?? 0),
      0,
    )
    for (const locale of locales?.translators.map((one) => one.locale) ?? [undefined]) {
      const list = kept.get(memory!, `list ${locale}`, [], () => new PageList!(kept))
      list.begin(site, changedAt)
      this.lists.set(locale, list)
    }
  }

  private enlist(planned: Planned[]): void {
    const { site, lists, versions } = this
    const plans = new Map<Document, Plan[]>()
    for (const { document, outputs } of planned)
      this.attempt(document, () =>
        plans.set(
          document,
          outputs.map((output) => planOf(site, document, output)),
        ),
      )
    const localesOf = site.locales?.localesAmong([...plans.keys()])
    for (const [document, own] of plans) {
      this.attempt(document, () => {
        const made: Version[] = []
        own.forEach((plan, index) => {
          for (const locale of localesOf?.(document) ?? [undefined])
            made.push(this.versionOf(plan, index, locale))
        })
        versions.set(document, made)
      })
    }
    for (const list of lists.values()) {
      const members: Member[] = []
      for (const own of versions.values())
        for (const { listed } of own) if (listed?.list === list) members.push(listed.member)
      list.enlist(members)
    }
  }

  private versionOf(plan: Plan, index: number, locale: string | undefined): Version {
    const { site } = this
    const { kept, memory } = site
    const { document, output } = plan
    const list = this.lists.get(locale)
    const member =
      list &&
      kept.get(memory?.slotOf(document.source) ?? list, `member ${index} ${locale}`, [], () =>
        list.newMember(),
      )
    const start = kept.get(plan, locale ?? '', [], () =>
      inLocale(site, document, { ...output, listing: member?.listing }, output.path, locale),
    )
    list?.show(member!, 'listed', document, [start])
    return { plan, listed: list && { list, member: member! }, start, series: [], outputs: [] }
  }

  private *expand(version: Version): Steps<void> {
    const { plan, listed, start } = version
    version.series = yield* expanded(this.site, plan, start)
    if (this.site.options.computed && !plan.paginate)
      listed?.list.show(listed.member, 'computed', plan.document, [version.series[0][0].output])
  }

  private *address(version: Version): Steps<void> {
    const { plan, listed, start, series } = version
    if (!listed) return void (version.outputs = [series[0][0].output])
    const { list, member } = listed
    if (plan.permalink === false) return list.show(member, 'placed', plan.document, [member.output], false)
    version.outputs = yield* addressed(this.site, plan, start, series)
    if (version.outputs.length === 0) list.remove(member)
    else list.show(member, 'placed', plan.document, version.outputs)
  }

  private *each(versions: Version[], steps: ((version: Version) => Steps<void>)[]): Steps<void> {
    for (const version of versions) {
      const { plan, listed, start } = version
      const { source } = plan.document
      try {
        if (this.versions.has(plan.document) && !this.failed.has(version))
          for (const step of steps) yield* step.call(this, version)
      } catch (thrown) {
        if (listed) this.drop(plan.document, thrown)
        else {
          // No other page depends on it.
          this.failures.push({ page: source.origin, output: nameOf(start, source), thrown })
          this.failed.add(version)
        }
      }
    }
  }

  private all(outputsOf: (version: Version) => Output[]): Planned[] {
    return Array.from(this.versions, ([document, versions]) => {
      const outputs = versions.length === 1 ? outputsOf(versions[0]) : versions.flatMap(outputsOf)
      return {
        document,
        outputs: this.site.locales ? withTopFilesOnce(document.source.base, outputs) : outputs,
      }
    })
  }

  private claim({ document, outputs }: Planned): boolean {
    return this.attempt(document, () => {
      try {
        claim(this.site, document, outputs)
      } catch (thrown) {
        if (!this.site.options.pages) throw thrown
        const key = this.versions.get(document)![0].plan.permalink ? 'permalink' : 'paginate'
        throw keyError(document, key, messageOf(thrown))
      }
      shareAmong(this.site, document, outputs)
    })
  }

  private attempt(document: Document, work: () => unknown): boolean {
    try {
      work()
      return true
    } catch (thrown) {
      this.drop(document, thrown)
      return false
    }
  }

  private drop(document: Document, thrown: unknown): void {
    this.failures.push({ page: document.source.origin, thrown })
    for (const { listed } of this.versions.get(document) ?? []) listed?.list.remove(listed.member)
    this.versions.delete(document)
  }
}

/** The documents with their final outputs, and the failures of those that have none. With `pages` they are in order of path. */
export function* place(site: Site, planned: Planned[]): Steps<{ placed: Planned[]; failures: Failure[] }> {
  const placing = new Placing(site)
  return { placed: yield* placing.run(planned), failures: placing.failures }
}
