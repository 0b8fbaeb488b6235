// A misspelt name is read and given nowhere, or given and read nowhere, and lies one slip from a name that is.
import type { BuildFinding, WholeBuild } from '../rule.js'
import { bare, isOdder, oddWordsIn, slipBetween, wordsOf, type Slip } from '../slips.js'
import type { Use, Uses } from './names.js'

/** What the engine and the plugin give. */
const OURS =
  `length loop index index0 revindex revindex0 first last caller super self varargs kwargs content locale file url
  root output stem relative dirname basename extname mtime alternates hreflang pages urls data current pagination items
  number count previous next level text children languageTag`.split(/\s+/)
const METHODS = new Set(
  [Object, String, Array, Number, Date, RegExp, Map].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype),
  ),
)
const NO_USES: Uses = { count: Infinity, variables: 1, firsts: [] }
/** A name that more files have is one of the site's own. */
const MOST_FILES = 20

/** A name that is read and one that is given, one slip apart. */
interface Pair {
  read: string
  given: string
  slip: Slip
}

/** One slip leaves at least one of these as it is, in a name of that length. A swap can reach across one letter only. */
const halfOf = (length: number): number => (length - 1) >> 1

/** Names of one length, by their first and by their last half. */
type Halves = [starts: Map<string, Spelt[]>, ends: Map<string, Spelt[]>]

interface Spelt {
  typed: string
  bare: string
}

function byHalves(names: Iterable<string>): Halves[] {
  const byLength: Halves[] = []
  for (const typed of names) {
    const one = { typed, bare: bare(typed) }
    const [starts, ends] = (byLength[one.bare.length] ??= [new Map(), new Map()])
    const half = halfOf(one.bare.length)
    const [start, end] = [one.bare.slice(0, half), one.bare.slice(-half)]
    if (!starts.get(start)?.push(one)) starts.set(start, [one])
    if (!ends.get(end)?.push(one)) ends.set(end, [one])
  }
  return byLength
}

function pairsOf(reads: Iterable<string>, givens: Iterable<string>): Pair[] {
  const byLength = byHalves(reads)
  const pairs: Pair[] = []
  function addPairs(given: string, name: string, candidates: Spelt[] | undefined): void {
    candidates?.forEach(({ typed: read, bare: other }) => {
      const slip = read !== given && slipBetween(name, other)
      if (slip && Math.max(other.length, name.length) >= (slip === 'swapped' ? 3 : 4))
        pairs.push({ read, given, slip })
    })
  }
  for (const given of givens) {
    const name = bare(given)
    for (let length = Math.max(name.length - 1, 3); length <= name.length + 1; length++) {
      addPairs(given, name, byLength[length]?.[0].get(name.slice(0, halfOf(length))))
      addPairs(given, name, byLength[length]?.[1].get(name.slice(-halfOf(length))))
    }
  }
  return pairs
}

const isFromCode = (use: Use): boolean => typeof use.place() === 'string'

/** What a package says is right. Code may hand the same data to each page, which makes it no surer. */
function weightOf({ count, firsts }: Uses): number {
  if (firsts.some(({ origin }) => origin.summary?.isForeign)) return Infinity
  return firsts.length > 0 && firsts.every(isFromCode) ? 1 : count
}

const isShared = ({ firsts }: Uses): boolean => firsts.some(({ origin }) => !origin.isPage)

/** A variable is closest to those of its own macro, then of its file, then of its page. A key is closest to those of its object. */
function closeness(read: Use, gift: Use): number {
  if (read.isVariable !== gift.isVariable) return 0
  if (read.isVariable && read.origin === gift.origin) return read.owner === gift.owner ? 3 : 2
  const [few, many] = [read.origin.pages, gift.origin.pages].sort((a, b) => a.length - b.length)
  if (read.isVariable) return Number(few.some((page) => many.includes(page)))
  if (read.beside.includes(gift.name) || (read.owner !== undefined && read.owner === gift.owner)) return 2
  return Number(read.beside.some((key) => key !== read.name && gift.beside.includes(key)))
}

