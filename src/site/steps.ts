// The way of a page. Each step is a file beside this one.
import { readDocument } from './document.js'
import { draftOf } from './draft.js'
import { inEachLocale, nameOf, outputsOf } from './outputs.js'
import { inBatches } from './pages/batches.js'
import { renderDraft } from './render.js'
import type { Site } from './site.js'
import type { Document, Failure, Output, Page, Source } from './stages.js'
import { withWarnings } from './warn.js'

/** The pages of one source, each made when it is asked for. It throws for a fault that spoils them all. */
export async function* pagesOf(site: Site, source: Source): AsyncGenerator<Page | Failure> {
  if (site.folderData?.isOwnFile(source.origin)) return
  // 1. Its template and its own data: folder data, sidecar, front matter, what the pipe has attached, and `fileData`.
  const document = await readDocument(site, source)
  // 2. Its output paths: one, or one for each item of `expand`, in each locale.
  const outputs = await outputsOf(site, document)
  if (site.held) site.held.push({ document, outputs })
  else for (const output of inEachLocale(site, document, outputs)) yield pageAt(site, document, output)
}

/** With `pages`, the sources wait in step 2 until all have come. */
export async function* heldPagesOf(site: Site): AsyncGenerator<(Page | Failure)[]> {
  if (!site.held) return
  const { placePages } = await import('./pages/place.js')
  // The rest of step 2: drafts, the list of pages, `paginate`, `permalink` and locales.
  const { placed, failures } = await placePages(site, site.held)
  yield failures
  yield* inBatches(placed, (document, output) => pageAt(site, document, output))
}

async function pageAt(site: Site, document: Document, output: Output): Promise<Page | Failure> {
  const { memory, isolation, checker } = site
  try {
    // 3. Its variables, layered over the global data.
    const draft = draftOf(site, document, output)
    // 4. Its text: its template, then Markdown, then its layout. With a cache, an unchanged page skips this.
    const render = (): Promise<Page> => renderDraft(draft, isolation, checker)
    const page = await (memory ? memory.recallOr(draft, render) : render())
    // 5. Its warnings.
    return withWarnings(page, checker)
  } catch (thrown) {
    return { page: document.source.origin, output: nameOf(output, document.source), thrown }
  }
}
