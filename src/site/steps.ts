// The way of a page. Each step is a file beside this one.
import { readDocument } from './document.js'
import { draftOf } from './draft.js'
import { nameOf, outputsOf } from './outputs.js'
import { renderDraft } from './render.js'
import type { Site } from './site.js'
import type { Draft, Failure, Page, Source } from './stages.js'

/** The pages of one source, each made when it is asked for. It throws for a fault that spoils them all. */
export async function* pagesOf(site: Site, source: Source): AsyncGenerator<Page | Failure> {
  // 1. Its template and its own data: sidecar, front matter, what the pipe has attached, and `fileData`.
  const document = await readDocument(site, source)
  // 2. Its output paths: one, or one for each item of `expand`, in each locale.
  for (const output of await outputsOf(site, document)) {
    // 3. Its variables, layered over the global data.
    const draft = draftOf(site, document, output)
    // 4. Its text.
    yield await finish(site, draft).catch((thrown: unknown) => ({
      page: source.origin,
      output: nameOf(output, source),
      thrown,
    }))
  }
}

/** With a cache, a page for which nothing has changed skips its render. */
function finish({ memory, isolation }: Site, draft: Draft): Promise<Page> {
  const render = (): Promise<Page> => renderDraft(draft, isolation)
  return memory ? memory.recallOr(draft, render) : render()
}
