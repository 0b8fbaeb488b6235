// Keeps what follows from a text alone on disk, for later processes. Whatever goes wrong with it, an entry is just not found.
import { mkdirSync, utimesSync } from 'node:fs'
import { BOUND, keepWithin, KEPT_SHARE, packsIn } from './bound.js'
import { crypto, v8 } from './node-modules.js'
import { readEntry, readIndex, writePack, type Place } from './pack.js'

/** Entries are written once the store has been left alone for this many milliseconds, or when the process ends. */
const REST = 500
/** They are written earlier if their texts have this many characters together, so that a large site does not fill the memory. */
const MOST_WAITING = 2_000_000
/** Even the shortest text has an entry of some size. */
const LEAST_SIZE = 500

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

export class Store {
  /** The build of this package, and the version of Node. */
  private readonly edition: string
  /** Starts the names of that edition's packs, so that no others are opened. */
  private readonly prefix: string
  private places: Map<string, Place> | undefined
  private readonly loaded = new Map<string, Buffer>()
  /** The size of each pack that has served this process. */
  private readonly used = new Map<string, number>()
  private readonly waiting = new Map<string, () => unknown>()
  private waitingSize = 0
  private writtenBytes = 0
  private isWritable = true
  private timer: NodeJS.Timeout | undefined

  constructor(
    private readonly folder: string,
    build: string,
    private readonly bound = BOUND,
  ) {
    const { version, arch, versions } = process
    this.edition = [build, version, versions.v8, versions.icu, arch].join()
    this.prefix = crypto().hash('sha256', this.edition).slice(0, 16)
  }

  /** The name of a result. `settings` is all that it depends on besides the text. */
  keyOf(settings: string, text: string): string {
    // UTF-8 would lose a lone surrogate.
    const whole = text.isWellFormed() ? `=${text}` : JSON.stringify(text)
    return crypto().hash('sha256', `${this.edition} ${settings.length} ${settings}${whole}`, 'base64')
  }

  /** `revive` makes the result of what was kept. */
  find<Stored, Result = Stored>(key: string, revive: (stored: Stored) => Result): Result | undefined {
    const place = (this.places ??= this.readIndexes()).get(key)
    if (place === undefined) return undefined
    this.saveLater()
    const bytes = attempt(() => readEntry(key, place, this.loaded))
    if (bytes === undefined) return undefined
    this.used.set(place.path, this.loaded.get(place.path)!.length)
    return attempt(() => revive(v8().deserialize(bytes) as Stored))
  }

  /** `describe` is called when the pages are out, and gives what `structuredClone` can copy. `size` is that of the text. */
  keep(key: string, size: number, describe: () => unknown): void {
    if (!this.isWritable) return
    this.waiting.set(key, describe)
    this.saveLater()
    if ((this.waitingSize += size + LEAST_SIZE) > MOST_WAITING) this.write()
  }

  /** Both of those, for a result that is plain data and never changes. */
  resultOf<Result>(settings: string, text: string, make: (text: string) => Result): Result {
    const key = this.keyOf(settings, text)
    const known = this.find(key, (stored: Result) => stored)
    if (known !== undefined) return known
    const made = make(text)
    this.keep(key, text.length, () => made)
    return made
  }

  readonly save = (): void => {
    clearTimeout(this.timer)
    process.off('exit', this.save)
    this.timer = undefined
    this.loaded.clear()
    this.write()
    this.writtenBytes = 0
  }

  private saveLater(): void {
    if (this.timer) return void this.timer.refresh()
    this.timer = setTimeout(this.save, REST).unref()
    process.on('exit', this.save)
  }

  private readIndexes(): Map<string, Place> {
    const packs = attempt(() => packsIn(this.folder)) ?? []
    const own = packs.filter(({ name }) => name.startsWith(this.prefix) && name.endsWith('.pack'))
    // A later entry wins, since it may stand in for a damaged one.
    own.sort((a, b) => (a.name < b.name ? -1 : 1))
    return new Map(own.flatMap(({ path }) => attempt(() => readIndex(path)) ?? []))
  }

  private write(): void {
    const now = new Date()
    let taken = this.writtenBytes
    for (const [path, size] of this.used) {
      attempt(() => utimesSync(path, now, now))
      taken += size
    }
    const entries: [string, Buffer][] = []
    for (const [key, describe] of this.waiting) {
      const bytes = attempt(() => v8().serialize(describe()))
      if (bytes === undefined) continue
      // A site that is too large keeps its first entries. The others would only push those out.
      if ((taken += bytes.length) > this.bound.bytes * KEPT_SHARE) break
      entries.push([key, bytes])
      this.writtenBytes += bytes.length
    }
    this.waiting.clear()
    this.waitingSize = 0
    if (entries.length === 0) return
    try {
      mkdirSync(this.folder, { recursive: true })
      for (const [key, place] of writePack(this.folder, this.prefix, entries)) this.places?.set(key, place)
      keepWithin(this.folder, this.bound)
    } catch {
      this.isWritable = false
    }
  }
}
