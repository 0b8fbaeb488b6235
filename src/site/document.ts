import { resolve } from 'node:path'
import { frontMatterOrigin } from '../data/context/origins.js'
import { lazyObject } from '../data/context/page-data.js'
import { readSidecar } from '../data/context/sidecars.js'
import { splitFrontMatter } from '../data/formats/front-matter.js'
import type { Kept } from '../dependencies/kept.js'
import { Template, type Environment } from '../engine/environment.js'
import { variablesOf } from './job.js'
import type { PageInputs } from './options.js'
import type { Site } from './site.js'
import type { Document, Output, Source } from './stages.js'
import { callOption, checkData } from './user-options.js'

/** Errors name the file that was read. A relative name is looked for beside that, and beside the file's new name. */
export function templateOf({ top = '', text, origin, path }: Source, env: Environment): Template {
  const template = new Template(top + text, env, origin)
  template.bodyStart = top.length
  if (path !== origin) template.movedTo = path
  return template
}

/** The `this` of `fileData` and `expand`. */
function inputsOf(document: Document): PageInputs {
  return {
    addDependency(path) {
      document.files.push(resolve(path))
      document.declared.push(resolve(path))
    },
    noCache: () => void (document.isVolatile = true),
  }
}

function addData(document: Document, name: string, given: unknown): void {
  const values = checkData(name, given)
  if (values) document.data.push({ values, origin: () => name })
}

function frontMatterOf(
  { text, origin }: Source,
  kept: Kept | undefined,
): { data: object; bodyStart: number } {
  const split = (): ReturnType<typeof splitFrontMatter> => splitFrontMatter(text, origin)
  if (!kept) return split()
  // One file may come several times, and each of its documents is known by an object of its own.
  const { data, bodyStart } = kept.get(`front matter ${origin}`, text, split)
  return { data: { ...data }, bodyStart }
}

/** Adds a source's sidecar, its front matter and what the pipe has attached. It gives where its template begins. */
function addOwnData({ options, sidecars, kept }: Site, document: Document, source: Source): number {
  const sidecar = options.sidecar ? sidecars.find(source.origin) : undefined
  const front = options.frontMatter ? frontMatterOf(source, kept) : undefined
  if (sidecar !== undefined) {
    document.files.push(sidecar)
    document.data.push(readSidecar(sidecar, kept))
  }
  if (front) {
    document.frontMatter = front.data
    document.data.push({ values: front.data, origin: frontMatterOrigin(source.origin, source.text) })
  }
  addData(document, 'file.data', source.data)
  return front?.bodyStart ?? 0
}

export function readDocument(site: Site, given: Source): Document {
  const { env, folderData, markdown, memory, locales } = site
  const [source, locale] = locales?.withoutLocale(given) ?? [given]
  const template = templateOf(source, env)
  const document: Document = {
    source,
    locale,
    template,
    data: [],
    files: [],
    declared: [],
    isVolatile: false,
  }
  memory?.noteSource(source)
  for (const { path, ...layer } of folderData?.above(source.origin, source.base) ?? []) {
    document.files.push(path)
    document.data.push(layer)
  }
  const common = locale === undefined ? undefined : locales!.commonFileOf(source)
  if (common) {
    document.files.push(common.origin)
    addOwnData(site, document, common)
    document.commonFrontMatter = document.frontMatter
  }
  template.bodyStart += addOwnData(site, document, source)
  locales?.noteOwnTexts(document)
  markdown?.prepare(document)
  return document
}

/** Calls `fileData` or `expand` with the variables so far. What it changes in those lasts only in its result. */
export function callWithContext<Result>(
  site: Site,
  name: 'fileData' | 'expand',
  document: Document,
  own: Output,
): Promise<Result> {
  const { isolation, options } = site
  document.hasCalledBack = true
  return isolation.run(async () => {
    const variables = variablesOf(site, document, own)
    const context = lazyObject(variables, (value) => isolation.lend(value))
    // `{ ...context }` as a page's data must not give it the `file` of its template.
    Object.defineProperty(context, 'file', { enumerable: false })
    const result = await callOption(
      name,
      () => options[name]!.call(inputsOf(document), document.source.file, context) as Result,
    )
    if (result) document.files.push(...variables.filesOf(variables.asked))
    return isolation.detach(result)
  })
}

export async function addFileData(site: Site, document: Document, own: Output): Promise<void> {
  addData(document, 'the result of fileData', await callWithContext(site, 'fileData', document, own))
}
