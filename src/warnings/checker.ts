import { sep } from 'node:path'
import type { Environment } from '../engine/environment.js'
import { isInside } from '../engine/file-loaders.js'
import type { Lookup } from '../engine/observer.js'
import { excerptOf } from '../errors/excerpt.js'
import { TemplateError } from '../errors/template-error.js'
import type { Use } from '../runtime/program.js'
import { byPlace, Log, type Entry } from './log.js'
import type { Checked, Finding, Rule, Story, Warning } from './rule.js'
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

/** The warnings of one stream. */
export class Checker {
  readonly log = new Log()
  readonly rules: Rule[]
  readonly pageRules: Rule[]
  readonly sightRules: Partial<Record<Use, Rule[]>> = {}
  private readonly templateRules: Rule[]
  private readonly facts = new WeakMap<object, Facts>()

  private constructor(private readonly option: WarningsOption | null | undefined) {
    this.rules = RULES.filter(({ name }) => levelOf(option, name) !== 'off')
    this.templateRules = this.rules.filter(({ template }) => template)
    this.pageRules = this.rules.filter(({ page }) => page)
    for (const rule of this.rules)
      for (const use of Object.keys(rule.sights ?? {}) as Use[]) (this.sightRules[use] ??= []).push(rule)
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

  factsOf(file: Found['file']): Facts {
    let facts = this.facts.get(file)
    if (facts === undefined) {
      facts = {
        isInstalled: file.path.includes(MODULES),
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

  faultsOf(file: Checked, story: Story): Found[] {
    return (this.factsOf(file).faults ??= this.templateRules.flatMap((rule) =>
      (safely(rule.template!, file, story) ?? []).map((finding) => ({ rule, finding, file })),
    ))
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
      const key = `${one.file.path}:${one.finding.at.lineno}:${one.finding.at.colno}`
      const other = winners.get(key)
      if (!other || RULES.indexOf(one.rule) < RULES.indexOf(other.rule)) winners.set(key, one)
    }
    return [...winners]
      .filter(([, one]) => !(this.factsOf(one.file).mayIgnore && isIgnored(one)))
      .map(([place, { rule, finding, file }]) => {
        const [lineNumber, column] = [finding.at.lineno + 1, finding.at.colno + 1]
        const warning = { rule: rule.name, message: finding.message, fileName: file.path, lineNumber, column }
        return {
          place,
          warning,
          excerpt: () => (file.source ? excerptOf(file.source, lineNumber, column) : undefined),
        }
      })
      .sort(byPlace)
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
