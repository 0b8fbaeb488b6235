import { basename, dirname, join } from 'node:path'
import { existsSync, readdirSync } from 'node:fs'
import type { Kept } from '../../dependencies/kept.js'
import { inheritedFrom } from '../../text/folders.js'
import { isDataFile } from '../formats/index.js'
import { fileError, keyOf } from './data-folder.js'
import type { Layer } from './page-data.js'
import { ownDataIn } from './sidecars.js'

const isFolderData = (name: string): boolean =>
  name.startsWith('_data') && keyOf(name) === '_data' && isDataFile(name)

function readFolder(folder: string, kept: Kept): Layer[] {
  const names = existsSync(folder) ? readdirSync(folder).filter(isFolderData).sort() : []
  const [path, other] = names.map((name) => join(folder, name))
  if (path === undefined) return []
  if (other) throw fileError(other, `two files claim to be the data of one folder: ${path} and ${other}`)
  return [ownDataIn(path, kept, folder)]
}

/** The `_data` files of one build. Each is read once. */
export class FolderData {
  private readonly layersAbove = inheritedFrom((folder) => readFolder(folder, this.kept), 'outermost')

  constructor(private readonly kept: Kept) {}

  /** A glob such as `**` also matches the data files, which are no pages. */
  isOwnFile(path: string): boolean {
    return isFolderData(basename(path))
  }

  /** The files from `base` down to a page's own folder. */
  above(page: string, base: string): Layer[] {
    return this.layersAbove(dirname(page), base)
  }
}
