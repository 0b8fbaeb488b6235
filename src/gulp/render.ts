import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { PageCache } from '../dependencies/cache.js'
import type { Kept } from '../dependencies/kept.js'
import { settle } from '../runtime/async/promises.js'
import { isAsset } from '../site/documents/assets.js'
import { closeSite, openSite, type Site } from '../site/site.js'
import type { Page } from '../site/stages.js'
import { pagesOf, take } from '../site/steps.js'
import { resultOf } from '../site/user-options.js'
import { Reporter } from '../warnings/reporter.js'
import { ChangedOnly } from './changed/changed-only.js'
import { followers } from './followers.js'
import { validateRenderOptions } from './option-rules.js'
import { isMapWanted } from './maps.js'
import type { RenderOptions } from './options.js'
import { OtherFiles } from './other-files.js'
import { PageStream, type PageStreamSettings } from './page-stream.js'
import { environmentFor } from '../site/environment.js'
import { PageFiles, pathsOf, sourceOf } from './vinyl.js'

/** A gulp transform that renders each file as a Nunjucks template. */
export function render(options: RenderOptions = {}): Transform {
  validateRenderOptions(options)
  const env = environmentFor(options)
  const managed = resultOf('manageEnv', options.manageEnv?.(env))
  const cache = options.cache as PageCache | undefined
  const changedOnly = options.changedOnly ? new ChangedOnly(cache!) : undefined
  const reporter = Reporter.for(options.warnings)
  const follower = cache && followers.ofRender?.(cache, options)
  const files = new PageFiles()
  let site: Site | undefined
  let kept: Kept | undefined
  let others: OtherFiles | undefined

  function fileOf(page: Page): Vinyl {
    const file = files.fileOf(page)
    if (changedOnly) changedOnly.noteSent(page, file)
    else if (page.record) page.record.delivery = undefined
    follower?.noteSent(page, file)
    return file
  }

  function outcomeOf(page: Page): Vinyl | undefined {
    follower?.noteMade(page)
    return changedOnly?.holdsBack(page) ? undefined : fileOf(page)
  }

  const settings: PageStreamSettings = {
    async prepare() {
      await managed
      kept = cache?.open()
      site = await openSite(options, env, reporter, kept)
      others = new OtherFiles(site)
    },
    each(file, text) {
      env.isMapped ||= isMapWanted(file) || !!follower?.wantsMaps
      const sources = take(site!, sourceOf(file, text))
      return sources.length > 0 ? pagesOf(site!, sources, outcomeOf) : []
    },
    isAsset: (file) => isAsset(site!, pathsOf(file), file.contents),
    other: (file) => others!.take(file, changedOnly?.isBlocked(file)),
    *last(_hasFailed, atRest) {
      if (site!.held) yield* pagesOf(site!, site!.held, outcomeOf)
      yield* others!.rest()
      for (const due of yield* settle(changedOnly?.finish(atRest) ?? []))
        yield 'thrown' in due ? due : fileOf(due)
      site!.unpublished?.report()
      site!.locales?.report()
      yield* site!.build?.judge() ?? []
    },
    close() {
      if (site) closeSite(site)
      if (kept) cache!.close(kept)
      kept = undefined
      changedOnly?.close()
    },
    ...changedOnly?.listeners,
    reporter,
    keepGoing: options.keepGoing,
  }
  return new PageStream(follower?.around(settings) ?? settings)
}
