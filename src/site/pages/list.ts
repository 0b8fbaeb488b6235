import { fingerprint } from '../../data/context/fingerprint.js'
import { placeOf } from '../../data/context/file-metadata.js'
import { merge, mergesObjects } from '../../data/context/merge.js'
import { OURS } from '../../data/context/origins.js'
import { ownLayersOf } from '../job.js'
import type { Site } from '../site.js'
import type { Document, Listing, Output } from '../stages.js'
import { Contents } from './contents.js'
import { entryFor, listedAs, type Entry, type Listed } from './entry.js'
import { Selection, type Owner } from './selection.js'
import { Shared } from './shared.js'
import { outlineOf, Texts } from './texts.js'

/** The variable `pages`, in one locale. */
export class PageList implements Owner {
  readonly shared: Shared
  readonly texts = new Texts()
  private count = 0
  private readonly entries = new Map<Listed, Entry>()
  private readonly contents: Contents
  private selection: Selection | undefined
  private urls: Map<string, string> | undefined
  private print: { text: string | undefined } | undefined

  constructor(
    private readonly site: Site,
    private readonly changedAt: number,
  ) {
    this.shared = new Shared(site.isolation)
    this.contents = new Contents(site, () => [...this.entries.keys()])
  }

  get current(): Entry | undefined {
    return this.entries.get(this.contents.current!)
  }

  /** Lists a page. Its output is tied to the list, and has the path that it has so far. */
  add(document: Document, output: Output): Listed {
    const page: Listed = { document, output, number: this.count++ }
    page.output = { ...output, listing: this.listingFor(page) }
    this.entries.set(page, Object.assign(entryFor(page, this.contents), { data: this.dataOf(page) }))
    this.move(page, [page.output])
    return page
  }

  private dataOf({ document, output, number }: Listed): Entry['data'] {
    const layers = ownLayersOf(document, output)
    const data = this.shared.copyOf(
      layers.reduce((weaker, { values }) => merge(weaker, { ...values }, mergesObjects) as Entry['data'], {}),
    )
    return this.site.memory ? this.shared.add(this.texts.watch(data, number)) : data
  }

  /** Gives a page other outputs. With none, it leaves the list. One that is not `isWritten` has no address. */
  move(page: Listed, outputs: Output[], isWritten = true): void {
    this.selection = this.urls = undefined
    this.shared.willChange()
    if (outputs.length === 0) return void this.entries.delete(page)
    const entry = this.entries.get(page)!
    const hasNewData = outputs[0].computed !== page.output.computed
    page.output = outputs[0]
    if (hasNewData) entry.data = this.dataOf(page)
    const places = isWritten
      ? outputs.map(({ path }) => placeOf(page.document.source.base, path, this.site.prefix))
      : []
    const urls = this.shared.add(places.map(({ url }) => url))
    this.shared.add(Object.assign(entry, places[0] ?? { url: undefined, output: '' }, { urls }))
  }

  /** All pages have their paths. */
  open(): void {
    this.contents.isOpen = true
  }

  private items(): unknown[] {
    return (this.selection ??= new Selection([...this.entries.values()], this)).items
  }

  private urlsBySource(): Map<string, string> {
    if (this.urls) return this.urls
    const urls = (this.urls = new Map<string, string>())
    // Backwards, so that a source with several pages has its first. about.de.md is also known as about.md.
    for (const [{ document }, { url }] of [...this.entries].reverse())
      for (const path of url ? [document.source.origin, document.source.path] : [])
        urls.set(path.normalize('NFC'), url!)
    return urls
  }

  /** The fingerprint of the list without its texts: its pages, their addresses, their keys and their other values. */
  private outlinePrint(): string | undefined {
    this.print ??= {
      text: fingerprint(
        Array.from(this.entries, ([{ document, number }, { output, urls, data }]) => [
          `${number}\0${document.source.origin}\0${document.source.path}\0${output}\0${urls.join('\0')}`,
          outlineOf(data),
        ]),
      ),
    }
    return this.print.text
  }

  private listingFor(page: Listed): Listing {
    const values = Object.defineProperty({}, 'pages', { get: () => this.items() })
    const print = (): string | undefined => this.outlinePrint() && `${page.number} ${this.outlinePrint()}`
    return {
      layer: { values, origin: OURS, keys: ['pages'], print },
      changedAt: this.changedAt,
      printOfPaging: (paging) => {
        // The outline has the addresses, which would otherwise be gone through for each of them.
        const own = fingerprint({ ...paging, pagination: { ...paging.pagination, urls: [] } }, this.numberOf)
        return own && print() && `${own} ${print()}`
      },
      printOfTexts: (reading) => this.texts.printOf(reading),
      urlsBySource: () => this.urlsBySource(),
      serve: (job, render) => {
        // It stays so after the render, since the page's warnings read the list too.
        this.texts.reading = job.reads.texts
        return this.contents.serve(page, job, render)
      },
    }
  }

  /** A copy of an entry, which a filter of the user's may have changed, has none. */
  private readonly numberOf = (value: object): number | undefined => {
    const page = listedAs(value)
    return page && this.entries.get(page) === value ? page.number : undefined
  }
}
