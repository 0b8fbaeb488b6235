import { basename } from 'node:path'
import type { RuleDefinition } from '../rule.js'

const MEANT = /^_data\.(jsonc?|json5|ya?ml|toml|[cm]?[jt]s)(\.txt)?$/i
const READABLE = /^_data\.(jsonc?|ya?ml|toml)$/
const DRAFT = /\b(draft\W+true|published\W+false)\b/

const remedyFor = (path: string): string =>
  READABLE.test(basename(path))
    ? 'Set the option folderData: true'
    : 'The option folderData reads _data.yaml, _data.json or _data.toml, and runs no script'

export const unreadData: RuleDefinition = {
  about: 'A `_data` file is not read, because the option `folderData` is off or because it is a script.',
  finishedPage: ({ unreadFiles, hasDataFromCode }) =>
    unreadFiles
      // The user's code may have read it. It has not if a draft has come this far.
      .filter(({ path, source }) => MEANT.test(basename(path)) && (!hasDataFromCode || DRAFT.test(source)))
      .map((file) => ({
        place: { ...file, line: 1, column: 1 },
        message: `this file is not read, so the pages in its folder do not get its data. ${remedyFor(file.path)}`,
      })),
}
