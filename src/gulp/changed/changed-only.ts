import { existsSync } from 'node:fs'
import { relative } from 'node:path'
import type Vinyl from 'vinyl'
import { fingerprint, fingerprintOfFile } from '../../data/context/fingerprint.js'
import type { PageCache } from '../../dependencies/cache.js'
import type { Failure, Page } from '../../site/stages.js'
import { attachDossier, Keeper, type Dossier } from './evidence.js'
import type { AtRest, PageStreamSettings } from '../page-stream.js'
import { Trail } from '../ending/trail.js'
import { stemOf } from '../vinyl.js'
import { Withdrawal } from './withdrawal.js'
import { WrittenFiles } from './written-files.js'

/** A changed source counts even if the page is the same, since later plugins see it. */
const isAlike = (a: Page, b: Page): boolean =>
  a.text === b.text && a.source.text === b.source.text && a.source.origin === b.source.origin

/** One emitted page, and what became of it. */
class Delivery {
  /** The paths on its way that had a file when the build ran to its end. Undefined until then. */
  private written: string[] | undefined
  /** It went on beyond a wrapper, where a stream may have failed unheard. */
  wentOutOfSight = false

  constructor(
    /** The latest page that it is known to stand for. */
    private page: Page,
    private readonly inputs: string | undefined,
    readonly trail: Trail,
    readonly dossier: Dossier,
  ) {}

  complete(isOutOfSight: boolean): void {
    const { arrivals, paths } = this.trail
    this.wentOutOfSight = isOutOfSight
    this.written = paths.filter((path) => !arrivals.includes(path) && existsSync(path))
  }

  standsFor(page: Page, inputsOf: (page: Page) => string | undefined): boolean {
    if (this.written === undefined || this.inputs === undefined) return false
    const isKept = page === this.page && page.declared.length === 0
    if (!isKept && !(isAlike(page, this.page) && inputsOf(page) === this.inputs)) return false
    this.page = page
    return this.trail.arrivals.every(existsSync) && this.written.every(existsSync)
  }
}

interface Sent {
  delivery: Delivery
  /** Where the same page went the last time. */
  earlier: string[]
}

const hasArrived = ({ delivery }: Sent): boolean => delivery.trail.arrivals.length > 0

const wentElsewhere = ({ delivery, earlier }: Sent): boolean =>
  earlier.length > 0 && delivery.trail.arrivals.some((path) => !earlier.includes(path))

const deliveryOf = ({ record }: Page): Delivery | undefined => record!.delivery as Delivery | undefined

/** It stands apart from its stream, which a page would otherwise keep in memory for as long as it is unchanged. */
const following = (watch: (file: Vinyl) => void, dossier: Dossier) => (file: Vinyl) => {
  watch(file)
  attachDossier(file, dossier)
}

/** Keeps one stream from emitting the pages that an earlier one has delivered, and has it remove those that are gone. */
export class ChangedOnly {
  private readonly held: Page[] = []
  /** Changed pages whose place in the output is not free yet. */
  private readonly blocked: Page[] = []
  private readonly sent: Sent[] = []
  /** By the relative path of each emitted file, and by the name of each page. */
  private readonly trails = new Map<string, { trail: Trail; origin: string }>()
  private readonly pageFiles = new WeakSet<Vinyl>()
  private readonly dataPrints = new WeakMap<object, string | undefined>()
  private readonly filePrints = new Map<string, string>()
  private readonly keeper = new Keeper()
  private readonly withdrawal: Withdrawal
  /** A later plugin has made a file that may stand for any page. */
  private hasStrangers = false

  readonly listeners: PageStreamSettings = {
    see: (file) => this.withdrawal.noteInput(file),
    onFailed: (failure) => this.withdrawal.noteFailure(failure),
    onSent: (file) => this.pageFiles.has(file) || this.noteUnrendered(file),
    onPiped: (stream) => this.keeper.notePiped(stream),
    onPassed: (file) => this.notePassed(file),
    onDelivered: (isOutOfSight) => this.complete(isOutOfSight),
  }

  constructor(private readonly cache: PageCache) {
    this.withdrawal = new Withdrawal((cache.written ??= new WrittenFiles()) as WrittenFiles)
  }

  holdsBack(page: Page): boolean {
    this.withdrawal.noteMade(page.path, page.source.file)
    if (this.isDelivered(page)) return this.held.push(page) > 0
    return (
      this.withdrawal.isBlocked(relative(page.source.base, page.path), false) && this.blocked.push(page) > 0
    )
  }

