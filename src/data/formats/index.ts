import { readFileSync, statSync } from 'node:fs'
import { extname } from 'node:path'
import { NOTHING_KEPT } from '../../dependencies/kept.js'
import { decodeFile, refuseNul } from '../../engine/decode-file.js'
import { TemplateError } from '../../errors/template-error.js'
import { withoutByteOrderMark } from '../../text/decode.js'
import { withLineFeeds } from '../../text/position.js'
import type { Cut } from '../../warnings/site-facts.js'
import { parseTable, tableFinder } from './csv.js'
import { DataFault } from './fault.js'
import { parseJson } from './json.js'
import { MAX_SIZE, MEGABYTE, type FormatName } from './limits.js'
import { jsonFinder, tomlFinder, yamlFinder, type Finder } from './positions.js'
import { parseToml } from './toml.js'
import { cutsInYaml } from './yaml-cuts.js'
import { parseYaml } from './yaml.js'

const FORMATS = new Map<string, FormatName>([
  ['.json', 'JSON'],
  ['.jsonc', 'JSON'],
  ['.yaml', 'YAML'],
  ['.yml', 'YAML'],
  ['.toml', 'TOML'],
  ['.csv', 'CSV'],
  ['.tsv', 'TSV'],
])

const READERS: Record<FormatName, { read(text: string): unknown; finder(text: string): Finder }> = {
  JSON: { read: parseJson, finder: jsonFinder },
  YAML: { read: parseYaml, finder: yamlFinder },
  TOML: { read: parseToml, finder: tomlFinder },
  CSV: { read: (text) => parseTable(text, ','), finder: (text) => tableFinder(text, ',') },
  TSV: { read: (text) => parseTable(text, '\t'), finder: (text) => tableFinder(text, '\t') },
}

function fileError(reason: string, path: string, cause?: unknown): TemplateError {
  const error = new TemplateError(reason)
  if (cause !== undefined) error.cause = cause
  return error.placeIn({ path })
}

export function isDataFile(path: string): boolean {
  return FORMATS.has(extname(path).toLowerCase())
}

function formatOf(path: string): FormatName {
  const format = FORMATS.get(extname(path).toLowerCase())
  if (format) return format
  throw fileError(`a data file's extension must be one of ${[...FORMATS.keys()].join(', ')}`, path)
}

function checkSize(size: number, format: FormatName, path: string): void {
  if (size <= MAX_SIZE[format] * MEGABYTE) return
  const reason = `this file is larger than the limit of ${MAX_SIZE[format]} MB for ${format}`
  throw fileError(`${reason}. Split it, or load it yourself and pass the object as data`, path)
}

/** A tool that takes the byte-order mark for text saves a second one before it. */
const textOf = (bytes: Buffer, path: string): string =>
  withLineFeeds(withoutByteOrderMark(decodeFile(bytes, path)))

/** A data file's text, and where its keys stand in that. */
export function surveyData(bytes: Buffer, path: string): { source: string; find: Finder } {
  const source = textOf(bytes, path)
  return { source, find: READERS[formatOf(path)].finder(source) }
}

function cutsInFile(path: string, bytes: Buffer): Cut[] {
  return formatOf(path) === 'YAML' ? cutsInYaml(textOf(bytes, path), path) : []
}

/** The value in a data file's bytes. The extension of `path` names the format. */
export function parseData(bytes: Buffer, path: string): unknown {
  const format = formatOf(path)
  checkSize(bytes.length, format, path)
  const text = textOf(bytes, path)
  refuseNul(text, path)
  try {
    return READERS[format].read(text)
  } catch (error) {
    throw error instanceof DataFault ? error.locate(path, text) : error
  }
}

function readBytes(path: string, format: FormatName): Buffer {
  try {
    const stats = statSync(path)
    if (!stats.isFile()) throw fileError(`this is ${stats.isDirectory() ? 'a folder, ' : ''}not a file`, path)
    checkSize(stats.size, format, path)
    return readFileSync(path)
  } catch (error) {
    if (error instanceof TemplateError) throw error
    const { code } = error as NodeJS.ErrnoException
    const problem = code === 'ENOENT' || code === 'ENOTDIR' ? 'does not exist' : `cannot be read (${code})`
    throw fileError(`this data file ${problem}`, path, error)
  }
}

/** What a data file holds. It is the same object for as long as the file is `kept` and unchanged. */
export interface DataFile {
  value: unknown
  cuts: Cut[]
}

export function readDataFile(path: string, kept = NOTHING_KEPT): DataFile {
  const bytes = readBytes(path, formatOf(path))
  return kept.ofFile(path, bytes, () => ({ value: parseData(bytes, path), cuts: cutsInFile(path, bytes) }))
}
