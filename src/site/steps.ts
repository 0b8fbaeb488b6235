// The way of a page. Each step keeps its result with what it was made from, so an unchanged page passes through them all
// as the same objects, and a first build is the one in which everything has changed.
import type { PageRecord } from '../dependencies/cache.js'
import type { Steps } from '../runtime/program.js'
import { withCallbacks } from './documents/callbacks.js'
import { documentOf } from './documents/document.js'
import { jobOf } from './render/job.js'
import { nameOf, outputsOf } from './outputs/outputs.js'
import { place } from './places/place.js'
import { renderPage, sourcesOf } from './render/render.js'
import type { Site } from './site.js'
import type { Document, Failure, Job, Output, Page, Planned, Source } from './stages.js'
import { withWarnings } from './warn/warn.js'

/** Rendering many pages and then writing them is faster than taking turns. */
const BATCH_SIZE = 1000

/** What has become of some sources. A step yields a promise only if it has to wait, and gets its value back. */
export type Made<File> = Generator<File | Failure | PromiseLike<unknown>, void, unknown>

/** Takes a source. With `pages` or `localeFiles` it waits until all have come, and otherwise it can be made alone. */
export function take(site: Site, source: Source): Source[] {
  if (site.folderData?.isOwnFile(source.origin)) return []
  site.records?.noteSource(source)
  if (!site.held) return [source]
  if (site.options.sidecar) site.sidecars.claim(source.origin)
  site.held.push(source)
  return []
}

/** Makes the pages of some sources. `fileOf` gives what is yielded for each, or nothing to hold it back. */
export function* pagesOf<File>(
  site: Site,
  sources: Source[],
  fileOf: (page: Page) => File | undefined,
): Made<File> {
  if (site.held) site.locales?.noteCommonFiles(sources)
  const planned: Planned[] = []
  for (const source of sources) {
    try {
      // 1. Its own data: folder data, sidecar, front matter, what the pipe has attached, and `fileData`.
      const document = yield* withCallbacks(site, documentOf(site, source))
      // 2. Its outputs: one, or one for each item of `expand`. A draft has none.
      const outputs = outputsOf(site, document)
      if (outputs.length > 0) planned.push({ document, outputs })
    } catch (thrown) {
      site.unpublished?.noteIndex(source)
      yield { page: source.origin, thrown }
    }
  }
  // 3. Their places: locales, the list of pages, `paginate`, `computed` and `permalink`.
  const { placed, failures } = yield* place(site, planned)
  yield* failures

  const batch: (Page | Failure)[] = []
  for (const { document, outputs } of placed) {
    for (const output of outputs) {
      const page = yield* pageAt(site, document, output)
      if (batch.push(page) === BATCH_SIZE || !site.held || 'thrown' in page) yield* flush(batch, fileOf)
    }
  }
  yield* flush(batch, fileOf)
}

function* flush<File>(batch: (Page | Failure)[], fileOf: (page: Page) => File | undefined): Made<File> {
  for (const page of batch.splice(0)) {
    const outcome = 'thrown' in page ? page : fileOf(page)
    if (outcome) yield outcome
  }
}

function* pageAt(site: Site, document: Document, output: Output): Steps<Page | Failure> {
  const { kept, env, records, build } = site
  const record = records?.recordFor(document.source, output)
  try {
    // 4. Its text: its template, then Markdown, then its layout, then its addresses.
    const page = yield* kept.of(output, 'page', [output.editions, env.isMapped], () =>
      rendered(site, jobOf(site, document, output), record),
    )
    if (record) (page.record = record).read = page
    if (record && page.isVolatile) record.delivery = undefined
    // 5. Its warnings.
    return withWarnings(page, build)
  } catch (thrown) {
    return { page: document.source.origin, output: nameOf(output, document.source), thrown }
  }
}

function* rendered({ reporter, build }: Site, job: Job, record: PageRecord | undefined): Steps<Page> {
  try {
    return yield* renderPage(job, reporter, build)
  } catch (thrown) {
    // A page that fails still counts among the dependents of what it read.
    if (record) Object.assign(record, { read: sourcesOf(job), delivery: undefined })
    throw thrown
  }
}
