// With a cache, each text in the `data` of an entry is a getter that notes its reader.
//
// Only texts are watched. They hold nothing, so isolation, which does not look behind a getter, misses nothing.
// A Proxy could watch more, but users' code would be slow with it, and `structuredClone` would refuse it.
import { fingerprint } from '../../data/context/fingerprint.js'
import { Signal } from '../../dependencies/inputs.js'
import type { Kept } from '../../dependencies/kept.js'
import { trust } from '../../runtime/calls/trust.js'

type Data = Record<string, unknown>

const READ = Symbol('read')
const INSPECT = Symbol.for('nodejs.util.inspect.custom')
const ORDINARY = { writable: true, enumerable: true, configurable: true }

function inspected(this: Data): Data {
  return { ...this }
}

/** All entries have the same two functions for a key, which keeps them of one shape. */
const accessors = new Map<string, PropertyDescriptor>()

function accessorFor(key: string): PropertyDescriptor {
  if (!accessors.has(key)) {
    accessors.set(key, {
      get: trust(function (this: unknown) {
        return (this as { [READ](key: string): unknown })[READ](key)
      }),
      set(this: Data, value: unknown) {
        Object.defineProperty(this, key, { ...ORDINARY, value })
      },
      enumerable: true,
      configurable: true,
    })
  }
  return accessors.get(key)!
}

/** To note more for each page would take memory by the square of their number. */
const MOST_INPUTS = 200

/** `tagged` reads the tags once for all its callers. */
const isWatched = (key: string, value: unknown): boolean => typeof value === 'string' && key !== 'tags'

/** All that there is to know of an entry's data besides its watched texts. */
const outlineOf = (data: Data): string | undefined =>
  fingerprint(Object.entries(data).map(([key, value]) => (isWatched(key, value) ? key : [key, value])))

function signalFor(signals: Map<string, Signal>, key: string): Signal {
  if (!signals.has(key)) signals.set(key, new Signal())
  return signals.get(key)!
}

/** The data of one entry, and the object that stands for it. */
export interface Watched {
  data: Data
  plain: Data
  signals?: Map<string, Signal>
}

/** The texts of one list of pages. */
export class Texts {
  /** For each key: that it has changed in any entry. */
  private readonly anywhere = new Map<string, Signal>()
  /** Fills with what shared work reads. */
  private sharing: Set<Signal> | undefined

  constructor(private readonly kept: Kept) {}

  /** An entry's data. If nothing but its texts has changed, it is the `old` one, and their readers hear of it. */
  watch(plain: Data, old: Watched | undefined): Watched {
    if (!this.kept.keeps) return { data: plain, plain }
    const outline = old && outlineOf(plain)
    if (outline === undefined || outline !== outlineOf(old!.plain)) return this.create(plain)
    for (const [key, text] of Object.entries(plain)) {
      if (!isWatched(key, text) || text === old!.plain[key]) continue
      for (const signals of [old!.signals!, this.anywhere])
        signalFor(signals, key).changedIn = this.kept.build
      old!.plain[key] = text
    }
    return old!
  }

  private create(plain: Data): Watched {
    const [data, signals] = [{}, new Map<string, Signal>()]
    for (const [key, value] of Object.entries(plain))
      Object.defineProperty(data, key, isWatched(key, value) ? accessorFor(key) : { ...ORDINARY, value })
    const read = (key: string): unknown => (this.noteRead(signals, key), plain[key])
    Object.defineProperties(data, { [READ]: { value: read }, [INSPECT]: { value: inspected } })
    return { data, plain, signals }
  }

  private noteRead(signals: Map<string, Signal>, key: string): void {
    const { sharing, kept, anywhere } = this
    if (sharing) sharing.add(signalFor(anywhere, key))
    else kept.read(signalFor(kept.inputCount < MOST_INPUTS ? signals : anywhere, key))
  }

  /** Does some work that pages will share. Each that takes the result has read what the work has. */
  share<Result>(work: () => Result): () => Result {
    const [outer, signals] = [this.sharing, (this.sharing = new Set())]
    try {
      const result = work()
      return () => (
        signals.forEach((one) => (this.sharing ? this.sharing.add(one) : this.kept.read(one))),
        result
      )
    } finally {
      this.sharing = outer
    }
  }
}
