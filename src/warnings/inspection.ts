import type { Spot } from '../compiler/spots.js'
import { FileSystemLoader, NodeResolveLoader } from '../engine/file-loaders.js'
import type { Lookup, Observed } from '../engine/observer.js'
import type { Inspector, SeenValue as ReportedValue, Spot as EngineSpot } from '../runtime/program.js'
import type { Context } from '../runtime/templates/context.js'
import type { Mapped } from '../text/text-map.js'
import { Allowance } from './allowance.js'
import { applyAll, safely, type Reporter, type Found } from './reporter.js'
import type { Summary } from './build/names.js'
import type { Entry } from './log.js'
import type { Call, CompiledTemplate, Finding, Rule, SeenValue, RenderFacts } from './rule.js'
import { mayBeEmptyDefault } from './rules/empty-value.js'
import type { DeadSource, PageVariables } from './site-facts.js'
import { filterOf } from './values.js'

const isCompiled = (template: Observed | null | undefined): template is CompiledTemplate =>
  template?.outline !== undefined && template.path !== undefined

/** Watches the render of one page, and says afterwards what was wrong with it. */
export class Inspection implements Inspector, RenderFacts {
  readonly layouts = new Map<CompiledTemplate, CompiledTemplate>()
  readonly captures: string[] = []
  readonly unset = new Map<string, SeenValue<'set'>>()
  readonly cleared = new Map<string, SeenValue>()
  readonly missed = new Map<CompiledTemplate, Set<string>>()
  wrapped: RenderFacts['wrapped']
  data!: PageVariables
  readonly deadSources: DeadSource[] = []
  readonly untranslated = new Map<string, string>()
  readonly own: CompiledTemplate
  /** The templates that a rule has looked for, though the page did not load them. */
  readonly probes: Lookup[] = []
  private readonly found: Found[] = []
  private readonly allowance = new Allowance()
  /** The last call that has begun. It may have returned. */
  private call: Call | undefined
  private page: Context | undefined
  private names: Set<string> | undefined
  private known: { count: number; files: (Observed | null)[] } | undefined
  private hidesContext = false

  constructor(
    private readonly reporter: Reporter,
    own: Observed,
    private readonly base: string,
    readonly output: string,
    private readonly lookups: readonly Lookup[],
  ) {
    this.own = own as CompiledTemplate
  }

  start(context: object): void {
    this.page ??= context as Context
  }

  see(given: ReportedValue): void {
    const seenValue = given as unknown as SeenValue
    const { spot, template, value } = seenValue
    const { use } = spot
    if (use === 'set') return this.noteUnset(seenValue as SeenValue<'set'>)
    const { reporter } = this
    if (use === 'print' && typeof value === 'string' && !this.mayMatter(value, seenValue)) return
    const checks = value === undefined ? reporter.blanksAt(seenValue, this.base) : reporter.values[use]
    if (checks === undefined || (use === 'text' && filterOf(seenValue as SeenValue<'text'>) === undefined))
      return
    if (use !== 'keywords' && !this.allowance.take(spot, value)) return
    for (let i = 0; i < checks.length; i++) {
      const finding = safely(checks[i].check, seenValue, this)
      if (finding) this.add(checks[i].rule, finding, finding.template ?? template, seenValue)
    }
  }

  /** Most text that is empty, or that escaping has changed, is as it should be. */
  private mayMatter(text: string, { spot, template }: SeenValue): boolean {
    if (text === '') return mayBeEmptyDefault(spot, template)
    return this.captures.length > 0 || text.includes('<')
  }

  mark(spot: EngineSpot, value: unknown, template: object, depth: number): void {
    if (spot.use === 'capture') {
      if (typeof value === 'string' && this.isUsers(template as Observed)) this.captures.push(value)
      return
    }
    if (spot.use === 'extend') this.layouts.set(template as CompiledTemplate, value as CompiledTemplate)
    else if (spot.use === 'include')
      this.noteInclude(
        spot as Spot<'include'>,
        value as CompiledTemplate | null,
        template as CompiledTemplate,
      )
    let outer = this.call
    while (outer !== undefined && outer.depth >= depth) outer = outer.outer
    this.call = { spot, value, template, depth, outer } as Call
  }

  private noteInclude(
    spot: Spot<'include'>,
    included: CompiledTemplate | null,
    file: CompiledTemplate,
  ): void {
    this.hidesContext ||= spot.detail.withoutContext
    for (const rule of this.reporter.includeRules) {
      const finding = included && rule.include!(spot, included, this)
      if (finding && this.isUsers(file)) this.found.push({ rule, finding, file })
    }
  }

  private get loaded(): CompiledTemplate[] {
    const { own, lookups } = this
    if (this.known?.count !== lookups.length)
      this.known = {
        count: lookups.length,
        files: [...new Set([own, ...lookups.map(({ template }) => template)])],
      }
    return this.known.files.filter(isCompiled)
  }

  files(): CompiledTemplate[] {
    return this.loaded.filter((file) => this.isUsers(file))
  }

