// The way of a page. Each step is a file beside this one.
import { withComputed } from './computed.js'
import { addFileData, readDocument } from './document.js'
import { jobOf } from './job.js'
import { expandedOutputs } from './expand.js'
import { nameOf, ownOutput, settle } from './outputs.js'
import { inBatches } from './pages/batches.js'
import { renderJob } from './render.js'
import type { Site } from './site.js'
import type { Document, Failure, Planned, Output, Page, Source } from './stages.js'
import { withWarnings } from './warn.js'

/** Pages that are each made when they are asked for. */
type Pages = Iterable<Promise<Page | Failure> | Failure>

/** The pages of one source. It throws for a fault that spoils them all. */
export async function pagesOf(site: Site, source: Source): Promise<Pages> {
  if (site.folderData?.isOwnFile(source.origin)) return []
  if (!site.held) return unlistedPagesOf(site, [await outputsOf(site, source)])
  if (site.options.sidecar) site.sidecars.claim(source.origin)
  site.held.push(source)
  return []
}

async function outputsOf(site: Site, source: Source): Promise<Planned> {
  try {
    // 1. Its template and its own data: folder data, sidecar, front matter, what the pipe has attached, and `fileData`.
    const document = readDocument(site, source)
    const own = ownOutput(site, document)
    if (site.options.fileData) await addFileData(site, document, own)
    // 2. Its output paths: one, or one for each item of `expand`, in each locale. A draft has none.
    const outputs = site.options.expand ? await expandedOutputs(site, document, own) : [own]
    return { document, outputs: site.unpublished?.published(document, outputs) ?? outputs }
  } catch (thrown) {
    site.unpublished?.noteIndex(source)
    throw thrown
  }
}

function* unlistedPagesOf(site: Site, held: Planned[]): Pages {
  for (const placed of site.locales?.inEachLocale(held) ?? held) {
    const { document, outputs } = placed
    try {
      settle(site, placed)
    } catch (thrown) {
      yield { page: document.source.origin, thrown }
      continue
    }
    for (const output of outputs) yield pageAt(site, document, output)
  }
}

/** With `pages` or `localeFiles`, the sources wait until all have come. */
export async function* heldPagesOf(site: Site): AsyncGenerator<(Page | Failure)[]> {
  if (!site.held) return
  site.locales?.noteCommonFiles(site.held)
  const held: Planned[] = []
  for (const source of site.held) {
    try {
      const one = await outputsOf(site, source)
      if (one.outputs.length > 0) held.push(one)
    } catch (thrown) {
      yield [{ page: source.origin, thrown }]
    }
  }
  if (!site.options.pages) {
    for (const page of unlistedPagesOf(site, held)) yield [await page]
    return
  }
  const { placePages } = await import('./pages/place.js')
  // The rest of step 2: the list of pages, `paginate`, `computed`, `permalink` and locales.
  const { placed, failures } = await placePages(site, held)
  yield failures
  yield* inBatches(placed, (document, output) => pageAt(site, document, output))
}

async function pageAt(site: Site, document: Document, given: Output): Promise<Page | Failure> {
  const { memory, isolation, reporter, options } = site
  try {
    // 3. Its variables, layered over the global data.
    const output = options.computed && !options.pages ? await withComputed(site, document, given) : given
    const job = jobOf(site, document, output)
    // 4. Its text: its template, then Markdown, then its layout, then its addresses. With a cache, an unchanged page skips this.
    const render = (): Promise<Page> => renderJob(job, isolation, reporter)
    const page = await (memory ? memory.recallOr(job, render) : render())
    // 5. Its warnings.
    return withWarnings(page, site.build, job)
  } catch (thrown) {
    return { page: document.source.origin, output: nameOf(given, document.source), thrown }
  }
}
