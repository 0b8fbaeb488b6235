import { FileSystemLoader, NodeResolveLoader } from '../engine/file-loaders.js'
import type { Lookup, Observed } from '../engine/observer.js'
import type { Inspector, Sight as EngineSight } from '../runtime/program.js'
import type { Context } from '../runtime/templates/context.js'
import * as N from '../syntax/nodes.js'
import { safely, type Checker, type Found } from './checker.js'
import type { Entry } from './log.js'
import type { Checked, Finding, Rule, Sight, Story } from './rule.js'
import { filterOf } from './values.js'

/** A place that has been fine this often in one page is left alone, so that a long loop stays cheap. */
const MOST_LOOKS = 25

const isChecked = (template: Observed | null | undefined): template is Checked =>
  template?.outline !== undefined && template.path !== undefined

/** Watches the render of one page, and says afterwards what was wrong with it. */
export class Inspection implements Inspector, Story {
  readonly layouts = new Map<Checked, Checked>()
  readonly captures: string[] = []
  readonly unset = new Map<string, Sight>()
  readonly missed = new Map<Checked, Set<string>>()
  lastCall: Sight | undefined
  /** The templates that a rule has looked for, though the page did not load them. */
  readonly probes: Lookup[] = []
  private readonly found: Found[] = []
  private readonly looks = new Map<object, number>()
  /** The last call that was made at each depth, and its number. */
  private readonly calls: (Sight | undefined)[] = []
  private readonly callNumbers: number[] = []
  private callCount = 0
  private page: Context | undefined
  private names: Set<string> | undefined
  private hidesContext = false

  constructor(
    private readonly checker: Checker,
    private readonly base: string,
    private readonly lookups: readonly Lookup[],
  ) {}

  start(context: object): void {
    this.page ??= context as Context
  }

  see(given: EngineSight): void {
    const sight = given as unknown as Sight
    const { spot, template } = sight
    if (spot.use === 'call') return this.noteCall(sight)
    if (spot.use === 'capture') return this.noteCapture(sight)
    if (spot.use === 'set') return this.noteUnset(sight)
    if (spot.use === 'print' && typeof sight.value === 'string' && this.captures.length === 0) return
    if (
      template.path === undefined ||
      (sight.value === undefined && this.checker.isForeign(template, this.base))
    )
      return
    if (spot.use === 'text' && filterOf(sight) === undefined) return
    const looks = this.looks.get(spot) ?? 0
    if (looks >= MOST_LOOKS && spot.use !== 'keywords') return
    this.looks.set(spot, looks + 1)
    const checks = sight.value === undefined ? this.checker.blanks : this.checker.sights
    for (const { rule, check } of checks[spot.use] ?? []) {
      const finding = safely(check, sight, this)
      if (finding) this.add(rule, finding, finding.template ?? template, sight)
    }
  }

  miss(context: object, name: string): void {
    const { program, exports } = context as Context
    const template = program.template as Checked | undefined
    if (!isChecked(template) || (exports === null && this.hidesContext)) return
    if (!this.missed.get(template)?.add(name)) this.missed.set(template, new Set([name]))
  }

  private noteCall(sight: Sight): void {
    const { spot, template, value, context } = sight
    const { typename, withoutContext } = spot.node as N.Include
    if (typename === 'Extends') this.layouts.set(template, value as Checked)
    else if (withoutContext) this.hidesContext = true
    this.lastCall = sight
    const { depth } = context.render
    this.calls[depth] = sight
    this.callNumbers[depth] = ++this.callCount
  }

  /** The innermost call of the user's that is still under way. */
  private usersCall(depth: number): Sight | undefined {
    let [found, latest]: [Sight | undefined, number] = [undefined, 0]
    this.calls.slice(0, depth).forEach((call, level) => {
      // A call that is older than one further out has returned.
      if (call === undefined || this.callNumbers[level] < latest) return
      latest = this.callNumbers[level]
      if (this.isUsers(call.template)) found = call
    })
    return found
  }

  private noteCapture({ value }: Sight): void {
    if (typeof value === 'string') this.captures.push(value)
  }

  private noteUnset(sight: Sight): void {
    const { node, owner } = sight.spot
    // To write `undefined` is to ask for a variable that is not set.
    if (N.isName(node, 'undefined')) return
    for (const target of (owner as N.Assign).targets)
      if (N.isName(target)) this.unset.set(target.value, sight)
  }

  private add(rule: Rule, finding: Finding, file: Checked, { context }: Sight): void {
    if (!isChecked(file)) return
    if (!this.checker.isForeign(file, this.base)) return void this.found.push({ rule, finding, file })
    const call = rule.followsValues ? this.usersCall(context.render.depth) : undefined
    if (call === undefined) return
    const place = `${file.path.replaceAll('\\', '/').split('/node_modules/').at(-1)}:${finding.at.lineno + 1}`
    const message = `a value from here does not suit ${place}, where ${finding.message.split('. ')[0]}. Pass what that template expects`
    this.found.push({ rule, finding: { ...finding, at: call.spot.node, message }, file: call.template })
  }

  variables(): Set<string> {
    return (this.names ??= new Set(this.page?.keys()))
  }

  loadedBy(template: Checked): Observed[] {
    return this.lookups.flatMap((lookup) => (lookup.from === template && lookup.template) || [])
  }

  exists(name: string, from: Checked): boolean | undefined {
    const { env } = from
    if (from.links?.byName.has(name)) return true
    // A loader of the user's, or a listener, must not hear of a template that no page has asked for.
    const isQuiet = [env, ...env.loaders].every(
      (one) => one === env || one.constructor === FileSystemLoader || one.constructor === NodeResolveLoader,
    )
    if (!isQuiet || env.listenerCount('load') > 0) return undefined
    const template = env.templates.resolve(name, from, this.base) as Observed | null
    this.checker.factsOf(from).probes.push({ env, name, from, template })
    return template !== null
  }

  private isUsers(file: Observed): file is Checked {
    return isChecked(file) && !this.checker.isForeign(file, this.base)
  }

  /** What is wrong with a template whatever page uses it. */
  private checkTemplate(file: Observed): void {
    if (!this.isUsers(file)) return
    for (const fault of this.checker.faultsOf(file, this)) this.found.push(fault)
    for (const probe of this.checker.factsOf(file).probes) this.probes.push(probe)
  }

  private checkPart(file: Checked): void {
    if (!this.isUsers(file)) return
    for (const rule of this.checker.pageRules)
      for (const finding of safely(rule.page!, file, this) ?? []) this.found.push({ rule, finding, file })
  }

  /** The page's warnings, now that its `text` is known. */
  finish(page: Observed, text: string): Entry[] {
    const { checker, found } = this
    const loaded = this.lookups.filter(({ template }) => template !== null && !checker.clean.has(template))
    new Set([page, ...loaded.map(({ template }) => template!)]).forEach((file) => this.checkTemplate(file))
    new Set([...this.layouts.keys(), ...this.missed.keys()]).forEach((file) => this.checkPart(file))
    if (found.length === 0) return []
    return checker.entriesOf(
      found.filter(({ finding }) => !finding.showsIn || safely(finding.showsIn, text, undefined)),
    )
  }
}
