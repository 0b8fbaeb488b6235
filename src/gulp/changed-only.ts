import { existsSync } from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type Vinyl from 'vinyl'
import type { PageCache } from '../dependencies/cache.js'
import type { Page } from '../site/stages.js'

/** One emitted page, and what became of it. `gulp.dest` moves a file to the place where it writes it. */
class Delivery {
  private readonly text: string
  private readonly sourceText: string
  private readonly base: string
  /** The file, and the clones that plugins such as gulp-rename send on in its place. */
  private readonly files: Vinyl[] = []
  /** Those that were written beside their source. Undefined until the build has run to its end. */
  private inPlace: Vinyl[] | undefined

  constructor({ text, source }: Page, file: Vinyl) {
    this.text = text
    this.sourceText = source.text
    this.base = file.base
    this.follow(file)
  }

  private follow(file: Vinyl): Vinyl {
    const { clone } = Object.getPrototypeOf(file) as Vinyl
    const value = (options: never): Vinyl => this.follow(clone.call(file, options))
    this.files.push(file)
    return Object.defineProperty(file, 'clone', { value, writable: true, configurable: true })
  }

  private get moved(): Vinyl[] {
    return this.files.filter(({ base }) => base !== this.base)
  }

  complete(): void {
    this.inPlace = this.moved.length > 0 ? [] : this.files.filter(({ path }) => existsSync(path))
  }

  /** A changed source counts even if its page is the same, since later plugins see its front matter. */
  standsFor({ text, source }: Page): boolean {
    if (this.inPlace === undefined || text !== this.text || source.text !== this.sourceText) return false
    return [...this.moved, ...this.inPlace].every(({ path }) => existsSync(path))
  }

  wentElsewhereThan(other: Delivery): boolean {
    const [mine, others] = [this, other].map(({ moved }) => moved[0]?.base)
    return mine !== undefined && others !== undefined && mine !== others
  }
}

/** Keeps one stream from emitting the pages that an earlier one has delivered. */
export class ChangedOnly {
  private readonly held: Page[] = []
  private readonly sent: { delivery: Delivery; earlier: Delivery | undefined }[] = []

  constructor(private readonly cache: PageCache) {}

  holdsBack(page: Page): boolean {
    const earlier = page.record!.delivery as Delivery | undefined
    return !this.cache.hasManyDestinations && !!earlier?.standsFor(page) && this.held.push(page) > 0
  }

  noteSent(page: Page, file: Vinyl): void {
    const delivery = new Delivery(page, file)
    this.sent.push({ delivery, earlier: page.record!.delivery as Delivery | undefined })
    page.record!.delivery = delivery
  }

  /** The pages that were held back, if the others turn out to go to a new folder, as in a loop over languages. */
  async stillDue(): Promise<Page[]> {
    if (this.held.length > 0 && this.sent.length > 0) await nextTurn()
    this.compareDestinations()
    return this.cache.hasManyDestinations ? this.held : []
  }

  /** The streams after this one have taken every file to their end. */
  complete(): void {
    this.compareDestinations()
    for (const { delivery } of this.sent.splice(0)) delivery.complete()
  }

  private compareDestinations(): void {
    this.cache.hasManyDestinations ||= this.sent.some(
      ({ delivery, earlier }) => earlier && delivery.wentElsewhereThan(earlier),
    )
  }
}
