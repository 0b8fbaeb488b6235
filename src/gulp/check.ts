import { resolve, sep } from 'node:path'
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import type { Output } from '../check/mistake.js'
import type { CheckOptions } from '../check/options.js'
import { CHECK_RULES } from '../check/rules.js'
import type { SiteCheck } from '../check/site-check.js'
import { Reporter } from '../warnings/reporter.js'
import { validateCheckOptions } from './option-rules.js'
import { Witness } from './evidence.js'
import { askForMaps } from './maps.js'
import { PageStream } from './page-stream.js'

function outputOf({ relative, history, dependencies, siteBase }: Vinyl): Output {
  return {
    name: relative.replaceAll(sep, '/'),
    source: resolve(history[0]),
    dependencies: Array.isArray(dependencies) ? dependencies : [],
    siteBase: typeof siteBase === 'string' ? siteBase : undefined,
  }
}

/** A gulp transform that checks the finished site for dead links and broken markup. Files pass through unchanged. */
export function check(options: CheckOptions = {}): Transform {
  validateCheckOptions(options)
  const reporter = Reporter.for(options.warnings, CHECK_RULES)
  let site: SiteCheck | undefined
  const witness = new Witness()
  const stream = new PageStream({
    async prepare() {
      if (reporter) site = new (await import('../check/site-check.js')).SiteCheck(options, reporter)
    },
    see(file) {
      if (site && file.path && !file.isDirectory())
        witness.keep(file, site.read(outputOf(file), file.isBuffer() ? file.contents : undefined))
    },
    last: () => Array.from(site?.finish(witness.recall()) ?? [], (thrown) => ({ thrown, isLate: true })),
    reporter,
  })
  if (reporter) {
    witness.standFor(stream)
    askForMaps(stream)
  }
  return stream
}
