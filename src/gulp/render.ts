import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { PageCache } from '../dependencies/cache.js'
import { isAsset } from '../site/assets.js'
import { openSite, type Site } from '../site/site.js'
import type { Failure, Page } from '../site/stages.js'
import { heldPagesOf, pagesOf } from '../site/steps.js'
import { resultOf } from '../site/user-options.js'
import { Reporter } from '../warnings/reporter.js'
import { ChangedOnly } from './changed-only.js'
import { validateRenderOptions } from './option-rules.js'
import { isMapWanted } from './maps.js'
import type { RenderOptions } from './options.js'
import { OtherFiles } from './other-files.js'
import { PageStream } from './page-stream.js'
import { environmentFor } from '../site/environment.js'
import { PageFiles, pathsOf, sourceOf } from './vinyl.js'

/** A gulp transform that renders each file as a Nunjucks template. */
export function render(options: RenderOptions = {}): Transform {
  validateRenderOptions(options)
  const env = environmentFor(options)
  const managed = resultOf('manageEnv', options.manageEnv?.(env))
  const changedOnly = options.changedOnly ? new ChangedOnly(options.cache as PageCache) : undefined
  const reporter = Reporter.for(options.warnings)
  const files = new PageFiles()
  let site: Site | undefined
  let others: OtherFiles | undefined

  function fileOf(page: Page): Vinyl {
    const file = files.fileOf(page)
    if (changedOnly) changedOnly.noteSent(page, file)
    else if (page.record) page.record.delivery = undefined
    return file
  }

  /** Undefined for a page that is held back. */
  function outcomeOf(page: Page | Failure): Vinyl | Failure | undefined {
    if ('thrown' in page) return page
    return changedOnly?.holdsBack(page) ? undefined : fileOf(page)
  }

  return new PageStream({
    async prepare() {
      await managed
      site = await openSite(options, env, reporter)
      others = new OtherFiles(site)
    },
    async *each(file, text) {
      env.isMapped ||= isMapWanted(file)
      for (const page of await pagesOf(site!, sourceOf(file, text))) {
        const outcome = outcomeOf(await page)
        if (outcome) yield outcome
      }
    },
    isAsset: (file) => isAsset(site!, pathsOf(file), file.contents),
    other: (file) => others!.take(file, changedOnly?.isBlocked(file)),
    async *last(_hasFailed, atRest) {
      for await (const batch of heldPagesOf(site!)) {
        for (const page of batch) {
          const outcome = outcomeOf(page)
          if (outcome) yield outcome
        }
      }
      yield* others!.rest()
      for (const due of (await changedOnly?.finish(atRest)) ?? []) yield 'thrown' in due ? due : fileOf(due)
      site!.unpublished?.report()
      site!.locales?.report()
      yield* site!.build?.judge() ?? []
    },
    close() {
      site?.memory?.close()
      changedOnly?.close()
    },
    ...changedOnly?.listeners,
    reporter,
    keepGoing: options.keepGoing,
  })
}
