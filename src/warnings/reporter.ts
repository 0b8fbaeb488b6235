import { sep } from 'node:path'
import type { Spot } from '../compiler/spots.js'
import type { Environment } from '../engine/environment.js'
import { isInside } from '../engine/file-loaders.js'
import type { Lookup, Observed } from '../engine/observer.js'
import { excerptOf } from '../errors/excerpt.js'
import { TemplateError } from '../errors/template-error.js'
import type { ValueUse } from '../runtime/program.js'
import type { Summary } from './build/names.js'
import { isIgnored } from './ignore.js'
import { byPlace, fullMessageOf, Log, type Entry } from './log.js'
import { isWrittenOut } from './origin.js'
import type {
  Check,
  CompiledTemplate,
  CheckFor,
  Finding,
  Rule,
  SeenValue,
  RenderFacts,
  Warning,
} from './rule.js'
import { RULES } from './rules/index.js'
import { levelOf, type WarningsOption } from './settings.js'

/** A finding, with the rule that made it and the file that it lies in. */
export interface Found {
  rule: Rule
  finding: Finding
  file: { path: string; source: string }
}

/** What holds for a template in a whole build. */
export interface TemplateNotes {
  reporter: Reporter
  /** It belongs to an installed package, and is not the user's to mend. */
  isInstalled: boolean
  /** The checks of an undefined value, at each place that has had one. */
  blanks: Map<Spot, OfRule<Check>[]> | undefined
  /** What is wrong with it whatever page uses it. */
  faults: Found[] | undefined
  /** The templates that rules have looked for while they checked it. */
  probes: Lookup[]
  summary: Summary | undefined
}

const MODULES = `${sep}node_modules${sep}`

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

type WholeCheck = NonNullable<Rule['template']>

/** Adds what some rules find in a whole template to `found`. */
export function applyAll(
  checks: OfRule<WholeCheck>[],
  file: CompiledTemplate,
  facts: RenderFacts,
  found: Found[],
): Found[] {
  for (let i = 0; i < checks.length; i++) {
    const findings = safely(checks[i].check, file, facts) ?? []
    for (let k = 0; k < findings.length; k++)
      found.push({ rule: checks[i].rule, finding: findings[k], file: findings[k].template ?? file })
  }
  return found
}

const having = (rules: Rule[], kind: 'template' | 'page'): OfRule<WholeCheck>[] =>
  rules.filter((rule) => rule[kind]).map((rule) => ({ rule, check: rule[kind]! }))

type ByUse<Kind> = Partial<Record<ValueUse, OfRule<Kind>[]>>

function byUse<Kind>(rules: Rule[], kind: 'values' | 'blanks'): ByUse<Kind> {
  const checks: ByUse<Kind> = {}
  for (const rule of rules)
    for (const [use, check] of Object.entries(rule[kind] ?? {}))
      (checks[use as ValueUse] ??= []).push({ rule, check: check as Kind })
  return checks
}

/** The warnings of one stream. */
export class Reporter {
  readonly log = new Log()
  readonly rules: Rule[]
  readonly environments = new Set<Environment>()
  readonly includeRules: Rule[]
  readonly outputRules: Rule[]
  readonly pageRules: OfRule<WholeCheck>[]
  readonly values: ByUse<Check>
  readonly templateRules: OfRule<WholeCheck>[]
  private readonly blanks: ByUse<CheckFor>
  private readonly entries = new WeakMap<Finding, Entry>()
  /** The names of the rules whose warnings count as errors. */
  private readonly errors: string[]

  private constructor(option: WarningsOption | null | undefined, known: Rule[]) {
    this.rules = known.filter((rule) => levelOf(option, rule) !== 'off')
    this.errors = known.filter((rule) => levelOf(option, rule) === 'error').map(({ name }) => name)
    this.templateRules = having(this.rules, 'template')
    this.includeRules = this.rules.filter(({ include }) => include)
    this.outputRules = this.rules.filter(({ output }) => output)
    this.pageRules = having(this.rules, 'page')
    this.values = byUse(this.rules, 'values')
    this.blanks = byUse(this.rules, 'blanks')
  }

  /** Undefined if all rules are off. */
  static for(option: WarningsOption | null | undefined, known = RULES): Reporter | undefined {
    const reporter = new Reporter(option, known)
    return reporter.rules.length > 0 ? reporter : undefined
  }

  get hasErrors(): boolean {
    return this.errors.length > 0
  }

  ruleNamed(name: string): Rule | undefined {
    return this.rules.find((rule) => rule.name === name)
  }