class Judge {
  private wordCounts: Map<string, number> | undefined

  constructor(private readonly whole: WholeBuild) {}

  private readsOf = (name: string): Uses => this.whole.buildNames.reads.get(name) ?? NO_USES
  private giftsOf = (name: string): Uses => this.whole.buildNames.gives.get(name) ?? NO_USES

  private isNeverGiven(name: string): boolean {
    const { buildNames, actingKeys } = this.whole
    return (
      !buildNames.isGiven(name) && !OURS.includes(name) && !METHODS.has(name) && !actingKeys.includes(name)
    )
  }

  private isNeverRead(name: string): boolean {
    return (
      !this.whole.buildNames.isRead(name) && !this.whole.actingKeys.includes(name) && !OURS.includes(name)
    )
  }

  /** A word that is part of two names of the site is one of its own. */
  private looksMistyped(name: string, other: string): boolean {
    const { reads, gives } = this.whole.buildNames
    const odd = oddWordsIn(name, other)
    if (odd.length === 0) return false
    if (!this.wordCounts) {
      const counts = (this.wordCounts = new Map<string, number>())
      for (const word of [...new Set([...reads.keys(), ...gives.keys()])].flatMap(wordsOf))
        counts.set(word, (counts.get(word) ?? 0) + 1)
    }
    return odd.some((word) => this.wordCounts!.get(word) === 1)
  }

  /** A page that took no part may have the name, in its text or from the user's code. */
  private mayBeElsewhere(name: string): boolean {
    const { unseen, hasDataFromCode } = this.whole
    return unseen.mayHave(name) || (hasDataFromCode && isShared(this.readsOf(name)) && unseen.mayBePages)
  }

  /** Data has much that no template is after, as a package.json has, and keys that are ids. A key counts among keys that are read. */
  private isInReach(use: Use, key: string, isLikely: boolean): boolean {
    if (use.isVariable || use.origin.summary) return true
    const { isRead } = this.whole.buildNames
    const owner = use.owner!
    const near = [owner, ...use.beside.filter((other) => other !== key)]
    return (isLikely && isRead(owner)) || near.filter(isRead).length * 2 >= near.length
  }

  /** Which of the two is the slip, if one is. */
  private slipOf({ read, given, slip }: Pair): string | undefined {
    const [isLost, isIdle] = [this.isNeverGiven(read), this.isNeverRead(given)]
    if (!isLost && !isIdle) return undefined
    const [reads, gifts] = [this.readsOf(read), this.giftsOf(given)]
    // An object's key is not read as a variable.
    if (gifts.variables === 0 && reads.variables === reads.count) return undefined
    const isOurs = this.whole.actingKeys.includes(read)
    if (isOurs) return isIdle && (slip === 'style' || this.looksMistyped(given, read)) ? given : undefined
    if (slip === 'style' && !(isLost && isIdle && !reads.variables === !gifts.variables)) return undefined
    // A short id, such as `Mali`, is easily like a usual word.
    const isLikely = isLost && (given.length > 5 || this.looksMistyped(read, given))
    if (isIdle && !gifts.firsts.some((use) => this.isInReach(use, given, isLikely))) return undefined
    const suspects = [isLost && read, isIdle && given].filter(
      (name) =>
        name &&
        (slip === 'style' || this.looksMistyped(name, name === read ? given : read)) &&
        !this.mayBeElsewhere(name),
    )
    if (suspects.length < 2) return suspects[0] || undefined
    const lead =
      weightOf(reads) - weightOf(gifts) ||
      Number(isOdder(given, read)) - Number(isOdder(read, given)) ||
      Number(isShared(reads)) - Number(isShared(gifts))
    return lead > 0 ? given : read
  }

  /** How surely the name that is read stands for the given one, by the places of both. */
  closenessOf({ read, given }: Pair): number {
    const gifts = this.giftsOf(given).firsts
    return Math.max(
      0,
      ...new Set(this.readsOf(read).firsts.flatMap((one) => gifts.map((gift) => closeness(one, gift)))),
    )
  }

