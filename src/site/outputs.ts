import { relative } from 'node:path'
import { expandedOutputs } from './expand.js'
import { withExtension } from './output-paths.js'
import type { Site } from './site.js'
import type { Document, Output, Source } from './stages.js'

/** What tells an output from the others of its source in an error, if there can be others. */
export function nameOf({ path, labels }: Output, { base }: Source): string | undefined {
  return labels && relative(base, path)
}

function ownPath({ options: { ext, inheritExtension } }: Site, { path }: Source): string {
  return inheritExtension ? path : withExtension(path, (ext ?? '.html').replace(/^\w+$/, '.$&'))
}

export async function outputsOf(site: Site, document: Document): Promise<Output[]> {
  const { options, locales, outputPaths, isolation } = site
  const { source } = document
  const own = { path: ownPath(site, source) }
  const pages: Output[] = (await expandedOutputs(site, document, own)) ?? [own]
  const outputs = locales ? pages.flatMap((page) => locales.outputsOf(page, source.base)) : pages
  // `dest` goes by the relative path. Without `expand`, files of several bases may well go to several places.
  const places = outputs.map(({ path }) => (options.expand ? relative(source.base, path) : path))
  outputPaths.claim(source.path, places, (index) => outputs[index].labels!.join(' in '))
  if (outputs[0] !== own) {
    // A syntax error is the file's, and not that of each of its pages.
    document.template.compile()
    document.copies ??= isolation.copiesFor('file')
  }
  return outputs
}
