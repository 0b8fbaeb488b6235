import { relative } from 'node:path'
import type { RuleDefinition } from '../rule.js'

export const skippedData: RuleDefinition = {
  about: 'An undefined variable has the name of a file in `dataDir` that is not read, such as a script.',
  output(_, facts) {
    const { layers, asked } = facts.data
    return [...(layers.find(({ skipped }) => skipped)?.skipped ?? [])].flatMap(([name, path]) => {
      if (!asked.has(name) || layers.some(({ values }) => name in values)) return []
      const file = facts.files().find(({ outline }) => outline.reads.has(name))
      if (!file || Object.hasOwn(file.env.globals, name)) return []
      const message = `"${name}" is undefined, because dataDir does not read ${relative('', path)}. Import a script in the gulpfile and pass it as "data", or save it as JSON, YAML, TOML or CSV`
      return { file, at: file.outline.reads.get(name)![0], message, names: [name] }
    })
  },
}
