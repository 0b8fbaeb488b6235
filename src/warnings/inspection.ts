import type { Spot } from '../compiler/spots.js'
import { FileSystemLoader, NodeResolveLoader } from '../engine/file-loaders.js'
import type { Lookup, Observed } from '../engine/observer.js'
import { PageReader } from '../html/page-reader.js'
import type { Inspector, SeenValue as ReportedValue, Spot as EngineSpot } from '../runtime/program.js'
import type { Context } from '../runtime/templates/context.js'
import type { Mapped, NotedPrint } from '../text/text-map.js'
import { Allowance } from './allowance.js'
import type { Entry } from './log.js'
import { isWrittenOut } from './origin.js'
import type { Found, OfRule, Reporter } from './reporter.js'
import type { Call, Check, CompiledTemplate, Finding, RenderFacts, Rule, SeenValue } from './rule.js'
import type { DeadSource, PageVariables, Summary } from './site-facts.js'
import { filterOf, safely } from './values.js'

const isCompiled = (template: Observed | null | undefined): template is CompiledTemplate =>
  template?.outline !== undefined && template.path !== undefined

/** Watches the render of one page, and says afterwards what was wrong with it. */
export class Inspection implements Inspector, RenderFacts {
  readonly own: CompiledTemplate
  readonly layouts = new Map<CompiledTemplate, CompiledTemplate>()
  readonly captures: string[] = []
  readonly unset = new Map<string, SeenValue<'set'>>()
  readonly cleared = new Map<string, SeenValue>()
  readonly missed = new Map<CompiledTemplate, Set<string>>()
  readonly deadSources: DeadSource[] = []
  readonly untranslated: RenderFacts['untranslated'] = []
  readonly wantsAllMarkup: boolean
  wrapped: RenderFacts['wrapped']
  data!: PageVariables
  /** The templates that a rule has looked for, though the page did not load them. */
  readonly probes: Lookup[] = []
  private readonly found: Found[] = []
  private readonly allowance = new Allowance()
  /** The last call that has begun. It may have returned. */
  private call: Call | undefined
  private page: Context | undefined
  private names: Set<string> | undefined
  /** The templates of the lookups so far, the page's own first. */
  private readonly templates = new Set<Observed>()
  private lookupCount = 0
  private loads: { count: number; byFile: Map<unknown, Observed[]> } | undefined
  private hidesContext = false

  constructor(
    private readonly reporter: Reporter,
    own: Observed,
    private readonly base: string,
    readonly output: string,
    private readonly lookups: readonly Lookup[],
  ) {
    this.own = own as CompiledTemplate
    this.templates.add(own)
    this.wantsAllMarkup = /\.(xml|rss|atom)$/.test(output)
  }

  start(context: object): void {
    this.page ??= context as Context
  }

  see(given: ReportedValue): void {
    const seenValue = given as unknown as SeenValue
    const { spot, template, value } = seenValue
    const { use } = spot
    if (use === 'set') {
      for (const name of (spot as Spot<'set'>).detail.names)
        this.unset.set(name, seenValue as SeenValue<'set'>)
      return
    }
    if (use === 'print' && typeof value === 'string' && !this.mayMatter(value)) return
    if (use === 'text' && filterOf(seenValue as SeenValue<'text'>) === undefined) return
    if (value !== undefined) this.apply(this.reporter.values[use], seenValue)
    // A package answers only for what it was handed.
    else if (this.isUsers(template) || safely(isWrittenOut, seenValue))
      this.apply(this.reporter.undefinedValues[use], seenValue)
  }

  seeMarkup(given: ReportedValue): void {
    this.apply(this.reporter.checks.markup, given as unknown as SeenValue)
  }

  /** Most text that escaping has changed is as it should be. */
  private mayMatter(text: string): boolean {
    return text === '' || this.captures.length > 0 || text.includes('<') || text.includes('=')
  }

  private apply(checks: OfRule<Check>[] | undefined, seenValue: SeenValue): void {
    const { spot, template, value, context } = seenValue
    if (checks === undefined || (spot.use !== 'keywords' && !this.allowance.take(spot, value))) return
    for (let i = 0; i < checks.length; i++) {
      const finding = safely(checks[i].check, seenValue, this)
      const found = finding && this.placed(checks[i].rule, finding, template, context.render.depth)
      if (found === undefined) continue
      this.found.push(found)
      // A map may outlive its build, so a note holds nothing.
      if (spot.isPrinted && found.finding.showsIn) context.render.tracer!.note((found.note = {}))
    }
  }

  /** What goes wrong in a package's template stands at the user's call, if a value from there can be the cause. */
  private placed(rule: Rule, finding: Finding, template: CompiledTemplate, depth: number): Found | undefined {
    const file = (finding.file ?? template) as CompiledTemplate
    if (this.isUsers(file)) return { rule, finding, file }
    const call = rule.followsValues && isCompiled(file) ? this.usersCall(depth) : undefined
    if (call === undefined) return undefined
    const inPackage = `${file.path.replaceAll('\\', '/').split('/node_modules/').at(-1)}:${finding.at.lineno + 1}`
    return { rule, finding: { ...finding, at: call.spot, lacks: undefined }, file: call.template, inPackage }
  }