  /** What the stage after the last page needs of this one's templates. */
  summaries(): Summary[] {
    return this.loaded.map((file) => {
      const { path, source, outline } = file
      return (this.reporter.notesOn(file).summary ??= {
        path,
        source,
        vocabulary: outline.vocabulary,
        isForeign: !this.isUsers(file),
      })
    })
  }

  foundBy(wanted: string, file: CompiledTemplate): Observed | undefined {
    return this.lookups.find(({ name, from }) => name === wanted && from === file)?.template ?? undefined
  }

  callWith(keywords: unknown): Call<'call'> | undefined {
    return this.call?.value === keywords ? (this.call as Call<'call'>) : undefined
  }

  wrap(layout: object, content: string): void {
    this.wrapped = { layout: layout as CompiledTemplate, content }
  }

  miss(context: object, name: string): void {
    const { program, exports } = context as Context
    const template = program.template as CompiledTemplate | undefined
    if (!template?.outline?.reads.has(name) || (exports === null && this.hidesContext)) return
    if (!this.missed.get(template)?.add(name)) this.missed.set(template, new Set([name]))
  }

  /** The innermost call of the user's that is still under way. */
  private usersCall(depth: number): Call | undefined {
    let { call } = this
    while (call !== undefined && (call.depth >= depth || !this.isUsers(call.template))) call = call.outer
    return call
  }

  private noteUnset(seenValue: SeenValue<'set'>): void {
    const { names } = seenValue.spot.detail
    for (let i = 0; i < names.length; i++) this.unset.set(names[i], seenValue)
  }

  private add(rule: Rule, finding: Finding, file: CompiledTemplate, { context }: SeenValue): void {
    if (this.isUsers(file)) return void this.found.push({ rule, finding, file })
    const call = rule.followsValues && isCompiled(file) ? this.usersCall(context.render.depth) : undefined
    if (call === undefined) return
    const place = `${file.path.replaceAll('\\', '/').split('/node_modules/').at(-1)}:${finding.at.lineno + 1}`
    const atCall = {
      at: call.spot,
      showsIn: finding.showsIn,
      get message() {
        return `a value from here does not suit ${place}, where ${finding.message.split('. ')[0]}. Pass what that template expects`
      },
    }
    this.found.push({ rule, finding: atCall, file: call.template })
  }

  variables(): Set<string> {
    return (this.names ??= new Set(this.page?.keys()))
  }

  loadedBy(first: CompiledTemplate): Observed[] {
    const loaded = new Set<Observed>()
    const addFrom = (file: Observed): void =>
      this.lookups.forEach(({ from, template }) => from === file && template && loaded.add(template))
    addFrom(first)
    loaded.forEach(addFrom)
    return Array.from(loaded)
  }

  exists(name: string, from: CompiledTemplate): boolean | undefined {
    const { env } = from
    if (from.links?.byName.has(name)) return true
    // A loader of the user's, or a listener, must not hear of a template that no page has asked for.
    const isQuiet = [env, ...env.loaders].every(
      (one) => one === env || one.constructor === FileSystemLoader || one.constructor === NodeResolveLoader,
    )
    if (!isQuiet || env.listenerCount('load') > 0) return undefined
    const template = env.templates.resolve(name, from, this.base) as Observed | null
    this.reporter.notesOn(from).probes.push({ env, name, from, template })
    return template !== null
  }

  private isUsers(file: Observed): boolean {
    return isCompiled(file) && !this.reporter.isForeign(file, this.base)
  }

  /** What is wrong with a template whatever page uses it. The first page works that out for all. */
  private checkTemplate(file: Observed): void {
    const notes = this.reporter.notesOn(file)
    if ((notes.faults?.length === 0 && notes.probes.length === 0) || !this.isUsers(file)) return
    notes.faults ??= applyAll(this.reporter.templateRules, file as CompiledTemplate, this, [])
    notes.faults.forEach((one) => this.found.push(one))
    notes.probes.forEach((one) => this.probes.push(one))
  }

  private checkPart(file: CompiledTemplate): void {
    if (this.isUsers(file)) applyAll(this.reporter.pageRules, file, this, this.found)
  }

  /** The page's warnings, now that its `text` is known. */
  finish({ text }: Mapped, data: PageVariables): Entry[] {
    this.data = data
    this.checkTemplate(this.own)
    this.lookups.forEach(({ template }) => template && this.checkTemplate(template))
    const parts = new Set(this.layouts.keys())
    this.missed.forEach((_, file) => parts.add(file))
    if (this.wrapped) parts.add(this.wrapped.layout)
    parts.forEach((file) => this.checkPart(file))
    const { reporter, found } = this
    for (const rule of reporter.outputRules)
      for (const finding of safely(rule.output!, text, this) ?? [])
        found.push({ rule, finding, file: finding.file ?? finding.template! })
    if (found.length === 0) return []
    return reporter.entriesOf(
      found.filter(({ finding }) => !finding.showsIn || safely(finding.showsIn, text, this)),
    )
  }
}
