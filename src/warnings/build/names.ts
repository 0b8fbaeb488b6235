// What a whole build has read and given, name by name.
import type { Mention } from '../../compiler/vocabulary.js'
import type { Position } from '../../syntax/tokens.js'
import type { Place } from '../../text/position.js'
import type { DataOrigin, FinishedPage, Summary } from '../site-facts.js'
import type { DataKey, DataKeys } from './data-keys.js'

/** A template, or an object of data, with the pages that it has gone into. */
export interface Origin {
  pages: string[]
  /** It is a page's own template, and no other page's. */
  isPage: boolean
  summary?: Summary
  data?: DataOrigin
}

export const placeAt = ({ path, source }: Summary, { lineno, colno }: Position): Place => ({
  path,
  source,
  line: lineno + 1,
  column: colno + 1,
})

/** The first use of a name in one template or object. */
export class Use {
  constructor(
    readonly name: string,
    readonly origin: Origin,
    readonly mention: Mention | DataKey,
  ) {}

  get isVariable(): boolean {
    return this.mention.variables > 0
  }

  /** For a key: the name of its object. For a variable: that of its macro. */
  get owner(): string | undefined {
    const { mention } = this
    return 'lineno' in mention ? mention.owner : mention.way().findLast((step) => !/^\d+$/.test(step))
  }

  /** The keys of the object that it is a key of, as far as they are known. */
  get beside(): readonly string[] {
    return 'lineno' in this.mention ? (this.mention.beside ?? []) : Object.keys(this.mention.holder)
  }

  place(): Place | string {
    const { name, origin, mention } = this
    return 'lineno' in mention ? placeAt(origin.summary!, mention) : origin.data!([...mention.way(), name])
  }
}

/** The uses of a name in one role. */
export interface Uses {
  count: number
  /** How many of those are a variable. */
  variables: number
  firsts: Use[]
}

function addAll(names: Map<string, Uses>, mentions: Map<string, Mention | DataKey>, origin: Origin): void {
  mentions.forEach((mention, name) => {
    let uses = names.get(name)
    if (!uses) names.set(name, (uses = { count: 0, variables: 0, firsts: [] }))
    uses.count += 'lineno' in mention ? mention.count : 1
    uses.variables += mention.variables
    uses.firsts.push(new Use(name, origin, mention))
  })
}

/** What one page adds to the names of a build. It never changes, so a later build can take it again. */
export interface Share extends Pick<
  FinishedPage,
  'name' | 'base' | 'templates' | 'files' | 'hasDataFromCode'
> {
  /** Its own, without that of all pages. */
  data: readonly { keys: DataKeys; origin: DataOrigin }[]
  /** The names that its own warnings blame. */
  told: readonly string[]
}

export class BuildNames {
  readonly reads = new Map<string, Uses>()
  readonly gives = new Map<string, Uses>()
  /** The keyword arguments, each after the name of its filter or function and a space. */
  readonly keywords = new Map<string, Uses>()
  readonly templates = new Map<string, Origin & { summary: Summary }>()
  readonly told = new Set<string>()
  /** Some data could not be looked into. */
  readonly isPartial: boolean
  /** The names that may be read or given, for all that one can tell. */
  private readonly unclear = new Set<string>()
  private readonly data = new Map<DataKeys, Origin>()

  /** `common` is the data of all pages. */
  constructor(shares: readonly Share[], common: Share['data']) {
    for (const { name, templates, data, told } of shares) {
      templates.forEach((summary, index) => {
        const origin = this.templates.get(summary.path) ?? this.addTemplate(summary)
        origin.isPage &&= index === 0
        origin.pages.push(name)
      })
      for (const one of data) this.originOf(one).pages.push(name)
      for (const one of told) this.told.add(one)
    }
    for (const one of common) this.originOf(one).pages = shares.map(({ name }) => name)
    const all = new Set(this.data.keys())
    for (const keys of all) {
      keys.others.forEach((other) => all.add(other))
      // It belonged to a page of an earlier build.
      if (!this.data.has(keys)) keys.firsts.forEach((_, name) => this.unclear.add(name))
    }
    this.isPartial = [...all].some(({ isWhole }) => !isWhole)
  }

  isRead = (name: string): boolean => this.reads.has(name) || this.unclear.has(name)
  isGiven = (name: string): boolean => this.gives.has(name) || this.unclear.has(name)

  /** Where data has a variable of some name, each with its value. */
  variablesNamed(name: string): [Use, unknown][] {
    return (this.gives.get(name)?.firsts ?? []).flatMap((use): [Use, unknown][] =>
      use.isVariable && 'value' in use.mention ? [[use, use.mention.value]] : [],
    )
  }

  private addTemplate(summary: Summary): Origin {
    const origin = { pages: [], isPage: true, summary }
    this.templates.set(summary.path, origin)
    for (const role of ['reads', 'gives', 'keywords'] as const)
      addAll(this[role], summary.vocabulary[role], origin)
    summary.vocabulary.strings.forEach((text) => this.unclear.add(text))
    return origin
  }

  private originOf({ keys, origin: data }: Share['data'][number]): Origin {
    if (this.data.has(keys)) return this.data.get(keys)!
    const origin = { pages: [], isPage: false, data }
    this.data.set(keys, origin)
    addAll(this.gives, keys.firsts, origin)
    for (const word of keys.words) this.unclear.add(word)
    return origin
  }
}