  mark(spot: EngineSpot, value: unknown, template: object, depth: number): void {
    const file = template as CompiledTemplate
    if (spot.use === 'capture') {
      if (typeof value === 'string' && this.isUsers(file)) this.captures.push(value)
      return
    }
    if (spot.use === 'extend') this.layouts.set(file, value as CompiledTemplate)
    else if (spot.use === 'include') this.noteInclude(spot as Spot<'include'>, value as Observed | null, file)
    let outer = this.call
    while (outer !== undefined && outer.depth >= depth) outer = outer.outer
    this.call = { spot, value, template, depth, outer } as Call
  }

  private noteInclude(spot: Spot<'include'>, included: Observed | null, file: CompiledTemplate): void {
    this.hidesContext ||= spot.detail.withoutContext
    for (const { rule, check } of this.reporter.checks.include) {
      const finding = included && check(spot, included, this)
      if (finding && this.isUsers(file)) this.found.push({ rule, finding, file })
    }
  }

  /** The call that has just begun has found no translation of a message. */
  lacksTranslation(msgid: string, locale: string): void {
    if (this.reporter.ruleNamed('untranslated'))
      this.untranslated.push({ msgid, locale, call: this.usersCall(Infinity) })
  }

  private get loaded(): CompiledTemplate[] {
    const { templates, lookups } = this
    for (; this.lookupCount < lookups.length; this.lookupCount++) {
      const { template } = lookups[this.lookupCount]
      if (template) templates.add(template)
    }
    // A template may be compiled some time after it is found.
    return [...templates].filter(isCompiled)
  }

  files(): CompiledTemplate[] {
    return this.loaded.filter((file) => this.isUsers(file))
  }

  /** What the stage after the last page needs of this one's templates. */
  summaries(): Summary[] {
    return this.loaded.map((file) => {
      const { path, source, outline } = file
      const notes = this.reporter.notesOn(file)
      return (notes.summary ??= {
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

  variables(): Set<string> {
    return (this.names ??= new Set(this.page?.keys()))
  }

  loadedBy(first: CompiledTemplate): Observed[] {
    const { lookups } = this
    if (this.loads?.count !== lookups.length) {
      const byFile = new Map<unknown, Observed[]>()
      for (const { from, template } of lookups)
        if (template && !byFile.get(from)?.push(template)) byFile.set(from, [template])
      this.loads = { count: lookups.length, byFile }
    }
    const loaded = new Set<Observed>()
    const addFrom = (file: Observed): void => this.loads!.byFile.get(file)?.forEach((one) => loaded.add(one))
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

  private findAll<Subject>(
    checks: OfRule<(subject: Subject, facts: RenderFacts) => Finding[]>[],
    subject: Subject,
    file: CompiledTemplate,
  ): Found[] {
    const found: Found[] = []
    for (let i = 0; i < checks.length; i++)
      for (const finding of safely(checks[i].check, subject, this) ?? [])
        found.push({ rule: checks[i].rule, finding, file: finding.file ?? file })
    return found
  }

  /** What is wrong with a template whatever page uses it. The first page works that out for all. */
  private faultsOf(file: CompiledTemplate): Found[] {
    const notes = this.reporter.notesOn(file)
    notes.faults ??= this.findAll(this.reporter.checks.template, file, file)
    for (const probe of notes.probes) this.probes.push(probe)
    return notes.faults
  }

  private printsIn({ text, map }: Mapped, all: Found[]): NotedPrint[] {
    const prints = map?.notedPrints() ?? []
    const unplaced = new Set<object | undefined>(all.map(({ note }) => note))
    unplaced.delete(undefined)
    for (const { note } of prints) unplaced.delete(note)
    if (unplaced.size === 0) return prints
    return prints.concat(this.page!.render.tracer!.printsJoinedInto(text, unplaced))
  }

  /** Those that show in the finished page, each with the message that follows from that. */
  private shownIn({ text, map }: Mapped, all: Found[]): Found[] {
    const { store } = this.own.env
    // A build that finds all of its stretches there need not load the HTML parser.
    const reader = new PageReader(text, store && ((html, read) => store.resultOf('tokens', html, read)))
    const page = Object.assign(reader, { prints: this.printsIn({ text, map }, all) })
    const prints = new Map<object | undefined, NotedPrint[]>()
    for (const print of page.prints) if (!prints.get(print.note)?.push(print)) prints.set(print.note, [print])
    /** A place in a loop has a finding for each turn, and one is enough. */
    const settled = new Map<object, Found>()
    return all.flatMap((found) => {
      const { finding, rule, file } = found
      if (!finding.showsIn) return found
      const known = settled.get(finding.at)
      if (known?.rule === rule && known.file === file) return []
      const shows = safely(() => finding.showsIn!(page, prints.get(found.note) ?? [], this))
      if (!shows) return []
      settled.set(finding.at, found)
      return shows === true ? found : { ...found, finding: { ...finding, ...shows } }
    })
  }

  /** The page's warnings, now that its text and its data are known. */
  finish(page: Mapped, data: PageVariables): Entry[] {
    const { reporter, layouts, missed, wrapped } = this
    this.data = data
    const files = this.files()
    const parts = files.filter((file) => layouts.has(file) || missed.has(file) || wrapped?.layout === file)
    const found = [
      ...this.found,
      ...files.flatMap((file) => this.faultsOf(file)),
      ...parts.flatMap((file) => this.findAll(reporter.checks.part, file, file)),
      ...this.findAll(reporter.checks.output, page.text, this.own),
    ]
    return found.length === 0 ? [] : reporter.entriesOf(this.shownIn(page, found))
  }
}
