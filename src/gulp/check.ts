import { resolve, sep } from 'node:path'
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { CheckWarning } from '../check/causes.js'
import type { Output, Render } from '../check/evidence.js'
import type { CheckOptions } from '../check/options.js'
import { isNegation } from '../engine/globs.js'
import { CHECK_RULES } from '../check/rules.js'
import type { SiteCheck } from '../check/site-check.js'
import type { Failure } from '../site/stages.js'
import { Reporter } from '../warnings/reporter.js'
import { validateCheckOptions } from './option-rules.js'
import { Witness } from './changed/evidence.js'
import { followers } from './followers.js'
import { askForMaps, renderedOf } from './maps.js'
import { PageStream, type PageStreamSettings } from './page-stream.js'
import { setUpError } from './plugin-error.js'

function outputOf({ relative, history, siteBase }: Vinyl): Output {
  return {
    name: relative.replaceAll(sep, '/'),
    source: resolve(history[0]),
    siteBase: typeof siteBase === 'string' ? siteBase : undefined,
  }
}

function renderOf(file: Vinyl): Render | undefined {
  const rendered = renderedOf(file)
  return rendered && { ...rendered, warnings: Array.isArray(file.warnings) ? file.warnings : [] }
}

/** Logs the warnings, and gives those that count as errors. */
function* delivered(warnings: CheckWarning[], reporter: Reporter): Generator<Failure> {
  for (const { rule, message, place, pages } of warnings) {
    for (const entry of reporter.entriesAt(rule, message, place)) {
      const thrown = reporter.deliverLate(entry, pages)
      const via = pages.length === 1 ? 'in 1 page:' : `in ${pages.length} pages, such as`
      thrown?.chain.push({ via, fileName: pages[0] })
      if (thrown) yield { thrown, isLate: true }
    }
  }
}

/** A gulp transform that checks the finished site for dead links and broken markup. Files pass through unchanged. */
export function check(options: CheckOptions = {}): Transform {
  validateCheckOptions(options)
  const globs = [options.ignore ?? []].flat()
  if (globs.length > 0 && globs.every(isNegation))
    throw setUpError(`"ignore" needs a glob for "${globs[0]}" to take back from, such as '**'`)
  const reporter = Reporter.for(options.warnings, CHECK_RULES)
  let site: SiteCheck | undefined
  const witness = new Witness()
  const settings: PageStreamSettings = {
    async prepare() {
      if (reporter) site = new (await import('../check/site-check.js')).SiteCheck(options)
    },
    see(file) {
      if (site && file.path && !file.isDirectory())
        witness.keep(
          file,
          site.read(outputOf(file), file.isBuffer() ? file.contents : undefined, renderOf(file)),
        )
    },
    last() {
      if (!site || !reporter) return []
      const warnings = site.finish(
        witness.recall(),
        (rule, place) => reporter.entriesAt(rule, '', place).length === 0,
      )
      return delivered(warnings, reporter)
    },
    reporter,
  }
  const stream = followers.ofCheck?.(settings) ?? new PageStream(settings)
  if (reporter) {
    witness.standFor(stream)
    askForMaps(stream)
  }
  return stream
}
