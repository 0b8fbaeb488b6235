// The stage after the last page.
import { searchPathsOf } from '../../engine/not-found.js'
import type { TemplateError } from '../../errors/template-error.js'
import type { Entry } from '../log.js'
import type { Reporter } from '../reporter.js'
import type { WholeBuild } from '../rule.js'
import type { Data, FinishedPage } from '../site-facts.js'
import { safely } from '../values.js'
import { KeyLearner } from './data-keys.js'
import { BuildNames, type Share } from './names.js'
import { Unseen } from './unseen.js'

export type { Share } from './names.js'

export class Build {
  private readonly shares: Share[] = []
  private readonly learner = new KeyLearner()
  private readonly commonKeys: Share['data']
  private readonly pageRules: Reporter['rules']

  /** `common` is the data of all pages. A share leaves that out, so that it outlasts a change there. */
  constructor(
    readonly reporter: Reporter,
    readonly actingKeys: WholeBuild['actingKeys'] = [],
    private readonly common: readonly Data[] = [],
  ) {
    this.commonKeys = this.learn(common, true)
    this.pageRules = reporter.rules.filter(({ finishedPage, keyResult }) => finishedPage || keyResult)
  }

  /** What is wrong with a page that its render cannot show. */
  faultsOf(page: FinishedPage): Entry[] {
    const faults = this.pageRules.flatMap(({ name, finishedPage, keyResult }) => {
      const findings = (finishedPage && safely(finishedPage, page, this.actingKeys)) ?? []
      for (const result of keyResult ? page.keyResults : []) {
        const finding = keyResult!(result, page)
        if (finding) findings.push({ ...finding, place: page.placeOfKey(result.key) })
      }
      return findings.flatMap(({ message, place, names }) =>
        this.reporter.entriesAt(name, message, place, names),
      )
    })
    const places = new Set<string>()
    return faults.filter(({ place }) => places.size < places.add(place).size)
  }

  private learn(data: readonly Data[], isCommon: boolean): Share['data'] {
    return data.map((one) => ({ keys: this.learner.keysOf(one, isCommon), origin: one.origin }))
  }

  shareOf({ name, base, templates, data, files, hasDataFromCode }: FinishedPage, faults: Entry[]): Share {
    const own = data.filter(({ keys, values }) => !keys && !this.common.some((one) => one.values === values))
    const told = faults.flatMap(({ names }) => names ?? [])
    return { name, base, templates, data: this.learn(own, false), files, hasDataFromCode, told }
  }

  add(share: Share): void {
    this.shares.push(share)
  }

  /** Logs the warnings of the whole build, and gives those that count as errors. */
  judge(): { page: string; thrown: TemplateError; isLate: true }[] {
    const { reporter, shares, actingKeys } = this
    const environments = [...reporter.environments]
    const globals = environments.map((env) => ({ values: env.globals, origin: () => 'the globals' }))
    const buildNames = new BuildNames(shares, [...this.commonKeys, ...this.learn(globals, true)])
    if (buildNames.isPartial || shares.length === 0) return []
    const folders = environments.flatMap(({ loaders }) => loaders.flatMap(searchPathsOf))
    const unseen = new Unseen(shares, folders, buildNames.templates)
    const whole = {
      buildNames,
      unseen,
      actingKeys,
      hasDataFromCode: shares.some((one) => one.hasDataFromCode),
    }
    const places = new Set<string>()
    return reporter.rules
      .flatMap(({ name, build }) =>
        ((build && safely(build, whole)) ?? []).flatMap(({ place, message, pages, explains }) =>
          reporter.entriesAt(name, message, place).flatMap((entry) => {
            if (places.size === places.add(entry.place).size) return []
            if (explains) reporter.log.retract(explains, pages)
            const thrown = reporter.deliverLate(entry, pages)
            return thrown ? [{ page: pages.toSorted()[0], thrown, isLate: true as const }] : []
          }),
        ),
      )
      .sort((a, b) => a.thrown.message.localeCompare(b.thrown.message, 'en'))
  }
}
