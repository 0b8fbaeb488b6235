import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { PageCache } from '../dependencies/cache.js'
import { openSite, type Site } from '../site/site.js'
import type { Failure, Page } from '../site/stages.js'
import { heldPagesOf, pagesOf } from '../site/steps.js'
import { resultOf } from '../site/user-options.js'
import { ChangedOnly } from './changed-only.js'
import { checkOptions } from './check-options.js'
import type { RenderOptions } from './options.js'
import { PageStream } from './page-stream.js'
import { environmentFor } from '../site/environment.js'
import { PageFiles, sourceOf } from './vinyl.js'

/** A gulp transform that renders each file as a Nunjucks template. */
export function render(options: RenderOptions = {}): Transform {
  checkOptions(options)
  const env = environmentFor(options)
  const managed = resultOf('manageEnv', options.manageEnv?.(env))
  const changedOnly = options.changedOnly ? new ChangedOnly(options.cache as PageCache) : undefined
  const files = new PageFiles()
  let site: Site | undefined

  function fileOf(page: Page): Vinyl {
    const file = files.fileOf(page)
    if (changedOnly) changedOnly.noteSent(page, file)
    else if (page.record) page.record.delivery = undefined
    return file
  }

  async function* filesOf(pages: AsyncIterable<Page | Failure>): AsyncGenerator<Vinyl | Failure> {
    for await (const page of pages) {
      if ('thrown' in page) yield page
      else if (!changedOnly?.holdsBack(page)) yield fileOf(page)
    }
  }

  return new PageStream({
    async prepare() {
      await managed
      site = await openSite(options, env)
    },
    each: (file, text) => filesOf(pagesOf(site!, sourceOf(file, text))),
    async *last() {
      yield* filesOf(heldPagesOf(site!))
      for (const page of (await changedOnly?.stillDue()) ?? []) yield fileOf(page)
      site!.locales?.report()
    },
    close: () => site?.memory?.close(),
    onDelivered: changedOnly && (() => changedOnly.complete()),
    keepGoing: options.keepGoing,
  })
}
