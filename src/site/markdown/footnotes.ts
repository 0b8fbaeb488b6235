// markdown-it-footnote counts from 1 in each text that it converts. Its `docId` keeps the ids of one page apart.
import { relative, sep } from 'node:path'
import type { Job } from '../stages.js'

/**
 * A page's own text keeps the plain ids, since readers link to them. `earlier` counts the texts with footnotes that
 * this render has converted. As `content`, the notes stand beside those of other pages, so they name their own.
 */
export function docIdFor(job: Job, isOwnText: boolean, earlier: number): string | undefined {
  const { document, output, isContent } = job
  const number = isOwnText ? 0 : earlier + Number(!!document.isMarkdown)
  const path = relative(document.source.base, output.path).replaceAll(sep, '/')
  const page = isContent && process.getBuiltinModule('node:crypto').hash('sha1', path).slice(0, 8)
  return [page, number].filter(Boolean).join('-') || undefined
}
