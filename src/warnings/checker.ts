import { sep } from 'node:path'
import type { Environment } from '../engine/environment.js'
import { isInside } from '../engine/file-loaders.js'
import type { Lookup } from '../engine/observer.js'
import { excerptOf } from '../errors/excerpt.js'
import { TemplateError } from '../errors/template-error.js'
import type { Use } from '../runtime/program.js'
import { Log, type Entry } from './log.js'
import type { Checked, Finding, Rule, Story, Warning } from './rule.js'
import { RULES } from './rules/index.js'
import { levelOf, type WarningsOption } from './settings.js'

/** A finding, with the rule that made it and the file that it lies in. */
export interface Found {
  rule: Rule
  finding: Finding
  file: { path: string; source: string }
}

const IGNORE = /njk-ignore(?![\w-])([\w\s,-]*?)(?=\s*-?(?:[^\w\s,-]|$))/

/** `{# njk-ignore #}` silences its own line and the next. */
function isIgnored({ rule, finding: { at }, file: { source } }: Found): boolean {
  if (!source.includes('njk-ignore')) return false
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
export function safely<Result>(check: () => Result): Result | undefined {
  try {
    return check()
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
  private readonly byTemplate = new WeakMap<Checked, Found[]>()

  private readonly probes = new WeakMap<Checked, Lookup[]>()

  private constructor(private readonly option: WarningsOption | null | undefined) {
    this.rules = RULES.filter(({ name }) => levelOf(option, name) !== 'off')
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

  /** A template of an installed package is not the user's to mend. */
  isForeign({ path }: Checked, base: string): boolean {
    const modules = `${sep}node_modules${sep}`
    return path.includes(modules) && !(isInside(base, path) && !path.slice(base.length).includes(modules))
  }

  /** What is wrong with a template whatever page uses it. */
  faultsOf(file: Checked, story: Story): Found[] {
    let found = this.byTemplate.get(file)
    if (found === undefined) {
      found = this.rules.flatMap((rule) =>
        (safely(() => rule.template?.(file, story)) ?? []).map((finding) => ({ rule, finding, file })),
      )
      this.byTemplate.set(file, found)
    }
    return found
  }

  /** The templates that rules have looked for while they checked this one. */
  probesOf(file: Checked): Lookup[] {
    if (!this.probes.has(file)) this.probes.set(file, [])
    return this.probes.get(file)!
  }

  /** The warnings of a file that passes through unrendered. */
  checkFile(bytes: Buffer, path: string): Warning[] {
    for (const rule of this.rules) {
      const finding = safely(() => rule.file?.(bytes, path))
      if (finding) return this.deliver(this.entriesOf([{ rule, finding, file: { path, source: '' } }]), path)
    }
    return []
  }

  /** One entry for each place, in the order of the source. */
  entriesOf(found: Found[]): Entry[] {
    const byPlace = new Map<string, Found>()
    for (const one of found) {
      const key = `${one.file.path}:${one.finding.at.lineno}:${one.finding.at.colno}`
      const other = byPlace.get(key)
      if (!other || RULES.indexOf(one.rule) < RULES.indexOf(other.rule)) byPlace.set(key, one)
    }
    return [...byPlace]
      .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
      .filter(([, one]) => !isIgnored(one))
      .map(([place, { rule, finding, file }]) => {
        const [lineNumber, column] = [finding.at.lineno + 1, finding.at.colno + 1]
        const warning = { rule: rule.name, message: finding.message, fileName: file.path, lineNumber, column }
        return {
          place,
          warning,
          excerpt: () => (file.source ? excerptOf(file.source, lineNumber, column) : undefined),
        }
      })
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
