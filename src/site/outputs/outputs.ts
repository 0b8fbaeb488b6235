import { extname, relative } from 'node:path'
import { pathIn } from '../../data/context/file-metadata.js'
import { expandedOutputs } from './expand.js'
import { templateOf } from '../render/job.js'
import { withExtension } from './output-paths.js'
import type { Site } from '../site.js'
import type { Document, Output, Source } from '../stages.js'

/** What tells an output from the others of its source in an error, if there can be others. */
export function nameOf({ path, labels }: Output, { base }: Source): string | undefined {
  return labels && relative(base, path)
}

/** The option `ext`, with its dot. */
export const extensionOf = ({ ext }: Site['options']): string => (ext ?? '.html').replace(/^\w+$/, '.$&')

/** A document's output, unless `expand`, `paginate` or a permalink gives it others. */
export function ownOutput({ options }: Site, { source, isMarkdown }: Document): Output {
  if (options.inheritExtension && !isMarkdown) return { path: source.path }
  const path = withExtension(source.path, extensionOf(options))
  return { path: isMarkdown && extname(path) === '' ? `${path}.html` : path }
}

/** Takes the final paths of a document's pages, so that no other page can have one of them. */
export function claim({ options, outputPaths }: Site, { source, locale }: Document, outputs: Output[]): void {
  // `dest` goes by the relative path. Without these options, files of several bases may well go to several places.
  const isOneSite = options.expand || options.pages
  const places = outputs.map(({ path }) => (isOneSite ? pathIn(source.base, path) : path))
  outputPaths.claim(locale === undefined ? source.path : source.origin, places, (index) =>
    outputs[index].labels!.join(' in '),
  )
}

/** Readies a document that may make several pages. */
export function shareAmong(site: Site, document: Document, outputs: Output[]): void {
  if (outputs.length === 1 && !outputs[0].labels) return
  // A syntax error is the file's, and not that of each of its pages.
  site.kept.get(document, 'compiles', [], () => templateOf(site, document).compile())
  document.source.shared.copies ??= site.isolation.copiesFor('file')
}

/** A document's outputs before `paginate`, `permalink` and locales: its own, or one for each item of `expand`. A draft has none. */
export function outputsOf(site: Site, document: Document): Output[] {
  const { unpublished, kept } = site
  const [published, all] = kept.get(document, 'outputs', [], () => {
    const outputs = expandedOutputs(document, ownOutput(site, document))
    return [unpublished?.withoutDrafts(document, outputs) ?? outputs, outputs]
  })
  unpublished?.note(document, published.length, all.length)
  return published
}
