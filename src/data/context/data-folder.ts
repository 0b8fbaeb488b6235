import { readdirSync, realpathSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import type { Kept } from '../../dependencies/kept.js'
import { TemplateError } from '../../errors/template-error.js'
import { isPlainObject, setMember } from '../../runtime/values/members.js'
import { isDataFile, readDataFile } from '../formats/index.js'
import { fileOrigin, type Origin } from './origins.js'
import type { Layer } from './page-data.js'

export function fileError(path: string, reason: string): TemplateError {
  return new TemplateError(reason).placeIn({ path })
}

/** macOS spells the accents of file names in another way than editors do. */
export function keyOf(name: string): string {
  return name.slice(0, name.length - extname(name).length).normalize('NFC')
}

/** Hidden files, and the lock files that Excel leaves beside an open one. */
const isIgnored = (name: string): boolean => name.startsWith('.') || name.startsWith('~$')

/** A value, and the files that gave it. */
type Claim = [value: unknown, paths: string[]]

function conflict(key: string[], first: string, second: string): TemplateError {
  return fileError(second, `two files claim "${key.join('.')}": ${first} and ${second}`)
}

/** What is noted of the files on the way, each by its keys joined with a slash. */
interface Files {
  origins: Map<string, Origin>
  /** Those of the files in which YAML has cut a text. */
  withCuts: Origin[]
  skipped: Map<string, string>
  parsed: Map<string, object>
  kept: Kept
}

function readFolder(folder: string, key: string[], above: string[], files: Files): Map<string, Claim> {
  const claims = new Map<string, Claim>()
  const real = realpathSync(folder)
  // A link back up would lead round for ever.
  if (above.includes(real)) return claims
  const folders: string[] = []
  for (const name of readdirSync(folder).sort()) {
    if (isIgnored(name)) continue
    const path = join(folder, name)
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) folders.push(name)
    else if (isDataFile(name)) {
      const earlier = claims.get(keyOf(name))
      if (earlier) throw conflict([...key, keyOf(name)], earlier[1][0], path)
      const file = readDataFile(path, files.kept)
      const { value, cuts } = file
      files.parsed.set(path, file)
      claims.set(keyOf(name), [value, [path]])
      const origin = fileOrigin(path, key.length + 1, cuts)
      files.origins.set([...key, keyOf(name)].join('/'), origin)
      if (cuts.length > 0) files.withCuts.push(origin)
    } else files.skipped.set(key[0] ?? keyOf(name), path)
  }
  for (const name of folders) {
    const own = name.normalize('NFC')
    let isJoined = false
    // `shop.json` and `shop/products.json` go together, unless both give `shop.products`.
    for (const [inner, [value, paths]] of readFolder(
      join(folder, name),
      [...key, own],
      [...above, real],
      files,
    )) {
      const [holder, origins] = claims.get(own) ?? [{}, []]
      if (!isPlainObject(holder)) throw conflict([...key, own], origins[0], paths[0])
      if (Object.hasOwn(holder, inner)) throw conflict([...key, own, inner], origins[0], paths[0])
      // What a file holds may be kept for later builds, and so stays as it is.
      const joined = isJoined ? holder : { ...holder }
      isJoined = true
      setMember(joined, inner, value)
      origins.push(...paths)
      claims.set(own, [joined, origins])
    }
  }
  return claims
}

/** A folder of data files as one object: `shop/products.json` becomes `shop.products`. */
export function readDataFolder(folder: string, kept: Kept): Layer {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw fileError(folder, 'dataDir must be a folder, and there is none here')
  }
  const found: Files = { origins: new Map(), withCuts: [], skipped: new Map(), parsed: new Map(), kept }
  const claims = [...readFolder(folder, [], [], found)]
  const { origins, withCuts, skipped, parsed } = found
  const fileOf = (keys: readonly string[]): Origin | undefined =>
    keys.length === 0 ? undefined : (origins.get(keys.join('/')) ?? fileOf(keys.slice(0, -1)))
  const origin: Origin = (keys) => fileOf(keys)?.(keys) ?? 'the option dataDir'
  origin.cuts = (files) => withCuts.flatMap((one) => one.cuts!(files))
  return {
    origin,
    skipped,
    parsed,
    // What is learnt from an object is kept with it, so it stays the same while its files do.
    values: kept.get(kept, `data in ${folder}`, [...parsed.values()], () =>
      Object.fromEntries(claims.map(([key, [value]]) => [key, value])),
    ),
    files: new Map(claims.map(([key, [, paths]]) => [key, paths])),
  }
}
