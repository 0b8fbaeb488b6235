import { sep } from 'node:path'
import type { Spot } from '../compiler/spots.js'
import type { Environment } from '../engine/environment.js'
import { isInside } from '../engine/file-loaders.js'
import type { Lookup } from '../engine/observer.js'
import { excerptOf } from '../errors/excerpt.js'
import { TemplateError } from '../errors/template-error.js'
import type { ValueUse } from '../runtime/program.js'
import { byPlace, Log, type Entry } from './log.js'
import type { Check, Checked, CheckFor, Finding, Rule, Story, Warning } from './rule.js'
import { RULES } from './rules/index.js'
import { levelOf, type WarningsOption } from './settings.js'

/** A finding, with the rule that made it and the file that it lies in. */
export interface Found {
  rule: Rule
  finding: Finding
  file: { path: string; source: string }
}

/** What holds for a template in a whole build. */
export interface Facts {
  /** It belongs to an installed package, and is not the user's to mend. */
  isInstalled: boolean
  mayIgnore: boolean
  /** What is wrong with it whatever page uses it. */
  faults?: Found[]
  /** The templates that rules have looked for while they checked it. */
  probes: Lookup[]
}

const MODULES = `${sep}node_modules${sep}`
const IGNORE = /njk-ignore(?![\w-])([\w\s,-]*?)(?=\s*-?(?:[^\w\s,-]|$))/

/** `{# njk-ignore #}` silences its own line and the next. */
function isIgnored({ rule, finding: { at }, file: { source } }: Found): boolean {
  return source
    .split('\n', at.lineno + 1)
    .slice(Math.max(at.lineno - 1, 0))
    .flatMap((line) => line.split(/(?=njk-ignore)/))
    .some((part) => {
      const names = IGNORE.exec(part)?.[1]
        .split(/[\s,]+/)
        .filter(Boolean)
      return names !== undefined && (names.length === 0 || names.includes(rule.name))
    })
}

/** A check must never fail a build, whatever a user's getter or proxy throws at it. */
export function safely<Subject, Detail, Result>(
  check: (subject: Subject, detail: Detail) => Result,
  subject: Subject,
  detail: Detail,
): Result | undefined {
  try {
    return check(subject, detail)
  } catch {
    return undefined
  }
}

export interface OfRule<Kind> {
  rule: Rule
  check: Kind
}

type ByUse<Kind> = Partial<Record<ValueUse, OfRule<Kind>[]>>

function byUse<Kind>(rules: Rule[], kind: 'sights' | 'blanks'): ByUse<Kind> {
  const checks: ByUse<Kind> = {}
  for (const rule of rules)
    for (const [use, check] of Object.entries(rule[kind] ?? {}))
      (checks[use as ValueUse] ??= []).push({ rule, check: check as Kind })
  return checks
}

/** The warnings of one stream. */
export class Checker {
  readonly log = new Log()
  readonly rules: Rule[]
  readonly pageRules: Rule[]
  readonly sights: ByUse<Check>
  private readonly templateRules: Rule[]
  private readonly blanks: ByUse<CheckFor>
  private readonly blanksBySpot = new WeakMap<Spot, OfRule<Check>[]>()
  private readonly entries = new WeakMap<Finding, Entry>()
  private readonly facts = new WeakMap<object, Facts>()

  private constructor(private readonly option: WarningsOption | null | undefined) {
    this.rules = RULES.filter(({ name }) => levelOf(option, name) !== 'off')
    this.templateRules = this.rules.filter(({ template }) => template)
    this.pageRules = this.rules.filter(({ page }) => page)
    this.sights = byUse(this.rules, 'sights')
    this.blanks = byUse(this.rules, 'blanks')
  }

  /** Undefined if all rules are off. */
  static for(option: WarningsOption | null | undefined): Checker | undefined {
    const checker = new Checker(option)
    return checker.rules.length > 0 ? checker : undefined
  }

  /** Makes an environment's templates report to a page's inspection. */
  watch(env: Environment): void {
    env.isWatched = true
  }

  /** The checks of an undefined value at a place. Most places have none. */
  blanksAt(spot: Spot<ValueUse>, template: Checked): OfRule<Check>[] {
    let checks = this.blanksBySpot.get(spot)
    if (checks === undefined) {
      this.blanksBySpot.set(spot, (checks = []))
      for (const { rule, check: checkFor } of this.blanks[spot.use] ?? []) {
        const check = safely(checkFor, spot, template)
        if (check) checks.push({ rule, check })
      }
    }
    return checks
  }

  factsOf(file: { path: string | undefined; source: string }): Facts {
    let facts = this.facts.get(file)
    if (facts === undefined) {
      facts = {
        isInstalled: !!file.path?.includes(MODULES),
        mayIgnore: file.source.includes('njk-ignore'),
        probes: [],
      }
      this.facts.set(file, facts)
    }
    return facts
  }

  /** A whole site may lie in node_modules, and then its own templates do not count. */
  isForeign(file: Checked, base: string): boolean {
    return (
      this.factsOf(file).isInstalled &&
      !(isInside(base, file.path) && !file.path.slice(base.length).includes(MODULES))
    )
  }

  /** Checks a template, which the first page to use it does for all. */
  faultsOf(file: Checked, story: Story): Found[] {
    const faults: Found[] = (this.factsOf(file).faults = [])
    for (const rule of this.templateRules)
      for (const finding of safely(rule.template!, file, story) ?? []) faults.push({ rule, finding, file })
    return faults
  }

  /** The warnings of a file that passes through unrendered. */
  checkFile(bytes: Buffer, path: string): Warning[] {
    for (const rule of this.rules) {
      const finding = rule.file && safely(rule.file, bytes, path)
      if (finding) return this.deliver(this.entriesOf([{ rule, finding, file: { path, source: '' } }]), path)
    }
    return []
  }

  /** One entry for each place, in the order of the source. */
  entriesOf(found: Found[]): Entry[] {
    const winners = new Map<string, Found>()
    for (const one of found) {
      const { place } = this.entryOf(one)
      const other = winners.get(place)
      if (!other || RULES.indexOf(one.rule) < RULES.indexOf(other.rule)) winners.set(place, one)
    }
    return [...winners.values()]
      .filter((one) => !(this.factsOf(one.file).mayIgnore && isIgnored(one)))
      .map((one) => this.entryOf(one))
      .sort(byPlace)
  }

  /** Many pages have a layout's finding. Files with the same text may share it too. */
  private entryOf({ rule, finding, file: { path, source } }: Found): Entry {
    const known = this.entries.get(finding)
    if (known?.warning.fileName === path) return known
    const lineNumber = finding.at.lineno + 1
    const column = finding.at.colno + 1
    const entry = {
      place: `${path}:${lineNumber}:${column}`,
      warning: { rule: rule.name, message: finding.message, fileName: path, lineNumber, column },
      excerpt: () => (source ? excerptOf(source, lineNumber, column) : undefined),
    }
    this.entries.set(finding, entry)
    return entry
  }

  /** Logs a page's warnings and gives them. The first that counts as an error is thrown instead. */
  deliver(entries: Entry[], page: string): Warning[] {
    const failing = entries.find(({ warning }) => levelOf(this.option, warning.rule) === 'error')
    for (const entry of entries) if (entry !== failing) this.log.add(entry, page)
    if (failing === undefined) return entries.map(({ warning }) => ({ ...warning }))
    const { rule, message, fileName, lineNumber, column } = failing.warning
    const error = new TemplateError(`${rule}: ${message}`, lineNumber, column)
    error.excerpt = failing.excerpt()
    throw error.placeIn({ path: fileName })
  }
}
