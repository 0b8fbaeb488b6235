import { basename, relative, resolve } from 'node:path'
import { existsSync } from 'node:fs'
import type { Kept } from '../../dependencies/kept.js'
import { ownValues } from '../isolation/copy.js'
import type { Isolation } from '../isolation/isolation.js'
import { fileError, keyOf, readDataFolder } from './data-folder.js'
import { readDataFile } from '../formats/index.js'
import { fileOrigin } from './origins.js'
import type { Layer } from './page-data.js'

/** A file's keys as variables. A list, such as a CSV file holds, takes the file's name. */
function readVariables(path: string, kept: Kept): Layer {
  if (/[*?{]/.test(relative('', path)) && !existsSync(path))
    throw fileError(path, 'the option "data" takes no glob. To read a folder of data files, use "dataDir"')
  const file = readDataFile(path, kept)
  const { value, cuts } = file
  if (typeof (value ?? {}) !== 'object') throw fileError(path, 'a data file must hold an object or a list')
  const values = Array.isArray(value)
    ? kept.get(file, 'named', [], () => ({ [keyOf(basename(path))]: value }))
    : (value ?? {})
  return {
    values,
    origin: fileOrigin(path, Array.isArray(value) ? 1 : 0, cuts),
    path: Array.isArray(value) ? undefined : path,
    parsed: new Map([[path, file]]),
    files: new Map(Object.keys(values).map((key) => [key, [path]])),
  }
}

/** The data of all pages, weakest first. */
export function readGlobalData(
  folder: string | undefined,
  data: readonly (object | string)[],
  isolation: Isolation,
  kept: Kept,
): Layer[] {
  const [given, parsed] = [isolation.copiesFor('global'), isolation.copiesFor('parsed')]
  // The caller's objects are copied now, so that a page's own data can refer into them.
  const values = data.filter((part) => typeof part === 'object').flatMap(ownValues)
  isolation.findInstances(values)
  given.takeNow(values)
  return [
    ...(folder ? [{ ...readDataFolder(resolve(folder), kept), copies: parsed }] : []),
    ...data.map((part) =>
      typeof part === 'string'
        ? { ...readVariables(resolve(part), kept), copies: parsed }
        : { values: part, origin: () => 'the option data', copies: given },
    ),
  ]
}
