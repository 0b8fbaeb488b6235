// The stage after the last page.
import { searchPathsOf } from '../../engine/not-found.js'
import type { TemplateError } from '../../errors/template-error.js'
import { safely, type Reporter } from '../reporter.js'
import type { Entry } from '../log.js'
import type { WholeBuild } from '../rule.js'
import type { FinishedPage } from '../site-facts.js'
import { isIdleKey } from '../rules/unused-key.js'
import { BuildNames, type Data } from './names.js'
import { Unseen } from './unseen.js'

/** What one page adds to the names of a build. It never changes, so a later build can take it again. */
export interface Share extends Pick<
  FinishedPage,
  'name' | 'base' | 'templates' | 'data' | 'files' | 'hasDataFromCode'
> {
  told: readonly string[]
}

export class Build {
  private readonly buildNames = new BuildNames(isIdleKey)
  private readonly bases = new Set<string>()
  private hasDataFromCode = false
  private readonly files = new Set<string>()

  /** `common` is the data of all pages. A share leaves that out, so that it outlasts a change there. */
  constructor(
    readonly reporter: Reporter,
    readonly actingKeys: WholeBuild['actingKeys'] = [],
    readonly common: readonly Data[] = [],
  ) {}

  /** What is wrong with a page that its render cannot show. */
  faultsOf(page: FinishedPage): Entry[] {
    const faults = this.reporter.rules.flatMap(({ name, finishedPage, keyResult }) => {
      const findings = (finishedPage && safely(finishedPage, page, this.actingKeys)) ?? []
      for (const result of keyResult ? page.keyResults : []) {
        const message = keyResult!(result, page)
        if (message) findings.push({ place: page.placeOfKey(result.key), message })
      }
      return findings.flatMap(({ message, place }) => this.reporter.entriesAt(name, message, place))
    })
    return faults.filter(({ place }, index) => faults.findIndex((one) => one.place === place) === index)
  }

  shareOf({ name, base, templates, data, files, hasDataFromCode }: FinishedPage, faults: Entry[]): Share {
    // That a value is empty does not say why.
    const told = faults.flatMap(({ warning }) => (warning.rule === 'empty-value' ? [] : warning.message))
    return { name, base, templates, data, files, hasDataFromCode, told }
  }

  add({ name, base, templates, data, files, hasDataFromCode, told }: Share): void {
    this.hasDataFromCode ||= hasDataFromCode
    this.bases.add(base)
    for (const path of files) this.files.add(path)
    const add = (): true => (this.buildNames.addPage(name, templates, data, told), true)
    if (!safely(add, undefined, undefined)) this.buildNames.isPartial = true
  }

  /** Logs the warnings of the whole build, and gives those that count as errors. */
  judge(): { page: string; thrown: TemplateError; isLate: true }[] {
    const { reporter, buildNames, actingKeys, hasDataFromCode } = this
    if (buildNames.isPartial) return []
    const environments = [...reporter.environments]
    const templates = environments.flatMap(({ loaders }) => loaders.flatMap(searchPathsOf))
    const unseen = new Unseen({ pages: this.bases, templates }, buildNames.templates, this.files)
    const globals = environments.map((env) => ({ values: env.globals, origin: () => 'the globals' }))
    safely((data) => buildNames.addPage('', [], data, []), globals, undefined)
    const whole: WholeBuild = { buildNames, unseen, actingKeys, hasDataFromCode }
    const places = new Set<string>()
    return reporter.rules
      .flatMap((rule) =>
        (rule.build ? (safely(rule.build, whole, undefined) ?? []) : []).map((verdict) => ({
          rule,
          ...verdict,
        })),
      )
      .flatMap(({ rule, place, message, pages, explains }) =>
        reporter.entriesAt(rule.name, message, place).flatMap((entry) => {
          if (places.size === places.add(entry.place).size) return []
          if (explains) reporter.log.retract(explains, pages)
          const thrown = reporter.deliverLate(entry, pages)
          return thrown ? [{ page: pages.toSorted()[0], thrown, isLate: true as const }] : []
        }),
      )
      .sort((a, b) => a.thrown.message.localeCompare(b.thrown.message, 'en'))
  }
}
