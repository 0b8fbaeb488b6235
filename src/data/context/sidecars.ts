import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Kept } from '../../dependencies/kept.js'
import { isPlainObject } from '../../runtime/values/members.js'
import { fileError, keyOf } from './data-folder.js'
import { readDataFile } from '../formats/index.js'
import { fileOrigin } from './origins.js'
import type { Layer } from './page-data.js'

const SIDECAR = /\.(jsonc?|ya?ml|toml)$/i

const stemOf = (path: string): string => join(dirname(path), keyOf(basename(path)))

/** Finds the data file beside each page. Listing a folder once beats probing for every spelling. */
export class Sidecars {
  private readonly folders = new Map<string, Map<string, string[]>>()

  private readonly claimed = new Set<string>()

  private list(folder: string): Map<string, string[]> {
    let byStem = this.folders.get(folder)
    if (byStem) return byStem
    this.folders.set(folder, (byStem = new Map()))
    for (const name of existsSync(folder) ? readdirSync(folder).sort() : []) {
      if (SIDECAR.test(name)) byStem.set(keyOf(name), [...(byStem.get(keyOf(name)) ?? []), name])
    }
    return byStem
  }

  /** Notes that the data files beside a page are its own, even if it fails before it reads them. */
  claim(page: string): void {
    this.claimed.add(stemOf(page))
  }

  isClaimed(path: string): boolean {
    return SIDECAR.test(path) && this.claimed.has(stemOf(path))
  }

  find(page: string): string | undefined {
    this.claim(page)
    const folder = dirname(page)
    const names = this.list(folder).get(keyOf(basename(page))) ?? []
    const [path, other] = names.map((name) => join(folder, name)).filter((found) => found !== page)
    if (other) throw fileError(other, `two files claim to be the data of one page: ${path} and ${other}`)
    return path
  }
}

/** A sidecar, or the data of a `folder`. It is the same object for as long as the file is kept and unchanged. */
export function ownDataIn(path: string, kept: Kept, folder?: string): Layer {
  const parsed = readDataFile(path, kept)
  const values = parsed.value ?? {}
  const owner = folder ? 'folder' : 'page'
  if (!isPlainObject(values))
    throw fileError(path, `a ${owner}'s data file must hold an object, whose keys become variables`)
  return kept.get(parsed, owner, [], () => ({
    values,
    origin: fileOrigin(path, 0, parsed.cuts),
    file: path,
    folder,
  }))
}