  findingsOn(pair: Pair): BuildFinding[] {
    const { read, given } = pair
    const typed = this.slipOf(pair)
    if (typed === undefined || this.whole.buildNames.told.has(typed)) return []
    const at = (uses: Use[], message: string): BuildFinding[] =>
      findingsAt(uses.length > MOST_FILES ? [] : uses, message).map((one) => ({ ...one, explains: read }))
    const reads = this.readsOf(read).firsts
    if (typed === read) return at(reads, `"${read}" is defined nowhere. Did you mean "${given}"?`)
    const isOurs = this.whole.actingKeys.includes(read)
    const gifts = this.giftsOf(given).firsts.filter(
      (use) => !use.beside.includes(read) && (use.isVariable || !isOurs),
    )
    if (gifts.length === 0 || !gifts.every(isFromCode))
      return at(gifts, `nothing reads "${given}". Did you mean "${read}"?`)
    // Data from code has no place of its own.
    const [source] = gifts.map((use) => use.place() as string).sort()
    const idle = `nothing reads "${given}" of ${source}`
    if (this.isNeverGiven(read))
      return at(reads, `"${read}" is defined nowhere, and ${idle}. Spell both alike`)
    return at(reads, `${idle}. Did you mean "${read}", as here?`)
      .sort((a, b) => (a.place.path < b.place.path ? -1 : 1))
      .slice(0, 1)
  }
}

export function findingsAt(uses: Use[], message: string): BuildFinding[] {
  return uses.flatMap((use) => {
    const { origin } = use
    const place = origin.summary?.isForeign ? '' : use.place()
    return typeof place === 'string' ? [] : [{ place, message, pages: origin.pages }]
  })
}

export function misspeltNames(whole: WholeBuild): BuildFinding[] {
  const { buildNames, actingKeys } = whole
  const judge = new Judge(whole)
  const pairs = pairsOf(
    new Set([...buildNames.reads.keys(), ...actingKeys]),
    new Set([...buildNames.gives.keys(), ...OURS]),
  )
  const LIKELIEST_FIRST = ['style', 'swapped', 'added or dropped', 'replaced']
  const isWhole = ({ read, given }: Pair): number =>
    Number(buildNames.isGiven(read) || buildNames.isRead(given))
  const order = (pair: Pair): string =>
    `${3 - judge.closenessOf(pair)}${isWhole(pair)}${LIKELIEST_FIRST.indexOf(pair.slip)} ${pair.read} ${pair.given}`
  return pairs
    .map((pair) => ({ pair, findings: judge.findingsOn(pair) }))
    .flatMap(({ pair, findings }) => (findings.length > 0 ? { order: order(pair), findings } : []))
    .sort((a, b) => (a.order < b.order ? -1 : 1))
    .flatMap(({ findings }) => findings)
}

/** Nothing shows which keywords a filter or a function of the user's takes, but for its other calls. */
export function misspeltKeywords({ buildNames: { keywords, told } }: WholeBuild): BuildFinding[] {
  return pairsOf(keywords.keys(), keywords.keys()).flatMap(({ read, given, slip }) => {
    const [[callee, typed], [other, meant]] = [read.split(' '), given.split(' ')]
    const [{ count, firsts }, usual] = [keywords.get(read)!, keywords.get(given)!]
    const isRarer = count < usual.count || (count === usual.count && isOdder(typed, meant))
    const isOdd = slip === 'style' || (oddWordsIn(typed, meant).length > 0 && !isOdder(meant, typed))
    const isLong = meant.length >= (slip === 'swapped' ? 3 : 4)
    if (callee !== other || !isRarer || !isOdd || !isLong || told.has(typed)) return []
    const message = `"${callee}" gets "${typed}" here, and "${meant}" elsewhere. Did you mean "${meant}"?`
    return firsts.some((use) => use.beside.includes(meant)) ? [] : findingsAt(firsts, message)
  })
}
