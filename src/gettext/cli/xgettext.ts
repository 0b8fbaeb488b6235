import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { decodeFile } from '../../engine/decode-file.js'
import { isFile } from '../../engine/file-loaders.js'
import { Fault, messageOf } from '../../errors/fault.js'
import { TemplateError } from '../../errors/template-error.js'
import { printable } from '../../text/printable.js'
import { Catalog } from '../catalog/catalog.js'
import { decodeDeclared, isKnownCharset, isUtf8Name } from '../charset.js'
import { Extractor } from '../extract/extractor.js'
import { Parser } from '../extract/parser.js'
import { HELP, parseFlags, type Flags } from './flags.js'

const STANDARD_INPUT = 0

function find(name: string, { directory = [''] }: Flags): string | undefined {
  return directory.map((folder) => resolve(folder, name)).find(isFile)
}

function listedIn(list: string): string[] {
  const lines = decodeFile(readFileSync(list === '-' ? STANDARD_INPUT : list), list).split(/\r\n?|\n/)
  return lines.map((line) => line.trimEnd()).filter((line) => line !== '' && !line.startsWith('#'))
}

function textOf(name: string, flags: Flags): string {
  const path = name === '-' ? STANDARD_INPUT : find(name, flags)
  if (path === undefined)
    throw new Fault(`there is no file ${name}${flags.directory ? ` in ${flags.directory.join(' or ')}` : ''}`)
  const bytes = readFileSync(path)
  const charset = flags['from-code']?.at(-1) ?? 'UTF-8'
  if (!isKnownCharset(charset)) throw new Fault(`--from-code: the charset ${charset} is unknown`)
  return isUtf8Name(charset) ? decodeFile(bytes, name) : decodeDeclared(bytes, charset, '--from-code', name)
}

/** Adds to a catalog, and takes nothing from it. */
function join(catalog: Catalog, template: Catalog): Catalog {
  for (const { msgid, msgctxt, msgid_plural, references, extractedComments } of template.entries) {
    const entry = catalog.set({ msgid, msgctxt })
    const isNowPlural = msgid_plural !== undefined && entry.msgid_plural === undefined
    const needsReview = isNowPlural && entry.msgstr[0] !== ''
    catalog.set({
      ...entry,
      msgid_plural: entry.msgid_plural ?? msgid_plural,
      msgstr: isNowPlural ? Array<string>(catalog.pluralCount).fill(entry.msgstr[0]) : entry.msgstr,
      flags: [...new Set([...(needsReview ? ['fuzzy'] : []), ...entry.flags])],
      references: [...new Set([...entry.references, ...references])],
      extractedComments: [...new Set([...entry.extractedComments, ...extractedComments])],
    })
  }
  return catalog
}

function report(error: unknown): void {
  console.error(
    printable(error instanceof TemplateError ? error.message : `njk-xgettext: ${messageOf(error)}`),
  )
}

function run(flags: Flags, files: string[]): number {
  const names = new Set([...(flags['files-from'] ?? []).flatMap(listedIn), ...files])
  if (names.size === 0 && !flags['files-from']) throw new Fault('no input file is given. See --help')
  const output = flags.output?.at(-1) ?? 'messages.po'
  if (output === '-' && flags['join-existing']) throw new Fault('--join-existing needs an output file')
  const tag = flags['add-comments']?.at(-1)
  const parser = new Parser({
    language: flags.language?.at(-1),
    keyword: flags.keyword,
    comments: tag === '' || (tag ?? false),
  })
  const extractor = new Extractor()
  let hasFailed = false
  for (const name of names) {
    try {
      // As with xgettext, a reference names the file as it was given.
      extractor.addSource(parser.read(textOf(name, flags), name === '-' ? 'standard input' : name))
    } catch (error) {
      hasFailed = true
      report(error)
    }
  }
  // An editor would take the messages of the broken files for removed.
  if (hasFailed) return 1
  let catalog = extractor.toCatalog()
  if (flags['join-existing'] && existsSync(output)) catalog = join(Catalog.load(output), catalog)
  if (flags['no-location']) for (const entry of catalog.entries) entry.references = []
  if (catalog.entries.length === 0 && !flags['force-po']) return 0
  if (output === '-') process.stdout.write(catalog.toString())
  else catalog.save(output)
  return 0
}

/** Runs the command, and returns its exit code. */
export function xgettext(argv: string[]): number {
  try {
    const { flags, files } = parseFlags(argv, (name, given) => find(name, given) !== undefined)
    if (!flags.help) return run(flags, files)
    process.stdout.write(HELP)
    return 0
  } catch (error) {
    report(error)
    return 1
  }
}