  /** The entry for what a step of the site has found, unless its rule is off. The place counts from 1. */
  entriesAt(name: string, message: string, place: Found['file'] & { line: number; column: number }): Entry[] {
    const rule = this.ruleNamed(name)
    const at = { lineno: place.line - 1, colno: place.column - 1 }
    return rule ? this.entriesOf([{ rule, finding: { at, message }, file: place }]) : []
  }

  /** Makes an environment's templates report to a page's inspection. */
  watch(env: Environment): void {
    env.isWatched = true
    this.environments.add(env)
  }

  /** The checks of an undefined value at a place. Most places have none, and a package's only for what it was handed. */
  blanksAt(seenValue: SeenValue, base: string): OfRule<Check>[] | undefined {
    const { spot, template } = seenValue
    const notes = this.notesOn(template)
    if (notes.isInstalled && this.isForeign(template, base) && !safely(isWrittenOut, seenValue, undefined))
      return undefined
    const known = (notes.blanks ??= new Map<Spot, OfRule<Check>[]>())
    let checks = known.get(spot)
    if (checks === undefined) known.set(spot, (checks = this.checksFor(spot, template)))
    return checks.length > 0 ? checks : undefined
  }

  private checksFor(spot: Spot<ValueUse>, template: CompiledTemplate): OfRule<Check>[] {
    const checks: OfRule<Check>[] = []
    for (const { rule, check: checkFor } of this.blanks[spot.use] ?? []) {
      const check = safely(checkFor, spot, template)
      if (check) checks.push({ rule, check })
    }
    return checks
  }

  notesOn(file: Observed): TemplateNotes {
    const notes = file.notes as TemplateNotes | undefined
    if (notes?.reporter === this) return notes
    return (file.notes = {
      reporter: this,
      isInstalled: !!file.path?.includes(MODULES),
      blanks: undefined,
      faults: undefined,
      probes: [],
      summary: undefined,
    })
  }

  /** A whole site may lie in node_modules, and then its own templates do not count. */
  isForeign(file: CompiledTemplate, base: string): boolean {
    return (
      this.notesOn(file).isInstalled &&
      !(isInside(base, file.path) && !file.path.slice(base.length).includes(MODULES))
    )
  }

  /** One entry for each place, in the order of the source. */
  entriesOf(found: Found[]): Entry[] {
    const places = new Set<string>()
    return found
      .map((one) => this.entryOf(one))
      .sort((a, b) => byPlace(a, b) || a.rank - b.rank)
      .filter((entry) => places.size < places.add(entry.place).size && !entry.isIgnored)
  }

  /** Many pages have a layout's finding. Files with the same text may share it too. */
  private entryOf(found: Found): Entry {
    const { rule, finding, file } = found
    const { path, source } = file
    const known = this.entries.get(finding)
    if (known?.warning.fileName === path) return known
    const lineNumber = finding.at.lineno + 1
    const column = finding.at.colno + 1
    const entry = {
      place: `${path}:${lineNumber}:${column}${rule.isOneOfMany ? finding.message : ''}`,
      rank: this.rules.indexOf(rule),
      isIgnored: isIgnored(rule.name, source, lineNumber),
      warning: { rule: rule.name, message: finding.message, fileName: path, lineNumber, column },
      advice: finding.advice,
      excerpt: () => (source ? excerptOf(source, lineNumber, column) : undefined),
    }
    this.entries.set(finding, entry)
    return entry
  }

  /** Logs a page's warnings and gives them. The first that counts as an error is thrown instead. */
  deliver(entries: Entry[], page: string): Warning[] {
    const failing = entries.find(({ warning }) => this.errors.includes(warning.rule))
    entries.forEach((entry) => entry !== failing && this.log.add(entry, page))
    if (failing === undefined) return entries.map(warningOf)
    throw errorOf(failing)
  }

  /** Logs a warning that only the end of a build can give. One that counts as an error is returned instead. */
  deliverLate(entry: Entry, pages: Iterable<string>): TemplateError | undefined {
    if (this.errors.includes(entry.warning.rule)) return errorOf(entry)
    for (const page of pages) this.log.add(entry, page)
    return undefined
  }
}

/** A copy for later plugins, few of which read its message. */
function warningOf(entry: Entry): Warning {
  if (!entry.advice) return { ...entry.warning }
  let message: string | undefined
  return Object.defineProperty({ ...entry.warning }, 'message', {
    get: () => (message ??= fullMessageOf(entry)),
    set: (given: string) => (message = given),
  })
}

function errorOf(entry: Entry): TemplateError {
  const { rule, fileName, lineNumber, column } = entry.warning
  const error = new TemplateError(`${rule}: ${fullMessageOf(entry)}`, lineNumber, column)
  error.excerpt = entry.excerpt()
  return error.placeIn({ path: fileName })
}
