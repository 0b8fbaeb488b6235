// What a whole build has read and given, name by name.
import type { Vocabulary } from '../../compiler/vocabulary.js'
import type { Position } from '../../syntax/tokens.js'
import type { Place } from '../../text/position.js'
import { tagKeyOf } from '../../text/tag-key.js'
import { KeyWalk } from './key-walk.js'

/** What is kept of a template that a page has loaded. */
export interface Summary {
  path: string
  source: string
  vocabulary: Vocabulary
  /** It belongs to a package. */
  isForeign: boolean
}

/** Text in YAML that ends at a comment which was probably meant as a part of it. */
export interface Cut {
  place: Place
  /** What is left of the text. */
  value: string
  comment: string
}

/** Gives the place of some nested keys, or else words for where they come from, such as `the option data`. */
export interface DataOrigin {
  (keys: readonly string[]): Place | string
  /** Those in front matter, or in the data files among the `files` that a page was made from. */
  cuts?(files: readonly string[]): Cut[]
}

/** Some data of a page. */
export interface Data {
  values: object
  origin: DataOrigin
  /** It has these variables, which are the plugin's own. */
  keys?: string[]
  /** The files that it has passed over, by the variable that each would have given. */
  skipped?: Map<string, string>
}

/** A file, or an object of data, with the pages that it has gone into. */
export interface Origin {
  pages: string[]
  isForeign: boolean
  /** It is a page's own template, and no other page's. */
  isPage: boolean
}

export interface Use {
  origin: Origin
  place(): Place | string
  isVariable: boolean
  /** The object that it is a key of has another key. */
  isBeside(key: string): boolean
  /** For a key of data: its object, and the keys that lead to that. */
  holder?: object
  way?(): string[]
}

/** The uses of a name in one role. */
export interface Uses {
  count: number
  /** How many of those are a variable. */
  variables: number
  /** The first in each file. */
  firsts: Use[]
}

/** Their values are template code. */
const CODE_KEYS = ['permalink', 'paginate', 'computed']

export const placeAt = ({ path, source }: Summary, { lineno, colno }: Position): Place => ({
  path,
  source,
  line: lineno + 1,
  column: colno + 1,
})

function add(names: Map<string, Uses>, name: string, count: number, variables: number, use: Use): void {
  let uses = names.get(name)
  if (!uses) names.set(name, (uses = { count: 0, variables: 0, firsts: [] }))
  uses.count += count
  uses.variables += variables
  uses.firsts.push(use)
}

export class BuildNames {
  readonly reads = new Map<string, Uses>()
  readonly gives = new Map<string, Uses>()
  /** The names that may be read or given, for all that one can tell. */
  readonly unclear = new Set<string>()
  /** The templates that use `tagged` or loop over a variable. */
  readonly withLists: [Summary, Origin][] = []
  /** The uses of the variables whose values matter. */
  readonly keyUses: (Use & { key: string; value: unknown })[] = []
  /** A spelling of each tag, by its key. */
  readonly tags = new Map<string, string>()
  /** The messages of the warnings that pages have had. */
  private readonly told = new Set<string>()
  readonly templates = new Map<string, Origin>()
  /** Some data could not be looked into. */
  isPartial = false
  private readonly data = new WeakMap<object, Origin>()
  private readonly walk = new KeyWalk()

  constructor(private readonly isWanted: (key: string, value: unknown) => boolean) {}

  /** The first of `templates` is the page's own. */
  addPage(page: string, templates: readonly Summary[], data: readonly Data[], told: readonly string[]): void {
    templates.forEach((summary, index) => {
      const origin = this.templates.get(summary.path) ?? this.addTemplate(summary)
      origin.isPage &&= index === 0
      if (!origin.isForeign) origin.pages.push(page)
    })
    for (const one of data) if (!one.keys) (this.data.get(one.values) ?? this.addData(one)).pages.push(page)
    for (const message of told) this.told.add(message)
  }

  isRead = (name: string): boolean => this.reads.has(name) || this.unclear.has(name)
  isGiven = (name: string): boolean => this.gives.has(name) || this.unclear.has(name)

  /** A page's own warning has named it. */
  hasTold = (name: string, except = ''): boolean =>
    [...this.told].some((message) => message !== except && message.includes(`"${name}"`))

  private addTemplate(summary: Summary): Origin {
    const { path, vocabulary, isForeign } = summary
    const origin = { pages: [], isForeign, isPage: true }
    this.templates.set(path, origin)
    for (const role of ['reads', 'gives'] as const)
      vocabulary[role].forEach(({ at, count, variables, beside }, name) =>
        add(this[role], name, count, variables, {
          origin,
          place: () => placeAt(summary, at),
          isVariable: variables > 0,
          isBeside: (key) => !!beside?.includes(key),
        }),
      )
    vocabulary.strings.forEach((text) => this.unclear.add(text))
    if (!isForeign && vocabulary.tags.length + vocabulary.lists.size > 0)
      this.withLists.push([summary, origin])
    return origin
  }

  private addData(data: Data): Origin {
    const origin = { pages: [], isForeign: false, isPage: false }
    this.data.set(data.values, origin)
    const names = new Set<string>()
    const isWhole = this.walk.through(data.values, (key, value, holder, way) => {
      if (Array.isArray(holder) || names.size === names.add(key).size) return
      const isVariable = holder === data.values
      const use = {
        origin,
        place: () => data.origin([...way(), key]),
        isVariable,
        isBeside: (other: string) => other in holder,
        holder,
        way,
      }
      add(this.gives, key, 1, Number(isVariable), use)
      if (isVariable) this.noteVariable(key, value, use)
    })
    this.isPartial ||= !isWhole
    return origin
  }

  private noteVariable(key: string, value: unknown, use: Use): void {
    if (this.isWanted(key, value)) this.keyUses.push({ ...use, key, value })
    if (key === 'tags') for (const tag of [value].flat()) this.noteTag(tag)
    if (CODE_KEYS.includes(key)) for (const name of namesInCode(value)) this.unclear.add(name)
  }

  private noteTag(tag: unknown): void {
    if (typeof tag !== 'string' && typeof tag !== 'number') return
    const [spelling, key] = [String(tag), tagKeyOf(String(tag))]
    // The same one, in whatever order the pages come.
    if (spelling > (this.tags.get(key) ?? '')) this.tags.set(key, spelling)
  }
}

function namesInCode(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return value.match(/[\p{L}\w]+/gu) ?? []
  return typeof value === 'object' && depth < 5
    ? Object.values(value ?? {}).flatMap((one) => namesInCode(one, depth + 1))
    : []
}
