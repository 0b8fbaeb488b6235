import { placeOf } from '../../data/context/file-metadata.js'
import { merge, mergesObjects } from '../../data/context/merge.js'
import { OURS } from '../../data/context/origins.js'
import { Signal } from '../../dependencies/inputs.js'
import { areSame, type Kept } from '../../dependencies/kept.js'
import { ownLayersOf } from '../render/job.js'
import type { Document, List, Listing, Output, Surroundings } from '../stages.js'
import { Contents } from './contents.js'
import { entryFor, type Entry, type Listed } from './entry.js'
import { Selection, type Owner } from './selection.js'
import { Shared } from './shared.js'
import { Texts, type Watched } from './texts.js'

/** How far a page has come. The templates in the data of other pages see it at each of these. */
export type Stage = 'listed' | 'computed' | 'placed'

/** What an entry shows at one stage. */
interface View extends Omit<Entry, 'data'> {
  outputs: Output[]
  watched: Watched
}

/** A page of the list. With a cache, it and its entry stay the same objects for as long as its source is there. */
export interface Member extends Listed {
  entry: Entry
  listing: Listing
  views: { [S in Stage]?: View }
  /** What its entry has now. */
  watched: Watched
}

const isSameView = (a: View | undefined, b: View): boolean =>
  !!a && a.watched === b.watched && a.url === b.url && a.output === b.output && areSame(a.urls, b.urls)

/** The variable `pages`, in one locale. */
export class PageList implements List, Owner {
  readonly shared = new Shared()
  readonly texts: Texts
  changedAt = 0
  private site!: Surroundings
  private members: Member[] = []
  /** Its pages, their addresses, their keys, and their values but for the texts. */
  private readonly outline = new Signal()
  private readonly contents = new Contents(
    () => this.site,
    () => this.members,
  )
  private readonly variable = Object.defineProperty({}, 'pages', { get: () => this.items() })
  private selection: Selection | undefined
  private urls: Map<string, string> | undefined

  constructor(private readonly kept: Kept) {
    this.texts = new Texts(kept)
  }

  begin(site: Surroundings, changedAt: number): void {
    this.site = site
    this.changedAt = changedAt
    this.shared.begin(site.isolation)
    this.contents.isOpen = false
  }

  get current(): Entry | undefined {
    return (this.contents.current as Member | undefined)?.entry
  }

  newMember(): Member {
    const member = { views: {} } as Member
    member.entry = this.shared.add(entryFor(member, this.contents))
    member.listing = {
      list: this,
      layer: { values: this.variable, origin: OURS, keys: ['pages'] },
      startReading: (job) => this.contents.startReading(member, job),
    }
    return member
  }

  /** These are the pages of this build, in order. */
  enlist(members: Member[]): void {
    if (!areSame(members, this.members)) this.outline.changedIn = this.kept.build
    this.members = members
    this.willChange()
  }

  /** A page that has failed or has no output leaves, so that none links to it. */
  remove(member: Member): void {
    this.enlist(this.members.filter((other) => other !== member))
  }

  /** Has a page's entry show its outputs at some stage. One that is not `isWritten` has no address. */
  show(member: Member, stage: Stage, document: Document, outputs: Output[], isWritten = true): void {
    let view = member.views[stage]
    if (!view || !areSame(view.outputs, outputs)) {
      const old = view
      view = member.views[stage] = this.viewOf(member, stage, document, outputs, isWritten)
      if (!isSameView(old, view)) this.outline.changedIn = this.kept.build
    }
    const { entry } = member
    member.document = document
    member.output = outputs[0]
    member.watched = view.watched
    entry.url = view.url
    entry.output = view.output
    entry.urls = view.urls
    entry.data = view.watched.data
    this.willChange()
  }

  private viewOf(
    member: Member,
    stage: Stage,
    document: Document,
    outputs: Output[],
    isWritten: boolean,
  ): View {
    const places = isWritten
      ? outputs.map(({ path }) => placeOf(document.source.base, path, this.site.prefix))
      : []
    const { url, output } = places[0] ?? { url: undefined, output: '' }
    const hasOwnData = stage === 'listed' || outputs[0].computed !== member.output.computed
    const old = member.views[stage]?.watched
    const watched = hasOwnData
      ? this.dataOf(document, outputs[0], stage !== 'listed' && old === member.watched ? undefined : old)
      : member.watched
    return { outputs, watched, url, output, urls: this.shared.add(places.map(({ url }) => url)) }
  }

  private dataOf(document: Document, output: Output, old: Watched | undefined): Watched {
    const merged = ownLayersOf(document, output).reduce(
      (weaker, { values }) => merge(weaker, { ...values }, mergesObjects) as Entry['data'],
      {},
    )
    const watched = this.texts.watch(this.shared.copyOf(merged), old)
    this.shared.add(watched.data)
    return watched
  }

  private willChange(): void {
    this.selection = this.urls = undefined
    this.shared.willChange()
  }

  /** All pages have their paths. */
  open(): void {
    this.contents.isOpen = true
  }

  noteRead(): void {
    this.kept.read(this.outline)
  }

  private items(): unknown[] {
    return (this.selection ??= new Selection(
      this.members.map(({ entry }) => entry),
      this,
    )).items
  }

  urlsBySource(): Map<string, string> {
    if (this.urls) return this.urls
    const urls = (this.urls = new Map<string, string>())
    // Backwards, so that a source with several pages has its first. about.de.md is also known as about.md.
    for (const { document, entry } of this.members.toReversed())
      for (const path of entry.url ? [document.source.origin, document.source.path] : [])
        urls.set(path.normalize('NFC'), entry.url!)
    return urls
  }
}