  isBlocked(file: Vinyl): boolean {
    return !!file.path && this.withdrawal.isBlocked(file.relative, file.isDirectory())
  }

  private isDelivered(page: Page): boolean {
    const earlier = deliveryOf(page)
    if (!earlier || this.cache.hasManyDestinations || this.mayBeLost(earlier)) return false
    return (
      earlier.standsFor(page, this.inputsOf) && !this.withdrawal.isOverwritten(page, earlier.trail.arrivals)
    )
  }

  /** Out of sight, the end of a build proves nothing. If the pages go to `gulp.dest`, the disk can tell. */
  private mayBeLost({ wentOutOfSight, trail }: Delivery): boolean {
    this.cache.hasDestination ||= trail.arrivals.length > 0
    return wentOutOfSight && this.cache.hasDestination && !trail.isWritten
  }

  /** What later plugins may read besides the page: `file.data`, before one can change it, what was derived for it, and the declared files. */
  private readonly inputsOf = ({ source, derived, declared }: Page): string | undefined => {
    const { dataPrints, filePrints } = this
    if (!dataPrints.has(source)) dataPrints.set(source, fingerprint(source.data))
    for (const path of declared) if (!filePrints.has(path)) filePrints.set(path, fingerprintOfFile(path))
    const data = dataPrints.get(source)
    return (
      data && [data, fingerprint(derived), ...declared.map((path) => path + filePrints.get(path))].join('\0')
    )
  }

  noteSent(page: Page, file: Vinyl): void {
    const { path, source, text } = page
    const dossier = { keeper: this.keeper, text, entries: [], hiddenChecks: 0 }
    const trail = new Trail(file, following(this.withdrawal.noteMade(path, source.file), dossier))
    const delivery = new Delivery(page, this.inputsOf(page), trail, dossier)
    this.sent.push({ delivery, earlier: deliveryOf(page)?.trail.arrivals ?? [] })
    for (const name of [stemOf(file), file.relative]) this.trails.set(name, { trail, origin: source.origin })
    this.pageFiles.add(file)
    page.record!.delivery = delivery
  }

  private noteUnrendered(file: Vinyl): void {
    if (!file.path) return
    const trail = new Trail(file, this.withdrawal.noteUnrendered(file))
    this.trails.set(file.relative, { trail, origin: file.history[0] })
  }

  private notePassed(file: Vinyl): void {
    if (Trail.isFollowed(file)) return
    const [origin] = file.history
    const known = this.trails.get(file.relative) ?? this.trails.get(stemOf(file))
    // `index.css` from a later `gulp.src` is not made of `index.html`.
    if (known && (origin === known.origin || !existsSync(origin))) return void known.trail.follow(file)
    this.hasStrangers = true
    this.withdrawal.noteStranger(file)
  }

  /** Removes what is withdrawn. Gives the pages that have to be emitted after all, and the failures of the removal. */
  async finish(atRest: AtRest): Promise<(Page | Failure)[]> {
    const { held, keeper, withdrawal } = this
    const probes =
      held.length > 0 || withdrawal.isDue ? this.sent.filter(({ earlier }) => earlier.length > 0) : []
    // In a loop over languages the other pages do not go where they went before.
    const isAsBefore = (): boolean =>
      probes.length === 0 || probes.some((probe) => hasArrived(probe) && !wentElsewhere(probe))
    // Only a file can lead a check behind a wrapper to this stream.
    const messenger = (): Page | undefined =>
      held.find((page) => keeper.missesCheckOf(deliveryOf(page)!.dossier))
    const isKnown = (): boolean => isAsBefore() && (this.sent.length === 0 || !messenger())
    // A file in the first of two `gulp.dest` is not yet where it will be, so only its old place ends the wait early.
    if (!isKnown()) await atRest(isKnown)
    const due = [...withdrawal.sweep(), ...this.blocked]
    const [areAllDue, chosen] = [!isAsBefore() || this.cache.hasManyDestinations, messenger()]
    for (const page of held) {
      const { dossier } = deliveryOf(page)!
      if (areAllDue || page === chosen || keeper.lacksEvidence(dossier)) due.push(page)
      else keeper.hold(dossier, page)
    }
    return due
  }

  close(): void {
    this.withdrawal.close()
  }

  /** The streams after this one have taken every file to their end, as far as they can be seen. */
  private complete(isOutOfSight: boolean): void {
    this.cache.hasManyDestinations ||= this.sent.some(wentElsewhere)
    for (const sent of this.sent.splice(0))
      if (hasArrived(sent) || !this.hasStrangers) sent.delivery.complete(isOutOfSight)
    this.withdrawal.sweepVacated()
  }
}
