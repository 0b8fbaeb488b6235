// What a cache keeps of a site besides its results: which sources are the same as before, and the inputs that pages share.
import { dirname } from 'node:path'
import { fingerprint } from '../../data/context/fingerprint.js'
import { stateIn, type PageData } from '../../data/context/page-data.js'
import { CustomTags } from '../../dependencies/custom-tags.js'
import { Probe, type State } from '../../dependencies/inputs.js'
import { UNKNOWABLE, type Kept } from '../../dependencies/kept.js'
import { recorded, type Question, type RecordedLookup } from '../../dependencies/reads.js'
import type { Code } from '../../engine/codes.js'
import { isRelativeName } from '../../engine/loader.js'
import type { Lookup, Observed } from '../../engine/observer.js'
import { after } from '../../runtime/async/promises.js'
import type { FileLists } from '../../text/file-lists.js'
import { listedAs } from '../list/entry.js'
import type { Job, List, PlaceInSite, Source, Surroundings } from '../stages.js'

type Look = (memory: Memory) => State | PromiseLike<State>

// A probe outlives the page that made it, so each of these holds on to nothing but its arguments.

const variable =
  (name: string): Look =>
  ({ site, printOf }) => {
    const states = site.globalData.map((layer) => stateIn(layer, name, printOf))
    return states.includes(undefined) ? undefined : states.flat()
  }

const global =
  (name: string): Look =>
  ({ site: { env } }) => [Object.hasOwn(env.globals, name) ? env.globals[name] : undefined]

const stateOf = (template: (Observed & { precompiled?: unknown }) | null): State =>
  template?.precompiled ? undefined : [template?.path, template?.source]

/** To look again also notices a template that has appeared or is now shadowed. */
const template =
  ({ name, from }: RecordedLookup, base: string): Look =>
  ({ site: { env } }) =>
    after(env.templates.resolve(name, from, base), stateOf)

const answer =
  (question: Question, locale: string, place: PlaceInSite): Look =>
  ({ site }) => [site.locales!.answer(question, locale, place)]

const target =
  (list: List, base: string, path: string): Look =>
  ({ site }) => [site.addresses!.targets.stateOf(list, base, path)]

const unreadFiles =
  (folder: string, base: string): Look =>
  ({ site }) =>
    site.unreadFiles!.above(folder, base, () => false).flatMap(({ path, source }) => [path, source])

/** A source's place among the others. It outlasts the source's edits. */
interface Slot {
  source: Source
  dataPrint: unknown
  build: number
}

const isSameFile = (a: Source, b: Source): boolean =>
  a.text === b.text &&
  a.top === b.top &&
  a.base === b.base &&
  a.cwd === b.cwd &&
  a.mtime?.getTime() === b.mtime?.getTime()

/** It lasts for as long as the settings that shape every page are the same. */
export class Memory {
  /** That of the build which is under way. */
  site!: Surroundings
  private tags!: CustomTags
  /** By origin. One file may come several times, as a copy for each language. */
  private readonly slots = new Map<string, Slot[]>()
  private readonly slotsBySource = new WeakMap<Source, Slot>()
  private readonly probes = new Map<string, Probe>()
  private readonly prints = new WeakMap<object, string>()
  private unknowns = 0

  constructor(private readonly kept: Kept) {}

  async open(site: Surroundings): Promise<void> {
    this.site = site
    this.tags = new CustomTags(site.env)
    site.env.templates.refresh()
    // No page waits to learn that it is unchanged, so a loader that takes time is asked now.
    for (const [key, probe] of site.env.opts.async ? this.probes : [])
      if (key.startsWith('template ')) probe.see(await (async () => probe.look())().catch(() => undefined))
  }

  /** Forgets what the build has not asked for, unless the source `isStillThere`. */
  close(isStillThere: (origin: string) => boolean): void {
    const { build } = this.kept
    for (const [key, { lookedIn }] of this.probes) if (lookedIn < build) this.probes.delete(key)
    for (const [origin, slots] of this.slots) {
      // It holds this build's environment, and that leads by way of gulp's domain to all the rest of the build.
      for (const { source } of slots) source.shared = {}
      if (slots.every((slot) => slot.build === build)) continue
      const current = slots.filter((slot) => slot.build === build)
      if (current.length > 0) this.slots.set(origin, current)
      else if (!isStillThere(origin)) this.slots.delete(origin)
    }
  }

  /** The source of an earlier build, with this build's file, if nothing about it has changed. */
  sameAs(source: Source): Source {
    const { build } = this.kept
    const dataPrint = source.data === undefined ? undefined : this.printOf(source.data)
    const slots = this.slots.get(source.origin) ?? []
    let slot = slots.find((one) => one.build !== build && one.source.path === source.path)
    if (slot && slot.dataPrint === dataPrint && isSameFile(slot.source, source)) {
      slot.build = build
      return Object.assign(slot.source, { file: source.file, data: source.data, shared: source.shared })
    }
    if (slot) Object.assign(slot, { source, dataPrint, build })
    else this.slots.set(source.origin, [...slots, (slot = { source, dataPrint, build })])
    this.slotsBySource.set(source, slot)
    return source
  }

