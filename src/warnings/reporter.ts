import { sep } from 'node:path'
import type { Environment } from '../engine/environment.js'
import { isInside } from '../engine/file-loaders.js'
import type { Lookup, Observed } from '../engine/observer.js'
import { excerptOf } from '../errors/excerpt.js'
import { TemplateError } from '../errors/template-error.js'
import type { ValueUse } from '../runtime/program.js'
import type { Place } from '../text/position.js'
import { isIgnored } from './ignore.js'
import { byPlace, fullMessageOf, Log, type Entry } from './log.js'
import type { Check, CompiledTemplate, Finding, Rule, Warning } from './rule.js'
import { RULES } from './rules/index.js'
import { levelOf, type WarningsOption } from './settings.js'
import type { Summary } from './site-facts.js'

/** A finding, with the rule that made it and the file that it lies in. */
export interface Found {
  rule: Rule
  finding: Finding
  file: { path: string; source: string }
  /** The place in a package's template where a value from the finding's place has gone wrong. */
  inPackage?: string
  /** What the page's map knows its print by. */
  note?: object
}

/** What holds for a template in a whole build. */
export interface TemplateNotes {
  reporter: Reporter
  /** It belongs to an installed package, and is not the user's to mend. */
  isInstalled: boolean
  /** What is wrong with it whatever page uses it. */
  faults: Found[] | undefined
  /** The templates that rules have looked for while they checked it. */
  probes: Lookup[]
  summary: Summary | undefined
}

const MODULES = `${sep}node_modules${sep}`

export interface OfRule<Kind> {
  rule: Rule
  check: Kind
}

const HOOKS = ['template', 'part', 'output', 'include', 'markup'] as const
type ByHook = { [Hook in (typeof HOOKS)[number]]: OfRule<NonNullable<Rule[Hook]>>[] }
type ByUse = Partial<Record<ValueUse, OfRule<Check>[]>>

function byUse(rules: Rule[], kind: 'values' | 'undefinedValues'): ByUse {
  const checks: ByUse = {}
  for (const rule of rules)
    for (const [use, check] of Object.entries(rule[kind] ?? {}))
      (checks[use as ValueUse] ??= []).push({ rule, check: check as Check })
  return checks
}

function messageOf({ finding: { message, remedy }, inPackage }: Found): string {
  if (inPackage)
    return `a value from here does not suit ${inPackage}, where ${message}. Pass what that template expects`
  return remedy ? `${message}. ${remedy}` : message
}

/** The warnings of one stream. */
export class Reporter {
  readonly log = new Log()
  readonly rules: Rule[]
  readonly environments = new Set<Environment>()
  readonly checks = {} as ByHook
  readonly values: ByUse
  readonly undefinedValues: ByUse
  private readonly entries = new WeakMap<Finding, Entry>()
  /** The names of the rules whose warnings count as errors. */
  private readonly errors: string[]

  private constructor(option: WarningsOption<string> | null | undefined, known: Rule[]) {
    this.rules = known.filter((rule) => levelOf(option, rule) !== 'off')
    this.errors = known.filter((rule) => levelOf(option, rule) === 'error').map(({ name }) => name)
    for (const hook of HOOKS)
      this.checks[hook] = this.rules.flatMap((rule) =>
        rule[hook] ? { rule, check: rule[hook] as never } : [],
      )
    this.values = byUse(this.rules, 'values')
    this.undefinedValues = byUse(this.rules, 'undefinedValues')
  }

  /** Undefined if all rules are off. */
  static for(option: WarningsOption<string> | null | undefined, known = RULES): Reporter | undefined {
    const reporter = new Reporter(option, known)
    return reporter.rules.length > 0 ? reporter : undefined
  }

  get hasErrors(): boolean {
    return this.errors.length > 0
  }

  ruleNamed(name: string): Rule | undefined {
    return this.rules.find((rule) => rule.name === name)
  }

  /** The entry for what is found outside a render, unless its rule is off. The place counts from 1. */
  entriesAt(name: string, message: string, place: Place, names?: string[]): Entry[] {
    const rule = this.ruleNamed(name)
    const at = { lineno: place.line - 1, colno: place.column - 1 }
    return rule ? this.entriesOf([{ rule, finding: { at, message, names }, file: place }]) : []
  }

  /** Makes an environment's templates report to a page's inspection. */
  watch(env: Environment): void {
    env.isWatched = true
    this.environments.add(env)
  }

  notesOn(file: Observed): TemplateNotes {
    const notes = file.notes as TemplateNotes | undefined
    if (notes?.reporter === this) return notes
    return (file.notes = {
      reporter: this,
      isInstalled: !!file.path?.includes(MODULES),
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

  /** One entry for each place and each cause, in the order of the source. */
  entriesOf(found: Found[]): Entry[] {
    const places = new Set<string>()
    const entries = found
      .map((one) => this.entryOf(one))
      .sort((a, b) => byPlace(a, b) || a.rank - b.rank)
      .filter((entry) => places.size < places.add(entry.place).size && !entry.isIgnored)
    const causes = entries.filter(({ names, lacks }) => names && !lacks)
    const isEffect = ({ lacks }: Entry): boolean =>
      !!lacks && causes.some((one) => one.names!.includes(lacks[0]))
    return entries.filter((entry) => !isEffect(entry))
  }

  /** Many pages have a layout's finding. Files with the same text may share it too. */
  private entryOf(found: Found): Entry {
    const { rule, finding, file } = found
    const { path, source } = file
    const known = this.entries.get(finding)
    if (known?.warning.fileName === path) return known
    const { advice, names, lacks } = finding
    const lineNumber = finding.at.lineno + 1
    const column = finding.at.colno + 1
    const entry = {
      place: `${path}:${lineNumber}:${column}${rule.isOneOfMany ? finding.message : ''}`,
      rank: this.rules.indexOf(rule),
      isIgnored: isIgnored(rule.name, source, lineNumber),
      warning: { rule: rule.name, message: messageOf(found), fileName: path, lineNumber, column },
      advice,
      names,
      lacks,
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
