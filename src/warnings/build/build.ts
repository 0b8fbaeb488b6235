// The stage after the last page.
import type { Environment } from '../../engine/environment.js'
import { searchPathsOf } from '../../engine/not-found.js'
import type { TemplateError } from '../../errors/template-error.js'
import { safely, type Reporter, type OfRule } from '../reporter.js'
import type { Entry } from '../log.js'
import type { FinishedPage, FinishedPageCheck, WholeBuild } from '../rule.js'
import { isIdleKey } from '../rules/unused-key.js'
import { BuildNames } from './names.js'
import { Unseen } from './unseen.js'

export class Build {
  private readonly buildNames = new BuildNames(isIdleKey)
  private readonly bases = new Set<string>()
  private readonly environments = new Set<Environment>()
  private hasDataFromCode = false
  private readonly files = new Set<string>()
  private readonly checks: OfRule<FinishedPageCheck>[]

  constructor(
    readonly reporter: Reporter,
    private readonly actingKeys: WholeBuild['actingKeys'] = [],
  ) {
    this.checks = reporter.rules.flatMap((rule) => {
      const check = rule.finishedPage?.(actingKeys)
      return check ? { rule, check } : []
    })
  }

  /** What is wrong with a page that its render cannot show. */
  faultsOf(page: FinishedPage): Entry[] {
    return this.checks.flatMap(({ rule, check }) =>
      (safely(check, page, undefined) ?? []).flatMap(({ message, place }) =>
        this.reporter.entriesAt(rule.name, message, place),
      ),
    )
  }

  add({ name, base, env, templates, data, files, hasDataFromCode }: FinishedPage, faults: Entry[]): void {
    this.hasDataFromCode ||= hasDataFromCode
    this.bases.add(base)
    this.environments.add(env)
    for (const path of files) this.files.add(path)
    // That a value is empty does not say why.
    const told = faults.flatMap(({ warning }) => (warning.rule === 'empty-value' ? [] : warning.message))
    const add = (): true => (this.buildNames.addPage(name, templates, data, told), true)
    if (!safely(add, undefined, undefined)) this.buildNames.isPartial = true
  }

  /** Logs the warnings of the whole build, and gives those that count as errors. */
  judge(): { page: string; thrown: TemplateError; isLate: true }[] {
    const { reporter, buildNames, actingKeys, hasDataFromCode } = this
    if (buildNames.isPartial) return []
    const environments = [...this.environments]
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
