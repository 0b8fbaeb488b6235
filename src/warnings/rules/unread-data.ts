import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { foldersFrom } from '../../text/folders.js'
import type { Rule } from '../rule.js'

const MEANT = /^_data\.(jsonc?|json5|ya?ml|toml|[cm]?[jt]s)(\.txt)?$/i
const READABLE = /^_data\.(jsonc?|ya?ml|toml)$/

const dataFilesIn = (folder: string): string[] =>
  (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) =>
    MEANT.test(name) ? join(folder, name) : [],
  )

const messageFor = (path: string): string =>
  READABLE.test(basename(path))
    ? 'this file is not read, so the pages in its folder do not get its data. Set the option folderData: true'
    : 'this file is not read, so the pages in its folder do not get its data. The option folderData reads _data.yaml, _data.json or _data.toml, and runs no script'

export const unreadData: Rule = {
  name: 'unread-data',
  about: 'A `_data` file is not read, because the option `folderData` is off or because it is a script.',
  finishedPage(actingKeys) {
    // In a build that reads no page's data, such a file is there for another plugin.
    if (!actingKeys.includes('draft')) return undefined
    const byFolder = new Map<string, string[]>()
    const filesIn = (folder: string): string[] =>
      byFolder.get(folder) ?? byFolder.set(folder, dataFilesIn(folder)).get(folder)!
    return ({ folder, base, files, data, hasDataFromCode }) =>
      foldersFrom(folder, base)
        .flatMap(filesIn)
        .filter((path) => !files.includes(path) && !data.some((layer) => layer.path === path))
        .map((path) => ({ path, source: readFileSync(path, 'utf8'), line: 1, column: 1 }))
        // The user's code may have read it. It has not if a draft has come this far.
        .filter(({ source }) => !hasDataFromCode || /\b(draft\W+true|published\W+false)\b/.test(source))
        .map((place) => ({ place, message: messageFor(place.path) }))
  },
}