  /** An owner for the results that outlast an edit of a source, as its entry in `pages` does. */
  slotOf(source: Source): object {
    return this.slotsBySource.get(source)!
  }

  /** Where a source's compiled code is kept, unless the user's code may take part in compiling it. */
  codesOf(source: Source): Map<string, Code> | undefined {
    return this.kept.get(source, 'codes', [], () => (this.tags.mayBeIn(source.text) ? undefined : new Map()))
  }

  /** A text that is the same for equal plain data. For anything else it is another each time. */
  readonly printOf = (value: unknown): string => fingerprint(value, this.nameOf) ?? `?${this.unknowns++}`

  /** Many pages may share one long list, which is gone through once. */
  printsOfFiles(lists: FileLists): string[] {
    return lists.map((list) => this.prints.get(list) ?? this.prints.set(list, this.printOf(list)).get(list)!)
  }

  /** What pages share is set back after each, so it is gone through once. An entry's texts are inputs of their own. */
  private readonly nameOf = (part: object): string | undefined => {
    if (!this.site.isolation.ledger.isCopy(part)) return undefined
    const print = this.prints.get(part) ?? (listedAs(part) ? undefined : fingerprint(part))
    if (print === undefined && !listedAs(part)) return `?${this.unknowns++}`
    if (!this.prints.has(part)) this.prints.set(part, print ?? `entry ${this.unknowns++}`)
    return this.prints.get(part)
  }

  /** Makes the work that is under way depend on something that is looked at anew in each build. */
  private read(key: string, look: () => Look, seen?: State): void {
    let probe = this.probes.get(key)
    if (!probe) this.probes.set(key, (probe = new Probe(this.kept, look().bind(null, this))))
    if (seen) probe.see(seen)
    else probe.refresh()
    this.kept.read(probe)
  }

  /** A page's own data is part of its document, so only the global data is left to be watched. */
  noteVariables({ asked }: PageData): void {
    if (this.site.globalData.length > 0)
      for (const name of asked) this.read(`variable ${name}`, () => variable(name))
  }

  /** Makes the work that is under way depend on all that a render has read. */
  noteReads(job: Job): void {
    const { document, output, variables, reads } = job
    const { base } = document.source
    const hasCustomTag = [job.template.source, ...reads.sources()].some((text) => this.tags.mayBeIn(text))
    if (!reads.isRepeatable || hasCustomTag) return this.kept.read(UNKNOWABLE)
    this.noteVariables(variables)
    if (output.paging || variables.asked.has('pages')) output.listing?.list.noteRead()
    const folder = this.site.unreadFiles && dirname(document.source.origin)
    if (folder) this.read(`folder ${folder}\0${base}`, () => unreadFiles(folder, base))
    for (const name of reads.globals) this.read(`global ${name}`, () => global(name))
    for (const lookup of reads.lookupsIn(this.site.env)) this.noteLookup(lookup, base)
    for (const [path, state] of reads.targets ?? []) {
      const key = `target ${output.edition?.locale} ${base} ${path}`
      this.read(key, () => target(output.listing!.list, base, path), [state])
    }
    for (const [json, given] of reads.answers ?? []) this.noteAnswer(job, json, given)
  }

  /** The user's function `i18n.path` has put a page at a `path`. It is asked again in each build. */
  noteEdition(locale: string, page: string, base: string, path: string): void {
    this.read(
      `edition ${locale} ${base} ${page}`,
      () => answer({ page }, locale, { base, editions: undefined }),
      [path],
    )
  }

  private noteLookup(lookup: Lookup, base: string): void {
    const { name, from } = lookup
    const isRelative =
      isRelativeName(name) || this.site.env.loaders.some((loader) => loader.isRelative?.(name))
    const key = isRelative ? `template ${name}\0${from?.path}\0${from?.movedTo}\0${base}` : `template ${name}`
    this.read(key, () => template(recorded(lookup), base), stateOf(lookup.template))
  }

  private noteAnswer({ document, output, isSnippet }: Job, json: string, given: string | undefined): void {
    const { locale } = output.edition!
    const isAddress = json.startsWith('{"url"')
    // The answer is another once all pages have their paths.
    if (isAddress && isSnippet) return this.kept.read(UNKNOWABLE)
    // With a list, the page's own editions are known like those of any other.
    const place = { base: document.source.base, editions: output.listing ? undefined : output.editions }
    const asker = isAddress ? `${place.base} ${place.editions?.map(({ path }) => path)}` : locale
    this.read(`answer ${asker} ${json}`, () => answer(JSON.parse(json) as Question, locale, place), [given])
  }
}
