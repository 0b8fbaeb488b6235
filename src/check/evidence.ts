// All that the check needs of one file. It holds for as long as the file is unchanged, even if a template's lines move.
import { readFileSync } from 'node:fs'
import { isFile } from '../engine/file-loaders.js'
import { positionOf } from '../text/position.js'
import type { Rendered } from '../text/text-map.js'
import { readerFor, textIn, type Contents } from './contents.js'
import type { Mistake, Origin, Spot } from './mistake.js'
import { originIn, twinsOf } from './origins.js'
import type { Link } from './references.js'
import { tagMistakesIn, tagsOf, type Tags } from './tags.js'

/** A file of the finished site. */
export interface Output {
  /** Its path in the site, such as `blog/index.html`. */
  name: string
  /** The file that it was read from. */
  source: string
  /** The `pages.base` that it was rendered with. */
  siteBase?: string | undefined
}

/** What `render()` has made of a file, and said of it. */
export interface Render extends Rendered {
  warnings: readonly { rule: string; fileName: string; lineNumber: number; column: number }[]
}

/** Gives a copy of a text that does not hold its page in memory. */
type Keep = (text: string) => string

export const savedAt = (path: string): string => (isFile(path) && textIn(readFileSync(path))) || ''

const spotsOf = ({ links = [], mistakes = [], ids }: Contents): Spot[] => [
  ...links,
  ...(ids?.values() ?? []),
  ...mistakes.map(({ spot }) => spot),
]

export class Evidence {
  /** What a fragment can name in it. Undefined if it has no ids, or cannot be read. */
  anchors: Set<string> | undefined
  /** The address in its `<base>`. */
  base: string | undefined
  links: Link[] = []
  /** The site's base for which the links have their references. */
  resolvedFor: string | undefined
  /** The text of `_redirects`. */
  redirects: string | undefined
  placeInData: Render['placeInData'] | undefined
  warnings: Render['warnings'] = []
  private silencing: string | undefined
  private inText: Mistake[] = []
  private inTags: Mistake[] = []

  constructor(
    readonly output: Output,
    private render: Render | undefined,
  ) {
    if (render) this.follow(render)
  }

  /** Those that it shows by itself. */
  get mistakes(): Mistake[] {
    return this.inTags.length > 0 ? [...this.inText, ...this.inTags] : this.inText
  }

  read(bytes: Buffer, keep: Keep): void {
    const { output, render } = this
    if (output.name === '_redirects') this.redirects = textIn(bytes)
    const read = readerFor(output.name)
    const text = read && textIn(bytes)
    if (!read || text === undefined) return
    const published = read(text)
    const { anchors, base, links = [], mistakes = [], tags } = published
    const rendered = render && (render.text === text ? published : read(render.text))
    let unmapped = rendered ? [] : spotsOf(published)
    if (rendered && rendered !== published) unmapped = moveInto(rendered, spotsOf(published))
    // A minifier closes open tags, so they are judged as they were rendered.
    if (rendered?.tags) this.inTags = tagMistakesIn(rendered.tags, render!.map)
    if (tags && rendered !== published) {
      this.inTags = this.inTags.filter((mistake) => isStillThere(mistake, tags))
      if (this.inTags.length === 0) {
        this.inTags = tagMistakesIn(tags, undefined)
        for (const { spot } of this.inTags) unmapped.push(spot)
      }
    }
    this.anchors = anchors && new Set(anchors.map(keep))
    this.base = base && keep(base)
    this.links = links.filter(({ text }) => !(text[0] === '#' && !base && this.anchors!.has(text.slice(1))))
    this.inText = mistakes
    for (const spot of this.spots()) {
      spot.text = keep(spot.text)
      spot.holder = ''
    }
    for (const mistake of this.mistakes) mistake.message = keep(mistake.message)
    // A file that was not rendered is its own source, unless a plugin has changed it.
    const path =
      !render && unmapped.length > 0 && savedAt(output.source) === text ? output.source : output.name
    for (const spot of unmapped) spot.origin = { path, source: '', ...positionOf(text, spot.start) }
  }

  /** Takes the map of a later render that has given the same text. */
  follow(render: Render): void {
    const isMoved = this.render?.map !== render.map
    this.render = render
    this.placeInData = render.placeInData
    this.warnings = render.warnings
    // Which tag lacks its partner depends on the files that they stand in.
    const names = new Set(isMoved ? this.inTags.flatMap(({ spot }) => (spot.origin ? [] : spot.text)) : [])
    if (names.size > 0)
      this.inTags = tagMistakesIn(tagsOf(render.text), render.map).filter(({ spot }) => names.has(spot.text))
  }

  /** Asks the map all that may be needed and lets go of it, since it holds the texts of its page. */
  settle(): void {
    for (const spot of this.spots()) spot.origin = this.originOf(spot)
    this.render = undefined
  }

  /** The text of its source if that silences warnings in the whole file, and else nothing. */
  silencingSource(): string {
    if (this.silencing !== undefined) return this.silencing
    const text = savedAt(this.output.source)
    return (this.silencing = text.includes('njk-ignore-file') ? text : '')
  }

  originOf(spot: Spot): Origin {
    if (spot.origin) return spot.origin
    const { text, map } = this.render!
    return (
      originIn(map, spot, this.output.siteBase) ?? {
        path: this.output.name,
        source: '',
        ...positionOf(text, spot.start),
      }
    )
  }

  private spots(): Spot[] {
    return [...this.links, ...this.mistakes.flatMap(({ spot, first }) => (first ? [spot, first] : spot))]
  }
}

/** Gives each spot its range in the rendered text, and returns those that a later plugin has added. */
function moveInto(rendered: Contents, spots: Spot[]): Spot[] {
  const twins = twinsOf(spots, spotsOf(rendered))
  for (const [spot, { start, end }] of twins) Object.assign(spot, { start, end })
  return spots.filter((spot) => !twins.has(spot))
}

/** An element that is not published at all was meant for a later plugin, as those of MJML are. */
const isStillThere = ({ rule, spot }: Mistake, { markup }: Tags): boolean =>
  rule !== 'unclosed-tag' ||
  spot.text === '<!--' ||
  markup.tokens.some(({ name }) => spot.text === `<${name}`)
