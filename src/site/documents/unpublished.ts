// What a build leaves out: each page whose own data makes it a draft, and the files in a draft's folder.
import { basename, dirname } from 'node:path'
import type { Layer } from '../../data/context/page-data.js'
import { foldersFrom } from '../../text/folders.js'
import { printable } from '../../text/printable.js'
import { shortPaths } from '../../text/short-path.js'
import { ownLayersOf } from '../render/job.js'
import { errorAt, shown } from '../key-error.js'
import type { Document, Output, Source } from '../stages.js'

const MOST_NAMED = 10

/** The keys that leave a page out, each with the value that does so. */
const DRAFT_KEYS = new Map([
  ['draft', true],
  ['published', false],
])

/** `published` is often a date, so only a word for "no" is taken for a try at `false`. */
export const meansNo = (value: unknown): boolean =>
  Object(value) !== value && /^(false|no|n|off|0)$/i.test(String(value).trim())

export const isIndex = (path: string): boolean => basename(path).startsWith('index.')

const valueIn = (layers: Layer[], key: string): unknown =>
  Reflect.get(layers.findLast(({ values }) => Reflect.get(values, key) !== undefined)?.values ?? {}, key)

/** `Draft: true` and `drafts: true`, in a file. What the user's code gives is spelt as its templates need it. */
function refuseSlips(layer: Layer, source: Source): void {
  for (const key of Object.keys(layer.values)) {
    const meant = key.toLowerCase().replace(/^drafts$/, 'draft')
    if (meant === key || !DRAFT_KEYS.has(meant) || meant in layer.values) continue
    const value: unknown = Reflect.get(layer.values, key)
    const isMeant =
      meant === 'draft' ? /^(true|yes|y|on|1)$/i.test(shown(value).replaceAll('"', '')) : meansNo(value)
    if (!isMeant || typeof layer.origin([key]) === 'string') continue
    const reason = `"${key}" would not keep this page from being published. Write "${meant}: ${DRAFT_KEYS.get(meant)}"`
    throw errorAt([layer], source, key, reason)
  }
}

function isDraft(layers: Layer[], source: Source): boolean {
  for (const layer of layers) refuseSlips(layer, source)
  const [draft, published] = [valueIn(layers, 'draft') ?? false, valueIn(layers, 'published')]
  if (typeof draft !== 'boolean')
    throw errorAt(layers, source, 'draft', `"draft" must be true or false, not ${shown(draft)}`)
  if (published !== false && meansNo(published)) {
    const reason = `"published" must be false to leave this page out, not ${shown(published)}`
    throw errorAt(layers, source, 'published', reason)
  }
  return draft || published === false
}

export class Unpublished {
  private readonly drafts = new Set<string>()
  /** The folders of a draft named `index`, and those whose folder data makes a draft of a page. */
  private readonly draftFolders = new Set<string>()
  /** The folders with a published page in them, at any depth. */
  private readonly usedFolders = new Set<string>()

  constructor(private readonly keepsDrafts: boolean) {}

  withoutDrafts(document: Document, outputs: Output[]): Output[] {
    return outputs.filter(
      (output) => !isDraft(ownLayersOf(document, output), document.source) || this.keepsDrafts,
    )
  }

  /** Notes how many of all a document's outputs are published. */
  note({ source, data }: Document, published: number, all: number): void {
    const folder = dirname(source.origin)
    if (published < all) this.drafts.add(source.origin)
    if (published > 0 || all === 0) {
      if (!this.isUsed(folder)) for (const one of foldersFrom(folder, source.base)) this.usedFolders.add(one)
      return
    }
    this.noteIndex(source)
    for (const { folder, values } of data)
      if (folder && [...DRAFT_KEYS].some(([key, value]) => Reflect.get(values, key) === value))
        this.draftFolders.add(folder)
  }

  /** An index that is not published, because it is a draft or because it has failed and so may be one. */
  noteIndex({ origin }: Source): void {
    if (isIndex(origin)) this.draftFolders.add(dirname(origin))
  }

  /** No page that is still to come can make a draft's folder of this one. */
  isUsed(folder: string): boolean {
    return this.usedFolders.has(folder)
  }

  /** Once all sources are read: whether what lies in a folder belongs to a draft. */
  hides(folder: string, base: string): boolean {
    return foldersFrom(folder, base).some((one) => this.draftFolders.has(one) && !this.usedFolders.has(one))
  }

  report(): void {
    const { size } = this.drafts
    if (size === 0) return
    const names = shortPaths(this.drafts, MOST_NAMED)
    console.log(printable(`gulp-njk: left out ${size} ${size === 1 ? 'draft' : 'drafts'}: ${names}`))
  }
}
