// The stage after the last page.
import type { Environment } from '../../engine/environment.js'
import { searchPathsOf } from '../../engine/not-found.js'
import type { TemplateError } from '../../errors/template-error.js'
import { safely, type Checker, type OfRule } from '../checker.js'
import type { Entry } from '../log.js'
import type { Testimony, TestimonyCheck, Whole } from '../rule.js'
import { isIdleKey } from '../rules/unused-key.js'
import { Evidence } from './evidence.js'
import { Unseen } from './unseen.js'

export class Build {
  private readonly evidence = new Evidence(isIdleKey)
  private readonly bases = new Set<string>()
  private readonly environments = new Set<Environment>()
  private hasDataFromCode = false
  private readonly files = new Set<string>()
  private readonly checks: OfRule<TestimonyCheck>[]

  constructor(
    readonly checker: Checker,
    private readonly actingKeys: Whole['actingKeys'] = [],
  ) {
    this.checks = checker.rules.flatMap((rule) => {
      const check = rule.testimony?.(actingKeys)
      return check ? { rule, check } : []
    })
  }

  /** What is wrong with a page that its render cannot show. */
  faultsOf(page: Testimony): Entry[] {
    return this.checks.flatMap(({ rule, check }) =>
      (safely(check, page, undefined) ?? []).flatMap(({ message, place }) =>
        this.checker.entriesAt(rule.name, message, place),
      ),
    )
  }

  add({ name, base, env, templates, data, files, hasDataFromCode }: Testimony, faults: Entry[]): void {
    this.hasDataFromCode ||= hasDataFromCode
    this.bases.add(base)
    this.environments.add(env)
    for (const path of files) this.files.add(path)
    // That a value is empty does not say why.
    const told = faults.flatMap(({ warning }) => (warning.rule === 'empty-value' ? [] : warning.message))
    const add = (): true => (this.evidence.addPage(name, templates, data, told), true)
    if (!safely(add, undefined, undefined)) this.evidence.isPartial = true
  }

  /** Logs the warnings of the whole build, and gives those that count as errors. */
  judge(): { page: string; thrown: TemplateError; isLate: true }[] {
    const { checker, evidence, actingKeys, hasDataFromCode } = this
    if (evidence.isPartial) return []
    const environments = [...this.environments]
    const templates = environments.flatMap(({ loaders }) => loaders.flatMap(searchPathsOf))
    const unseen = new Unseen({ pages: this.bases, templates }, evidence.templates, this.files)
    const globals = environments.map((env) => ({ values: env.globals, origin: () => 'the globals' }))
    safely((data) => evidence.addPage('', [], data, []), globals, undefined)
    const whole: Whole = { evidence, unseen, actingKeys, hasDataFromCode }
    const places = new Set<string>()
    return checker.rules
      .flatMap((rule) =>
        (rule.build ? (safely(rule.build, whole, undefined) ?? []) : []).map((verdict) => ({
          rule,
          ...verdict,
        })),
      )
      .flatMap(({ rule, place, message, pages, explains }) =>
        checker.entriesAt(rule.name, message, place).flatMap((entry) => {
          if (places.size === places.add(entry.place).size) return []
          if (explains) checker.log.retract(explains, pages)
          const thrown = checker.deliverLate(entry, pages)
          return thrown ? [{ page: pages.toSorted()[0], thrown, isLate: true as const }] : []
        }),
      )
      .sort((a, b) => a.thrown.message.localeCompare(b.thrown.message, 'en'))
  }
}
