import { dirname, relative, sep } from 'node:path'
import { didYouMean } from '../../errors/suggest.js'
import type { Job } from '../stages.js'

function adviceFor(path: string, folder: string, sources: Map<string, string>): string {
  const nameOf = (source: string): string => relative(folder, source).replaceAll(sep, '/')
  const [wanted, known] = [nameOf(path), Array.from(sources.keys(), nameOf)]
  const namesake = known.find((one) => one.split('/').at(-1) === wanted.split('/').at(-1))
  const hint = namesake ? ` Did you mean "${namesake}"?` : didYouMean(wanted, known)
  return hint || ' It may be a draft, or lie outside the glob'
}

/** Warns of a link to a source that is no page. It was typed as `name`, and leads to `path`. */
export function warnOfDeadSource({ document, output, reads }: Job, name: string, path: string): void {
  const [folder, sources] = [dirname(document.source.origin), output.listing!.urlsBySource()]
  let advice: string | undefined
  reads.inspection?.reportAtText(
    'source-link',
    `"${name}" is no page of this build, so the link is dead.`,
    [name, encodeURI(name)],
    () => (advice ??= adviceFor(path, folder, sources)),
  )
}
