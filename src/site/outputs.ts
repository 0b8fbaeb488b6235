import { extname, relative } from 'node:path'
import { pathIn } from '../data/context/file-metadata.js'
import { expandedOutputs } from './expand.js'
import { withExtension } from './output-paths.js'
import type { Site } from './site.js'
import type { Document, Output, Source } from './stages.js'

/** What tells an output from the others of its source in an error, if there can be others. */
export function nameOf({ path, labels }: Output, { base }: Source): string | undefined {
  return labels && relative(base, path)
}

function ownPath({ options: { ext, inheritExtension } }: Site, { source, isMarkdown }: Document): string {
  if (inheritExtension && !isMarkdown) return source.path
  const path = withExtension(source.path, (ext ?? '.html').replace(/^\w+$/, '.$&'))
  return isMarkdown && extname(path) === '' ? `${path}.html` : path
}

/** A document's own path, or those that `expand` gives it. */
export async function outputsOf(site: Site, document: Document): Promise<Output[]> {
  const own = { path: ownPath(site, document) }
  return (await expandedOutputs(site, document, own)) ?? [own]
}

/** Takes the final paths of a document's pages, so that no other page can have one of them. */
export function claim({ options, outputPaths }: Site, { source }: Document, outputs: Output[]): void {
  // `dest` goes by the relative path. Without these options, files of several bases may well go to several places.
  const isOneSite = options.expand || options.pages
  const places = outputs.map(({ path }) => (isOneSite ? pathIn(source.base, path) : path))
  outputPaths.claim(source.path, places, (index) => outputs[index].labels!.join(' in '))
}

/** Readies a document that may make several pages. */
export function shareAmong({ isolation }: Site, document: Document, outputs: Output[]): void {
  if (outputs.length === 1 && !outputs[0].labels) return
  // A syntax error is the file's, and not that of each of its pages.
  document.template.compile()
  document.copies ??= isolation.copiesFor('file')
}

export function inEachLocale(site: Site, document: Document, pages: Output[]): Output[] {
  const { locales } = site
  const outputs = locales ? pages.flatMap((page) => locales.outputsOf(page, document.source.base)) : pages
  claim(site, document, outputs)
  shareAmong(site, document, outputs)
  return outputs
}
