// The options `fileData` and `expand`. They are called in every build, and a document is kept while they give the same.
import { resolve } from 'node:path'
import { lazyObject } from '../../data/context/page-data.js'
import { after } from '../../runtime/async/promises.js'
import type { Steps } from '../../runtime/program.js'
import { attempt } from '../render/attempt.js'
import { variablesOf } from '../render/job.js'
import type { PageInputs } from '../options.js'
import { ownOutput } from '../outputs/outputs.js'
import type { Site } from '../site.js'
import type { Document } from '../stages.js'
import { callOption, checkData } from '../user-options.js'

/** Calls one with the variables so far. What it changes in those lasts only in its result, which `take` adds to the document. */
function* called(
  site: Site,
  name: 'fileData' | 'expand',
  document: Document,
  take: (result: unknown) => Partial<Document>,
): Steps<Document> {
  const { isolation, options, memory, kept } = site
  const added = {
    files: [...document.files],
    declared: [...document.declared],
    isVolatile: document.isVolatile,
  }
  const inputs: PageInputs = {
    addDependency(path) {
      added.files.push([resolve(path)])
      added.declared.push(resolve(path))
    },
    noCache: () => void (added.isVolatile = true),
  }
  const result = yield* attempt({ isolation }, () => {
    const variables = variablesOf(site, document, ownOutput(site, document))
    const context = lazyObject(variables, (value) => isolation.lend(value))
    // `{ ...context }` as a page's data must not give it the `file` of its template.
    Object.defineProperty(context, 'file', { enumerable: false })
    const call = (): unknown => options[name]!.call(inputs, document.source.file, context)
    return after(callOption(name, call), (given) => {
      if (given) added.files.push(...variables.filesOf(variables.asked))
      return isolation.detach(given)
    })
  })
  const from = memory
    ? [memory.printOf([result, { ...added, files: memory.printsOfFiles(added.files) }])]
    : []
  return kept.get(document, name, from, () => ({
    ...document,
    ...added,
    hasCalledBack: true,
    ...take(result),
  }))
}

export function* withCallbacks(site: Site, given: Document): Steps<Document> {
  let document = given
  if (site.options.fileData) {
    const name = 'the result of fileData'
    document = yield* called(site, 'fileData', given, (result) => {
      const values = checkData(name, result)
      return { data: values ? [...given.data, { values, origin: () => name }] : given.data }
    })
  }
  if (!site.options.expand) return document
  document.source.shared.copies = site.isolation.copiesFor('file')
  return yield* called(site, 'expand', document, (expansion) => ({ expansion }))
}
